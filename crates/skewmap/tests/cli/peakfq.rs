//! Every result of PeakFQ 7.5.1 in the fixtures and the shared data, at the tolerances of `docs/validation.md`.

use std::collections::BTreeMap;

use crate::support::{Number, Row, Scratch, repository, rows, with_shared_data};

/// PeakFQ's own moments of a censored record lose digits near zero skew.
fn skew_tolerance(expected: &Row, column: &str) -> f64 {
    if expected["method"] == "EMA" && expected[column].number().abs() < 0.03 {
        0.002
    } else {
        0.001
    }
}

fn check_station(found: &Row, expected: &Row) {
    let near = |ours: &str, theirs: &str, tolerance: f64| {
        let difference = (found[ours].number() - expected[theirs].number()).abs();
        assert!(
            difference <= tolerance,
            "{ours} of {} under {}: {} for {}",
            expected["station"],
            expected["spec"],
            found[ours],
            expected[theirs]
        );
    };
    near("skew", "skew_site", skew_tolerance(expected, "skew_site"));
    near("skew_mse", "skew_site_mse", 0.0002);
    near("mean", "mean", 1e-4);
    near("sd", "sd", 1e-4);
    near("years", "n_systematic", 0.0);
    near("low_outliers", "n_low", 0.0);
    if expected["low_threshold"].number() > 0.0 {
        near("low_outlier_threshold", "low_threshold", 1e-4 * expected["low_threshold"].number());
    }
    if expected["method"] == "B17B" {
        near("effective_years", "historic_period", 0.0);
        near("high_outliers", "n_high", 0.0);
    } else {
        let span = found["last_year"].number() - found["first_year"].number() + 1.0;
        found["effective_years"].assert_near(
            expected["pseudo_record_length"].number().clamp(found["years"].number(), span),
            0.05,
        );
    }
}

fn check_floods(found: &Row, expected: &Row) {
    found["weighted_skew"].assert_near(
        expected["skew_final"].number(),
        skew_tolerance(expected, "skew_site").max(skew_tolerance(expected, "skew_final")),
    );
    for flood in
        ["q2", "q10", "q100", "q500"].into_iter().filter(|&flood| !expected[flood].is_empty())
    {
        found[flood].assert_near(expected[flood].number(), 0.001 * expected[flood].number());
    }
}

/// Returns the number of analyses checked.
fn check(scratch: &Scratch, table: &str) -> usize {
    let mut cases: BTreeMap<(String, String), Vec<Row>> = BTreeMap::new();
    for row in rows(&scratch.text(table))
        .into_iter()
        .filter(|row| row["source"] == "built_peakfq_7.5.1" && row["status"].starts_with("ok"))
    {
        cases.entry((row["file"].clone(), row["spec"].clone())).or_default().push(row);
    }
    for ((file, spec), expected) in &cases {
        // Where a specification has no GenSkew, PeakFQ read its national map; the row has the value.
        let mut text = scratch.text(&format!("data/peakfq/{spec}"));
        for row in expected {
            let line = format!("Station {}\n", row["station"]);
            text = text.replace(
                &line,
                &format!("{line}GenSkew {}\n", row["skew_regional"]).replace("GenSkew \n", ""),
            );
        }
        scratch.write("with-skews.psf", text);
        let stations =
            scratch.ok(&format!("stations data/peakfq/{file} data/peakfq/{spec}")).by_id();
        let floods =
            scratch.ok(&format!("apply data/peakfq/{file} with-skews.psf --min-years 0")).by_id();
        for row in expected {
            check_station(&stations[&row["station"]], row);
            check_floods(&floods[&row["station"]], row);
        }
    }
    cases.values().map(Vec::len).sum()
}

#[test]
fn bulletin_17b_matches() {
    let Some(scratch) = with_shared_data() else { return };
    assert_eq!(check(&scratch, "data/peakfq/b17b_expected.csv"), 225);
}

#[test]
fn bulletin_17c_matches() {
    let Some(scratch) = with_shared_data() else { return };
    assert_eq!(check(&scratch, "data/peakfq/b17c_expected.csv"), 255);
}

#[test]
fn the_default_thresholds_are_peakfqs_and_a_written_specification_repeats_them() {
    let Some(scratch) = with_shared_data() else { return };
    let skews = |inputs: &str| {
        scratch
            .ok(&format!("stations {inputs}"))
            .rows()
            .iter()
            .map(|row| (row["skew"].clone(), row["skew_mse"].clone()))
            .collect::<Vec<_>>()
    };
    assert_eq!(skews("data/peakfq/michigan.wat"), skews("data/peakfq/michigan_ema.psf"));
    scratch.ok("apply data/gulf/peaks.csv --regional-skew 0 --regional-mse 0.3 --psf gulf.psf");
    assert_eq!(skews("data/gulf/peaks.csv"), skews("data/gulf/peaks.csv gulf.psf"));
}

#[test]
fn the_synthetic_reference_gauges_match_to_peakfqs_rounding() {
    let scratch = Scratch::new();
    let folder = repository("fixtures/peakfq-reference");
    let floods = scratch.ok(&format!("apply '{}/gauges.psf'", folder.display())).by_id();
    let expected = rows(&std::fs::read_to_string(folder.join("expected.csv")).unwrap());
    assert_eq!((floods.len(), expected.len()), (30, 30));
    for row in &expected {
        let found = &floods[&row["station"]];
        // This gauge's skew is near zero, where PeakFQ loses digits.
        let tolerance = if row["station"] == "09980009" { 0.004 } else { 0.0006 };
        found["skew"].assert_near(row["skew_site"].number(), tolerance);
        found["weighted_skew"].assert_near(row["skew_final"].number(), tolerance);
        found["skew_mse"].assert_near(row["skew_site_mse"].number(), tolerance / 5.0);
        found["mean"].assert_near(row["mean_final"].number(), tolerance / 5.0);
        found["sd"].assert_near(row["sd_final"].number(), tolerance / 5.0);
        for flood in ["q10", "q100"] {
            found[flood].assert_near(row[flood].number(), 0.001 * row[flood].number());
        }
    }
}
