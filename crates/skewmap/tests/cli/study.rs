//! Regressions, regions and the choice of a method.

use serde_json::Value;

use crate::support::{FIVE, Number, Scratch, candidate, repository, rows};

const SYNTHETIC: &str = "s.csv --input-crs EPSG:5070 --cell 10km";

/// The stations of `fixtures/references` in metres, and what SciPy and statsmodels make of them.
fn references() -> (Scratch, Value) {
    let text =
        |name: &str| std::fs::read_to_string(repository("fixtures/references").join(name)).unwrap();
    // Each has the record length whose Vs is 1 / weight, so that WLS has statsmodels' variances.
    let years = |weight: f64| {
        (0..60).fold(50.0, |years, _| {
            years * (weight * skewmap_hydro::skew_error::fisher_variance(years)).powf(0.7)
        })
    };
    let row = |(i, row): (usize, &crate::support::Row)| {
        let [x, y] = ["x", "y"].map(|axis| row[axis].number() * 1000.0);
        format!(
            "s{i:03},{x},{y},{},{},{},{},{}\n",
            row["value"],
            years(row["weight"].number()),
            row["slope"],
            row["rain"],
            row["region"].number()
        )
    };
    let table: String = rows(&text("stations.csv")).iter().enumerate().map(row).collect();
    (
        Scratch::with("s.csv", format!("id,x,y,unbiased_skew,years,slope,rain,region\n{table}")),
        serde_json::from_str(&text("scipy.json")).unwrap(),
    )
}

#[track_caller]
fn assert_all_near<'a>(found: impl Iterator<Item = &'a Value>, expected: &Value) {
    let (found, expected): (Vec<_>, _) = (found.collect(), expected.as_array().unwrap());
    assert_eq!(found.len(), expected.len());
    found
        .iter()
        .zip(expected)
        .for_each(|(found, expected)| found.assert_near(expected.number(), 1e-6));
}

#[test]
fn regressions_match_statsmodels_and_say_why_there_is_no_surface() {
    let (scratch, scipy) = references();
    for method in ["ols", "wls"] {
        scratch
            .ok(&format!("map {SYNTHETIC} --method {method} --covariates slope,rain --out m"))
            .says(&["no surface", "--covariate-raster", "Equation"]);
        let summary = scratch.json("m/summary.json");
        let terms = summary["fits"][0]["regression"]["coefficients"].as_array().unwrap();
        assert_all_near(
            ["value", "standard_error", "p_value"]
                .iter()
                .flat_map(|figure| terms.iter().map(move |term| &term[figure])),
            &scipy[method],
        );
        assert!(!scratch.path("m/skew.tif").exists());
    }
    scratch.json("m/summary.json")["fits"][0]["regression"]["model_error_variance"]
        .assert_near(scipy["wls_model_error"][0].number(), 1e-8);
    let first = scratch.features("m/stations.geojson").swap_remove(0);
    scratch.write("new.csv", scratch.text("s.csv").replace("\ns", "\nnew"));
    for (sites, expected) in [("s.csv", "predicted"), ("new.csv", "fitted")] {
        let rows = scratch.ok(&format!("apply {sites} --input-crs EPSG:5070 --map m")).rows();
        rows[0]["regional_skew"].assert_near(first["properties"][expected].number(), 1e-7);
    }
}

#[test]
fn tests_of_regions_match_scipy() {
    let (scratch, scipy) = references();
    let summary_of = |stations: usize| {
        let excluded: String = (stations..150).map(|i| format!("s{i:03}\n")).collect();
        scratch.write("x.txt", excluded);
        scratch.ok(&format!(
            "map {SYNTHETIC} --method mean --exclude-file x.txt --outputs stations --out m"
        ));
        scratch.json("m/summary.json")
    };
    let summaries = [3, 5, 11, 12, 150].map(summary_of);
    assert_all_near(
        summaries.iter().map(|summary| &summary["all_stations"]["normality_p_value"]),
        &scipy["shapiro"],
    );
    let each = |list: &'static str, figure: &'static str| {
        summaries[4][list].as_array().unwrap().iter().map(move |item| &item[figure])
    };
    assert_all_near(each("regions", "p_value"), &scipy["welch"]);
    assert_all_near(each("region_pairs", "tukey_p_value"), &scipy["tukey"]);
    assert_all_near(each("region_pairs", "lsd_p_value"), &scipy["lsd"]);
    assert_all_near(
        ["f", "p_value"].iter().map(|figure| &summaries[4]["anova"][figure]),
        &scipy["anova"],
    );
    assert_all_near(
        ["lower_quartile", "median", "upper_quartile"]
            .iter()
            .map(|figure| &summaries[4]["regions"][0][figure]),
        &scipy["quartiles"],
    );
}

#[test]
fn the_search_finds_the_real_covariate_and_says_when_there_is_none() {
    let (scratch, _) = references();
    scratch.ok(&format!("study {SYNTHETIC} --covariates slope,rain --outputs stations --out s"));
    let found =
        candidate(&scratch.json("s/summary.json"), "wls")["fits"][0]["covariates"].to_string();
    assert!(found.contains("slope") && !found.contains("rain"), "{found}");
    assert!(
        scratch
            .ok(&format!("study {SYNTHETIC} --covariates rain --outputs stations --out s"))
            .out
            .contains("No covariate is significant")
    );
}

#[test]
fn a_regression_is_drawn_from_its_covariates_raster() {
    // Synthetic: skew = 1 + 2 log10(rain), but for a little noise.
    let scratch = Scratch::with(
        "s.csv",
        "id,lon,lat,skew,rain\na,0.2,0.2,1,1\nb,1.5,0.5,3.001,10\nc,1.8,0.8,5,100\nd,0.6,0.7,2.999,10\n",
    );
    scratch.write("rain.asc", "ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 100\n");
    scratch.ok("map s.csv --method ols --covariates 'log(rain)' --covariate-raster rain=rain.asc --extent 0,0,2,1 --cell 1deg --out m");
    scratch
        .raster("m/skew.tif")
        .values()
        .iter()
        .zip([1.0, 5.0])
        .for_each(|(&found, expected)| f64::from(found).assert_near(expected, 1e-5));
    scratch.fails(
        "map s.csv --method ols --covariates rian --out m",
        1,
        &["did you mean \"rain\""],
    );
}

#[test]
fn indicator_terms_give_the_regions_means() {
    let (scratch, _) = references();
    scratch.ok(&format!("map {SYNTHETIC} --method ols --covariates region --out a"));
    scratch.ok(&format!("map {SYNTHETIC} --method mean --by-region --weighting equal --out b"));
    scratch.json("a/summary.json")["mpress"]
        .assert_near(scratch.json("b/summary.json")["mpress"].number(), 1e-12);
}

#[test]
fn a_study_recovers_the_synthetic_regions_true_skew() {
    let scratch = Scratch::with_examples();
    let printed = scratch.ok("study examples/synthetic --cell 0.1deg --out s");
    let summary = scratch.json("s/summary.json");
    assert!(
        printed.out.contains("* kriging")
            && summary["criterion"] == "mse_corrected"
            && summary["regional_mse_kind"] == "local"
    );
    let stations: Vec<Value> = scratch
        .features("s/stations.geojson")
        .into_iter()
        .map(|mut feature| feature["properties"].take())
        .filter(|row| row["used"] == true)
        .collect();
    let error = |column: &str| {
        stations
            .iter()
            .map(|row| (row[column].number() - row["true_skew"].number()).powi(2))
            .sum::<f64>()
            / stations.len() as f64
    };
    assert!(error("predicted") < error("unbiased_skew") / 3.0);
    // MPRESS is mostly the stations' own noise.
    let kriging = candidate(&summary, "kriging");
    assert!(kriging["mpress"].number() > error("predicted") + 0.08);
    assert_eq!(
        rows(&scratch.text("s/ranking.csv")).len(),
        summary["candidates"].as_array().unwrap().len()
    );
    assert!(scratch.raster("s/equivalent_years.tif").values().iter().all(|&years| years > 50.0));
}

#[test]
fn tuning_is_nested_so_a_stations_value_has_no_say_in_its_own_prediction() {
    let (scratch, _) = references();
    let predicted = |command: &str| {
        scratch.ok(&format!("{command} --outputs stations --out m"));
        scratch.features("m/stations.geojson")[0]["properties"]["predicted"].number()
    };
    let options = format!("{SYNTHETIC} --value-column rain");
    let smooth = |wild: f64| {
        let rows = rows(&scratch.text("s.csv"));
        let value = |i: usize| {
            (rows[i]["x"].number() / 7e4).sin()
                + 0.02 * rows[i]["slope"].number()
                + if i == 0 { wild } else { 0.0 }
        };
        let line = |i: usize| {
            format!(
                "{},{},{},{},{}\n",
                rows[i]["id"],
                rows[i]["x"],
                rows[i]["y"],
                rows[i]["slope"],
                value(i)
            )
        };
        scratch.write(
            "s.csv",
            format!("id,x,y,slope,rain\n{}", (0..150).map(line).collect::<String>()),
        );
        let study = predicted(&format!("study {options}"));
        let method = scratch.json("m/summary.json")["method"].as_str().unwrap().to_owned();
        (study, predicted(&format!("map {options} --method {method}")), method)
    };
    let (before, after) = (smooth(0.0), smooth(0.1));
    assert_eq!(before.2, after.2);
    after.0.assert_near(before.0, 1e-12);
    assert!(
        (after.1 - before.1).abs() > 1e-7,
        "tuning on all stations should have moved the prediction"
    );
}

#[test]
fn nested_basins_are_screened_in_any_unit_of_area() {
    // The two are 4.8 km apart, which is 0.5 √area for 92 km² or 35.6 mi².
    for (column, area, is_redundant) in [
        ("area_km2", 100, true),
        ("area_km2", 40, false),
        ("area_mi2", 40, true),
        ("area_mi2", 30, false),
    ] {
        let table = FIVE
            .replace("years\n", &format!("years,{column}\n"))
            .replace("0,35\n", &format!("0,35,{area}\ntwin,-89.45,30.6,0.1,26,{area}\n"));
        let scratch = Scratch::with("s.csv", table);
        let printed = scratch.ok("map s.csv --method bgls --outputs stations --out m");
        assert_eq!(
            printed.says(&["taken as independent"]).err.contains("redundant: twin"),
            is_redundant,
            "{area} {column}"
        );
    }
}
