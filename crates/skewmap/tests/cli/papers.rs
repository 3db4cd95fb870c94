//! The figures that the papers print.

use crate::support::{Number, Scratch, candidate, repository, with_shared_data};

#[test]
fn the_weights_of_the_dez_basin_come_out() {
    let rows = Scratch::new()
        .ok(&format!("stations '{}'", repository("fixtures/papers/dez.csv").display()))
        .rows();
    let used: Vec<_> = rows.iter().filter(|row| row["used"] == "true").collect();
    used.iter().for_each(|row| row["weight"].assert_near(row["published_weight"].number(), 0.0012));
    assert_eq!((rows.len(), used.len()), (24, 23));
    rows[0]["lon"].assert_near(49.0 + 1.0 / 60.0, 1e-12);
}

#[test]
fn the_weighted_skews_of_malaysia_come_out_but_for_two_misprints() {
    let mut misprints = Vec::new();
    for (weighting, published) in [
        ("variance", "published_times_inverse_variance"),
        ("years", "published_times_relative_years"),
    ] {
        let command = format!(
            "stations '{}' --weighting {weighting}",
            repository("fixtures/papers/malaysia.csv").display()
        );
        for row in Scratch::new().ok(&command).rows() {
            // Three decimals of the skew, times a weight of up to 7.
            let product = row["unbiased_skew"].number() * row["weight"].number();
            if (product - row[published].number()).abs() > 0.005
                || (row["unbiased_skew"].number() - row["published_unbiased"].number()).abs()
                    > 0.001
            {
                misprints.push(row["id"].clone());
            }
        }
    }
    assert_eq!(misprints, ["1836403", "3224433", "1836403"]);
}

#[test]
fn landerss_tests_and_errors_come_out_within_15_percent() {
    let Some(scratch) = with_shared_data() else { return };
    scratch.ok("study data/mississippi/stations.csv --reference data/plate1/plate1.asc --outputs stations --out s");
    let summary = scratch.json("s/summary.json");
    // He used basin centroids and weights that his table does not give, so no closer match can be had.
    let near = |found: &serde_json::Value, printed: f64| found.assert_near(printed, 0.15 * printed);
    summary["regions"][0]["p_value"].assert_near(0.0001, 0.00005);
    near(&summary["regions"][1]["p_value"], 0.011);
    for (region, (mpress, national)) in
        [(0.191, 0.275), (0.550, 0.801), (0.196, 0.187)].into_iter().enumerate()
    {
        near(&candidate(&summary, "idw-by-region")["regions"][region]["mpress"], mpress);
        near(&candidate(&summary, "reference")["regions"][region]["mse_m_minus_2"], national);
    }
}

#[test]
fn the_pacific_northwest_study_comes_out() {
    let Some(scratch) = with_shared_data() else { return };
    scratch.ok("map data/peakfq/pnw_regional_skew_inputs.csv --method bgls --correlation 0.21,-0.17,-0.0058 --out m");
    let summary = scratch.json("m/summary.json");
    let equation = &summary["fits"][0]["regression"];
    equation["coefficients"][0]["value"].assert_near(-0.07, 0.005);
    equation["coefficients"][0]["standard_error"].assert_near(0.10, 0.005);
    for (name, published, half_digit) in [
        ("model_error_variance", 0.17, 0.005),
        ("model_error_sd", 0.022, 0.0005),
        ("asev", 0.010, 0.0005),
        ("effective_record_length", 41.0, 0.5),
        ("evr", 0.7, 0.05),
    ] {
        equation[name].assert_near(published, half_digit);
    }
    summary["regional_mse"].assert_near(0.18, 0.005);
    assert_eq!(summary["regional_mse_kind"], "avp");
}
