//! Every result of PeakFQ 7.5.1 in the fixtures and the shared data, at the tolerances of `docs/validation.md`.

use std::collections::BTreeMap;

use skewmap_hydro::{Fit, Specification, screen};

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

/// Where a specification has no GenSkew, PeakFQ read its national map; the rows have the values.
fn write_with_skews(scratch: &Scratch, spec: &str, expected: &[Row]) {
    let mut text = scratch.text(&format!("data/peakfq/{spec}"));
    for row in expected.iter().filter(|row| !row["skew_regional"].is_empty()) {
        let line = format!("Station {}\n", row["station"]);
        text = text.replace(&line, &format!("{line}GenSkew {}\n", row["skew_regional"]));
    }
    scratch.write("with-skews.psf", text);
}

/// The rows that PeakFQ 7.5.1 gave, by the values of some of their columns.
fn grouped(scratch: &Scratch, table: &str, columns: [&str; 3]) -> BTreeMap<[String; 3], Vec<Row>> {
    let mut groups: BTreeMap<_, Vec<Row>> = BTreeMap::new();
    for row in rows(&scratch.text(&format!("data/peakfq/{table}"))) {
        if row["source"] == "built_peakfq_7.5.1" {
            groups.entry(columns.map(|column| row[column].clone())).or_default().push(row);
        }
    }
    groups
}

/// Returns the number of analyses checked.
fn check(scratch: &Scratch, table: &str) -> usize {
    let mut cases = grouped(scratch, table, ["file", "spec", "method"]);
    for ([file, spec, _], expected) in &mut cases {
        expected.retain(|row| row["status"].starts_with("ok"));
        write_with_skews(scratch, spec, expected);
        let stations =
            scratch.ok(&format!("stations data/peakfq/{file} data/peakfq/{spec}")).by_id();
        let floods =
            scratch.ok(&format!("apply data/peakfq/{file} with-skews.psf --min-years 0")).by_id();
        for row in expected.iter() {
            check_station(&stations[&row["station"]], row);
            check_floods(&floods[&row["station"]], row);
        }
    }
    cases.values().map(Vec::len).sum()
}

#[test]
fn bulletin_17b_matches() {
    let Some(scratch) = with_shared_data() else { return };
    assert_eq!(check(&scratch, "b17b_expected.csv"), 225);
}

#[test]
fn bulletin_17c_matches() {
    let Some(scratch) = with_shared_data() else { return };
    assert_eq!(check(&scratch, "b17c_expected.csv"), 255);
}

#[test]
fn the_default_thresholds_are_peakfqs_except_under_a_small_historic_peak() {
    let Some(scratch) = with_shared_data() else { return };
    let given = scratch.ok("stations data/peakfq/michigan_ema.psf").by_id();
    let mut changed = 0;
    for row in scratch.ok("stations data/peakfq/michigan.wat").rows() {
        let is_same =
            ["skew", "skew_mse"].iter().all(|&column| row[column] == given[&row["id"]][column]);
        assert_eq!(is_same, !row["peaks_left_out"].contains("too small"), "{}", row["id"]);
        changed += usize::from(!is_same);
    }
    assert_eq!(changed, 6);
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
            let figure = |name: &str| row[&flood.replace('q', name)].number();
            found[&format!("{flood}_variance")]
                .assert_near(figure("var"), 0.00005 + 0.005 * figure("var"));
            found[&format!("{flood}_lower")].assert_near(figure("lower"), 0.003 * figure("lower"));
            found[&format!("{flood}_upper")].assert_near(figure("upper"), 0.01 * figure("upper"));
        }
    }
}

#[test]
fn confidence_limits_match() {
    let Some(scratch) = with_shared_data() else { return };
    let analyses = ["b17b", "b17c"].map(|method| {
        grouped(&scratch, &format!("{method}_expected.csv"), ["file", "spec", "method"])
    });
    let mut largest: BTreeMap<String, f64> = BTreeMap::new();
    let mut checked = 0;
    for ([file, spec, confidence], expected) in
        grouped(&scratch, "limits_expected.csv", ["file", "spec", "confidence"])
    {
        let (_, skews) = analyses.iter().flatten().find(|(key, _)| key[1] == spec).unwrap();
        write_with_skews(&scratch, &spec, skews);
        let floods = scratch.ok(&format!("apply data/peakfq/{file} with-skews.psf --min-years 0 --confidence {confidence} --return-periods 2,10,100,500")).by_id();
        // With the regional skew alone, version 7.5.1 gives the limits of the station skew.
        for row in expected.iter().filter(|row| row["skew_option"] != "regional") {
            let figures = match (row["method"].as_str(), row["note"].as_str()) {
                ("B17B", _) => vec![
                    ("lower", "lower", 0.002),
                    ("upper", "upper", 0.002),
                    ("expected", "expected", 0.002),
                ],
                // Here PeakFQ's own limits change with its compiler.
                (_, "no_solution") => vec![("variance", "var", 0.005)],
                _ => vec![
                    ("variance", "var", 0.005),
                    ("lower", "lower", 0.003),
                    ("upper", "upper", 0.01),
                ],
            };
            for (ours, theirs, tolerance) in figures {
                for period in [2, 10, 100, 500] {
                    let (found, expected) = (
                        &floods[&row["station"]][&format!("q{period}_{ours}")],
                        &row[&format!("{theirs}{period}")],
                    );
                    let difference = (found.number() / expected.number() - 1.0).abs();
                    assert!(
                        expected.is_empty() || difference <= tolerance,
                        "{spec} {} {theirs}{period}: {found} for {expected}",
                        row["station"]
                    );
                    let most = largest.entry(format!("{} {ours}", row["method"])).or_default();
                    *most = most.max(difference);
                }
            }
            checked += 1;
        }
    }
    println!("{largest:?}");
    assert_eq!(checked, 487);
}

#[test]
fn the_regional_skew_alone_brings_its_own_error_into_the_limits() {
    let scratch = Scratch::new();
    scratch.shell(
        &format!("cp '{}'/gauges.* .", repository("fixtures/peakfq-reference").display()),
        0,
    );
    scratch.write(
        "gauges.psf",
        scratch.text("gauges.psf").replace("SkewOpt Weighted", "SkewOpt Regional"),
    );
    let at = |mse: f64| {
        scratch
            .ok(&format!("apply gauges.psf --regional-skew 0.3 --regional-mse {mse}"))
            .rows()
            .swap_remove(0)
    };
    let (sure, unsure) = (at(0.0), at(0.04));
    // By the delta method, with dK/dG = 0.712 for the 100-year flood at a skew of 0.3.
    let added = (0.712 * sure["sd"].number()).powi(2) * 0.04;
    unsure["q100_variance"].assert_near(sure["q100_variance"].number() + added, 0.02 * added);
}

#[test]
fn plotting_positions_match() {
    let Some(scratch) = with_shared_data() else { return };
    let mut checked = 0;
    for ([spec, id, a], expected) in
        grouped(&scratch, "plotting_positions_expected.csv", ["spec", "station", "a"])
    {
        let path = scratch.path(&format!("data/peakfq/{spec}"));
        let inputs =
            skewmap_ingest::read(&[path], &Default::default(), &mut skewmap_ingest::NoGis).unwrap();
        let station = inputs.stations.iter().find(|station| station.id == id).unwrap();
        let specification = Specification {
            plotting_constant: a.number(),
            ..*station.details().specification.clone().unwrap()
        };
        let peaks = screen(
            &station.details().peaks,
            specification.method.unwrap(),
            &specification,
            Default::default(),
        );
        let record = Fit::new(&peaks, &specification).unwrap().plotted(&peaks, &specification);
        for row in expected.iter().filter(|row| row["kind"] != "hidden") {
            let is = |flow: f64, column: &str| (flow - row[column].number()).abs() <= 1e-6 * flow;
            let positions: Vec<f64> = match row["kind"].as_str() {
                "threshold" if row["threshold"] == "0" => continue,
                "threshold" => record
                    .thresholds
                    .iter()
                    .filter(|each| is(each.flow, "threshold"))
                    .map(|each| each.exceedance)
                    .collect(),
                // Bulletin 17B ranks equal peaks in any order.
                _ if row["method"] == "B17B" => record
                    .floods
                    .iter()
                    .filter(|each| is(each.flow.0, "lower"))
                    .map(|each| each.exceedance)
                    .collect(),
                _ => record
                    .floods
                    .iter()
                    .filter(|each| each.year.to_string() == row["year"])
                    .map(|each| each.exceedance)
                    .collect(),
            };
            assert!(
                positions
                    .iter()
                    .any(|position| (position - row["exceedance"].number()).abs() < 1e-6),
                "{positions:?} for {row:?}"
            );
            checked += 1;
        }
    }
    assert!(checked > 790, "{checked}");
}
