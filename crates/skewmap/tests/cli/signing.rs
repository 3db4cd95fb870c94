//! From `study` to `apply`: one steady answer, with an error that means one thing.

use serde_json::Value;

use crate::support::{FIVE, Number, Scratch, candidate, repository, rows, with_shared_data};

const SYNTHETIC: &str = "examples/synthetic --at-site moments --cell 0.25deg";

fn case(name: &str) -> String {
    format!("'{}'", repository("fixtures/cases/floods").join(name).display())
}

#[test]
fn a_gauge_is_not_weighed_with_a_map_made_from_its_own_record() {
    let scratch = Scratch::with("s.csv", FIVE.replace("a,", "=a,"));
    scratch.write("other.csv", "id,lon,lat,skew,years\nb,-89.5,30.5,0,30\n");
    for method in ["idw --smooth none", "mean", "spline --lambda 50"] {
        scratch.ok(&format!("map s.csv --method {method} --outputs report --out all"));
        let site = &scratch.ok("apply s.csv --map all").by_id()["e"];
        // The same map without gauge e, read at its place, which is a cell's centre.
        scratch.ok(&format!("map s.csv --method {method} --exclude e --extent=-89.45,30.55,-89.35,30.65 --cell 0.1deg --out rest"));
        let sites = scratch.ok("apply s.csv --map rest").by_id();
        site["regional_skew"].assert_near(sites["e"]["regional_skew"].number(), 1e-4);
        assert_eq!([&site["regional_from"], &sites["e"]["regional_from"]], ["left-out", "map"]);
        assert_eq!(sites["'=a"]["regional_from"], "left-out");
    }
    scratch.ok("map s.csv --out m");
    assert_eq!(scratch.ok("apply other.csv --map m").rows()[0]["regional_from"], "map");
    assert_eq!(
        scratch.ok("apply s.csv --regional-skew 0 --regional-mse 0.1").rows()[0]["regional_from"],
        "given"
    );
}

#[test]
fn the_answer_does_not_follow_the_seed_and_the_choice_can_be_the_users() {
    let scratch = Scratch::with_examples();
    let study = |options: &str| {
        scratch.ok(&format!("study {SYNTHETIC} --outputs raster {options} --out s"));
        (scratch.json("s/summary.json"), scratch.text("s/left_out.csv"))
    };
    let (first, second) = (study("--seed 1"), study("--seed 2"));
    assert_eq!((&first.0["regional_mse"], &first.1), (&second.0["regional_mse"], &second.1));

    let (lowest, _) = study("--adopt lowest");
    let unbiased = lowest["candidates"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|each| !each["name"].as_str().unwrap().contains("station-skews"));
    let least =
        unbiased.min_by(|a, b| a["mpress"].number().total_cmp(&b["mpress"].number())).unwrap();
    assert_eq!(lowest["adopted"], least["name"]);

    let (idw, _) = study("--adopt idw");
    scratch.ok(&format!(
        "map {SYNTHETIC} --smooth none --regional-error model --outputs raster --out m"
    ));
    let map = scratch.json("m/summary.json");
    assert_eq!(
        (&idw["regional_mse_kind"], &idw["regional_mse"]),
        (&Value::from("avp"), &map["regional_mse"])
    );
    assert!(idw["regional_mse"].number() < 0.7 * idw["mpress"].number());
    for (name, words) in [("idw-station-skews", "leaves the bias in"), ("magic", "one of mean")] {
        scratch.fails(&format!("study {SYNTHETIC} --adopt {name} --out s"), 2, &[words]);
    }
}

#[test]
fn an_equation_keeps_its_regions_polygons_and_gives_each_site_its_own_error() {
    let scratch = Scratch::with(
        "new.csv",
        "id,lon,lat,area_km2,region\nusual,0.5,0.5,19,2\nhuge,0.5,0.5,1e7,2\n",
    );
    let (sites, polygons) = (case("region-sites.csv"), case("region-polygons.geojson"));
    scratch.ok(&format!("map {sites} --method ols --covariates 'log(area_km2)' --by-region --regions {polygons} --out m"));
    scratch.ok(&format!("apply {sites} --map m")).by_id()["s00"]["regional_skew"]
        .assert_near(-0.573, 0.06);
    let usual = &scratch.ok("apply new.csv --map m").by_id()["usual"];
    usual["regional_skew"].assert_near(-0.573, 0.001);
    assert_eq!(usual["regional_from"], "equation");

    scratch.ok(&format!("map {sites} --method wls --covariates 'log(area_km2)' --out w"));
    let equation = scratch.json("w/summary.json")["fits"][0]["regression"].take();
    let entry = |i: usize, j: usize| equation["covariance"][i][j].number();
    entry(1, 1).sqrt().assert_near(equation["coefficients"][1]["standard_error"].number(), 1e-12);
    let expected = equation["model_error_variance"].number()
        + entry(0, 0)
        + 14.0 * entry(0, 1)
        + 49.0 * entry(1, 1);
    scratch.ok("apply new.csv --map w").by_id()["huge"]["regional_mse"].assert_near(expected, 1e-6);
}

#[test]
fn smooth_and_root_terms_follow_a_curve_and_reach_new_sites() {
    // Synthetic: the skew rises with the root of the elevation.
    let line = |i: u32| {
        format!(
            "s{i},{},{},{},{}\n",
            i % 8,
            i / 8,
            f64::from(100 * i + 50).sqrt() / 100.0,
            100 * i + 50
        )
    };
    let scratch = Scratch::with(
        "s.csv",
        format!("id,lon,lat,skew,elev\n{}", (0..40).map(line).collect::<String>()),
    );
    scratch.write("new.csv", "id,elev\nnew,1600\n");
    // A straight line is out by 0.025 there.
    for (term, tolerance) in
        [("sqrt(elev)", 1e-7), ("smooth(elev)", 0.01), ("smooth(log(elev))", 0.01)]
    {
        scratch.ok(&format!("map s.csv --method ols --covariates '{term}' --out m"));
        scratch.ok("apply new.csv --map m").rows()[0]["regional_skew"].assert_near(0.4, tolerance);
    }
    assert!(
        scratch.path("m/figures/covariate-1.svg").exists()
            && !scratch.path("m/figures/covariate-2.svg").exists()
    );
}

#[test]
fn hongs_table_has_a_regional_mean_though_it_has_no_coordinates() {
    let table = std::fs::read_to_string(repository("fixtures/papers/malaysia.csv")).unwrap();
    let scratch = Scratch::with("s.csv", &table);
    scratch
        .ok("study s.csv --out s")
        .says(&["no station has coordinates", "--correlation 0.05,-0.1,-0.007"]);
    let summary = scratch.json("s/summary.json");
    let mean = rows(&table).iter().map(|row| row["skew"].number()).sum::<f64>() / 66.0;
    candidate(&summary, "mean-station-skews")["fits"][0]["mean"].assert_near(mean, 1e-12);
    assert_eq!(summary["adopted"], "bgls");
    assert!(scratch.text("s/report.html").contains("Use one regional skew throughout"));
    assert!(
        scratch
            .ok("apply s.csv --map s")
            .rows()
            .iter()
            .all(|row| row["weighted_skew"].number().is_finite())
    );
    scratch.fails("map s.csv --out m", 1, &["no coordinates", "skewmap study"]);
}

#[test]
fn a_skew_can_be_screened_by_the_years_that_it_is_worth() {
    let scratch =
        Scratch::with("s.csv", "id,skew,years,effective_years\na,0,40,34.96\nb,0,20,35\n");
    let rows = scratch.ok("stations s.csv --min-effective-years 35").rows();
    assert_eq!(
        [&rows[0]["reason"], &rows[1]["used"]],
        ["fewer than 35 effective years (34.9)", "true"]
    );
}

#[test]
fn the_pacific_northwest_comes_out_near_usgss_study() {
    let Some(scratch) = with_shared_data() else { return };
    let table = "data/peakfq/pnw_regional_skew_inputs.csv";
    scratch.ok(&format!(
        "study {table} --correlation 0.21,-0.17,-0.0058 --covariates lon,lat --cell 0.25deg --out s"
    ));
    let sites = scratch.ok(&format!("apply {table} --map s")).by_id();
    let mean = |column: &str| {
        sites.values().map(|row| row[column].number()).sum::<f64>() / sites.len() as f64
    };
    mean("regional_skew").assert_near(-0.07, 0.05);
    mean("regional_mse").assert_near(0.18, 0.03);
    // USGS's constant gives 0.43; a map made from this gauge's own record gave five times that.
    sites["12311000"]["weighted_skew"].assert_near(0.43, 0.25);
    let summary = scratch.json("s/summary.json");
    let terms = candidate(&summary, "bgls-covariates")["fits"][0]["regression"]["coefficients"]
        .as_array()
        .unwrap();
    assert!(terms[1..].iter().all(|term| term["p_value"].number() < 0.05), "{terms:?}");
}

#[test]
fn new_york_is_beside_lumia_and_baevskys_table_and_nested_gauges_are_counted() {
    let Some(scratch) = with_shared_data() else { return };
    scratch.ok("map data/new-york --last-year 1996 --min-years 20 --at-site b17b --outputs stations --out m");
    let all = scratch.json("m/summary.json")["all_stations"].take();
    all["mean"].assert_near(0.156, 0.02);
    all["sd"].assert_near(0.558, 0.08);

    scratch.ok(
        "map data/gulf/stations.csv data/gulf/peaks.csv --method bgls --outputs stations --out g",
    );
    let dropped = scratch.text("g/stations.geojson").matches("redundant (nested").count();
    assert!(dropped > 0);
    assert_eq!(
        scratch.json("g/summary.json")["fits"][0]["regression"]["redundant_stations"],
        dropped
    );
}
