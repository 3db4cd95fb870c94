//! What a study's report must have to be published, and what it must not contradict.

use crate::support::{Number, Scratch, paths, with_shared_data};

/// Synthetic: 30 skews of pure noise a degree apart, one of them wild, and a gauge nested in the first.
fn noise() -> Scratch {
    let mut table = "id,lon,lat,skew,years,area_km2,first_year,last_year\n".to_owned();
    for gauge in 0..30 {
        let skew = if gauge == 17 { 1.4 } else { f64::from(gauge * 7 % 11 - 5) / 14.0 };
        let (lon, lat) = (-102 + gauge % 6, 36 + gauge / 6);
        table += &format!("g{gauge},{lon},{lat},{skew},50,{},1961,2010\n", 400 + gauge);
    }
    Scratch::with("s.csv", table + "twin,-101.99,36,0.2,30,500,1981,2010\n")
}

const STUDY: &str = "study s.csv --cell 0.05deg --dpi 40 --out m";

#[test]
fn a_study_counts_and_lists_redundant_gauges_as_map_does() {
    let scratch = noise();
    scratch.ok(&format!("{STUDY} --adopt bgls")).says(&["from 30 of 31", "redundant: twin"]);
    scratch.ok("map s.csv --method bgls --outputs stations --out alone");
    for folder in ["m", "alone"] {
        let summary = scratch.json(&format!("{folder}/summary.json"));
        let fit = &summary["fits"][0];
        let counts =
            [&summary["stations_used"], &fit["stations"], &fit["regression"]["redundant_stations"]];
        assert_eq!(counts, [30, 30, 1], "{folder}");
        assert_eq!(
            scratch
                .text(&format!("{folder}/stations.geojson"))
                .matches("redundant (nested with g0)")
                .count(),
            1
        );
    }
    let report = scratch.text("m/report.html");
    assert!(report.contains("30 of 31") && report.contains("scored on the same 31 stations"));
    assert!(
        scratch.ok("apply s.csv --map m").by_id()["twin"]["regional_skew"].number().abs() < 0.2
    );

    scratch.ok(&format!("{STUDY} --adopt kriging")).says(&["from 31 of 31"]);
    let report = scratch.text("m/report.html");
    assert!(
        report.contains("1 station that the Bayesian regression leaves out")
            && report.contains("<td>twin</td><td>g0</td>")
    );
}

#[test]
fn the_pseudo_anova_adds_up_and_the_wild_gauge_is_named() {
    let scratch = noise();
    scratch.ok(
        "map s.csv --method wls --redundant drop --covariates lon --cell 0.05deg --dpi 40 --out m",
    );
    scratch.ok("map s.csv --method wls --redundant drop --outputs stations --out constant");
    let [own, constant] = ["m", "constant"].map(|folder| {
        scratch.json(&format!("{folder}/summary.json"))["fits"][0]["regression"].clone()
    });
    let anova = &own["pseudo_anova"];
    // Tasker and Stedinger's variance of an unbiased skew of 50 years.
    let variance = 6.0 * 50.0 * 49.0 / (48.0 * 51.0 * 53.0) * 1.12_f64.powi(2);
    anova["sampling_error"].assert_near(30.0 * variance, 1e-9);
    (anova["model"].number() + anova["model_error"].number())
        .assert_near(30.0 * constant["model_error_variance"].number(), 1e-9);

    let report = scratch.text("m/report.html");
    for (source, freedom) in
        [("Model", 1), ("Model error", 28), ("Sampling error", 30), ("Total", 59)]
    {
        assert!(
            report.contains(&format!("<td>{source}</td><td class=\"n\">{freedom}</td>")),
            "{source}"
        );
    }
    let listed =
        report.split("Stations with leverage").nth(1).unwrap().split("</table>").next().unwrap();
    assert!(listed.contains("<td>g17</td>") && !listed.contains("<td>g14</td>"));
    assert!(report.contains(">-102.0000</td><td class=\"n\">36.0000</td><td class=\"n\">400</td><td class=\"period\">1961–2010<"));
}

#[test]
fn an_adopted_constant_has_the_kriged_pattern_beside_it() {
    let scratch = noise();
    scratch.ok(&format!("{STUDY} --adopt bgls"));
    scratch.ok("study s.csv --adopt kriging --cell 0.05deg --outputs raster --out kriged");
    let kriged = scratch.raster_file("kriged/skew.tif");
    let lines = scratch.features("m/pattern_isolines.geojson");
    assert!(lines.len() >= 3 && scratch.features("m/isolines.geojson").is_empty());
    for line in &lines {
        let path = &paths(line)[0];
        line["properties"]["level"]
            .assert_near(kriged.bilinear(path[path.len() / 2].into()).unwrap(), 1e-4);
    }
    let picture = scratch.text("m/map.svg");
    assert!(picture.contains(">Not adopted") && picture.matches("class=\"frame\"").count() == 2);
    assert!(scratch.text("m/map.qgs").contains("pattern_isolines"));
    scratch.ok("draw m --interval 0.001");
    assert!(scratch.features("m/pattern_isolines.geojson").len() > lines.len());
    assert!(!scratch.path("kriged/pattern_isolines.geojson").exists());
}

#[test]
fn each_region_is_printed_with_the_error_that_apply_takes() {
    let scratch = Scratch::with_examples();
    scratch.ok("map examples/synthetic --by-region --cell 0.05deg --dpi 40 --out m");
    let picture = scratch.text("m/map.svg");
    for (region, point) in [("West", "-45,33"), ("East", "-39.5,33")] {
        let mse = scratch.ok(&format!("apply --map m --point={point}")).rows()[0]["regional_mse"]
            .number();
        assert!(
            picture.contains(&format!("{mse:.3} in {region}"))
                && picture.contains(&format!(">MSE {mse:.3}<"))
        );
    }
    let pooled = format!("{:.3}", scratch.json("m/summary.json")["regional_mse"].number());
    assert!(!picture.contains(&format!("error {pooled}<")));
}

fn methods_of(report: &str) -> &str {
    report.split("<h2>Methods</h2>").nth(1).unwrap().split("</section>").next().unwrap()
}

#[test]
fn the_methods_text_fits_the_run_and_lists_just_what_it_cites() {
    let scratch = Scratch::with_examples();
    scratch.write("bare.csv", "id,lon,lat,skew\na,-90,30,0\nb,-89,30,0.4\nc,-90,31,0.2\nd,-89,31,0.5\ne,-89.5,30.4,-0.1\n");
    for (line, said, unsaid) in [
        (
            "examples/synthetic --method bgls",
            &["Bulletin 17C", "1 + 6/N", "Veilleux", "was fitted to", "dam failure"][..],
            &["17B", "kriged"][..],
        ),
        (
            "examples/synthetic --at-site b17b --bias hardison --power 2 --keep dam-failure",
            &["Bulletin 17B", "8.5/N", "20 nearest", "power 2", "sampling variance"],
            &["17C", "dam failure", "correlation"],
        ),
        (
            "bare.csv --method kriging",
            &["taken as given", "kriged"],
            &["Bulletin", "6/N", "record length ("],
        ),
        ("bare.csv --value-column lat --method natural", &["Sibson"], &["skew", "bias"]),
    ] {
        scratch.ok(&format!("map {line} --cell 0.1deg --outputs report --out m"));
        let report = scratch.text("m/report.html");
        let methods = methods_of(&report);
        assert!(said.iter().all(|words| methods.contains(words)), "{methods}");
        assert!(unsaid.iter().all(|words| !methods.contains(words)), "{methods}");
        let listed = report
            .split("<ul class=\"references\">")
            .nth(1)
            .unwrap()
            .split("</ul>")
            .next()
            .unwrap();
        let cited =
            methods.split(')').filter_map(|before| before.rsplit_once(", ")?.1.parse::<u32>().ok());
        let mut years: Vec<u32> = cited.collect();
        years.retain(|year| listed.contains(&format!(", {year}. ")));
        assert_eq!(years.len(), listed.matches("<li>").count(), "{listed}");
    }
}

#[test]
fn without_record_lengths_the_report_gives_one_account_of_its_error() {
    let Some(scratch) = with_shared_data() else { return };
    scratch.ok("map data/mississippi/stations.csv --method kriging --boundary Mississippi --outputs raster,report --out m");
    let report = scratch.text("m/report.html");
    assert!(report.contains("so both include it") && !report.contains("true value"));
    assert!(report.len() < 5_000_000);
}
