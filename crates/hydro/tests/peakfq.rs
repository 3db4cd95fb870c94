//! Every result of PeakFQ 7.5.1 in the fixtures and the shared data, at the tolerances of `docs/validation.md`.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use skewmap_hydro::{
    AtSite, Fit, Limits, Moments, RegionalSkew, Screened, Screening, SkewOption, Specification,
    Station, screen,
};
use skewmap_ingest::NoGis;

#[path = "../../../tests/skipping.rs"]
mod skipping;

type Row = HashMap<String, String>;

/// NaN for an empty cell.
fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap_or(f64::NAN)
}

#[track_caller]
fn assert_near(found: f64, row: &Row, column: &str, tolerance: f64) {
    assert!((found - number(row, column)).abs() <= tolerance, "{column} is {found} for {row:?}");
}

#[track_caller]
fn assert_within_share(found: f64, row: &Row, column: &str, share: f64) {
    assert_near(found, row, column, share * number(row, column));
}

fn rows(path: &Path) -> Vec<Row> {
    csv::Reader::from_path(path).unwrap().deserialize().map(Result::unwrap).collect()
}

/// The rows of a table that PeakFQ 7.5.1 gave.
fn built_rows(folder: &Path, table: &str) -> Vec<Row> {
    let mut rows = rows(&folder.join(table));
    rows.retain(|row| {
        row["source"] == "built_peakfq_7.5.1"
            && row.get("status").is_none_or(|status| status.starts_with("ok"))
    });
    rows
}

fn shared_folder() -> Option<PathBuf> {
    Some(skipping::shared_data()?.join("peakfq"))
}

/// The stations of some specifications, by the name of each and then by id.
struct Stations(BTreeMap<String, Vec<Station>>);

impl Stations {
    fn of(folder: &Path, rows: &[Row]) -> Self {
        let mut stations = BTreeMap::new();
        for row in rows {
            let files = ["file", "spec"].into_iter().filter_map(|column| row.get(column));
            let paths: Vec<PathBuf> = files.map(|name| folder.join(name)).collect();
            stations.entry(row["spec"].clone()).or_insert_with(|| read(&paths));
        }
        Self(stations)
    }

    fn of_row(&self, row: &Row) -> &Station {
        self.0[&row["spec"]].iter().find(|station| station.id == row["station"]).unwrap()
    }
}

fn read(paths: &[PathBuf]) -> Vec<Station> {
    skewmap_ingest::read(paths, &Default::default(), &mut NoGis).unwrap().stations
}

/// One station, fitted as its specification says.
struct Analysis {
    specification: Specification,
    peaks: Screened,
    fit: Fit,
}

impl Analysis {
    fn of(station: &Station) -> Self {
        Self::by(station, *station.details().specification.clone().unwrap())
    }

    fn by(station: &Station, specification: Specification) -> Self {
        let method = specification.method.unwrap_or(AtSite::B17c);
        let peaks = screen(&station.details().peaks, method, &specification, Screening::default());
        let fit = Fit::new(&peaks, &specification).unwrap();
        Self { specification, peaks, fit }
    }

    fn option(&self) -> SkewOption {
        self.specification.skew_option.unwrap_or(SkewOption::Weighted)
    }

    fn curve(&self, regional: RegionalSkew) -> Moments {
        match self.option() {
            SkewOption::Station => self.fit.moments,
            option => self.fit.curve(option, regional).unwrap(),
        }
    }

    fn limits(&self, regional: RegionalSkew, periods: &[f64], confidence: f64) -> Vec<Limits> {
        let exceedances: Vec<f64> = periods.iter().map(|years| years.recip()).collect();
        self.fit
            .limits(self.curve(regional), (self.option(), regional.mse), &exceedances, confidence)
            .unwrap()
    }
}

/// Where a specification has no GenSkew, PeakFQ read its national map, so the row has the value.
fn regional_skew(row: &Row) -> RegionalSkew {
    RegionalSkew {
        skew: number(row, "skew_regional"),
        mse: number(row, "skew_regional_mse").max(0.0),
    }
}

/// PeakFQ's own moments of a censored record lose digits near zero skew.
fn skew_tolerance(row: &Row, column: &str) -> f64 {
    if row["method"] == "EMA" && number(row, column).abs() < 0.03 { 0.002 } else { 0.001 }
}

fn check_station(fit: &Fit, row: &Row) {
    assert_near(fit.moments.skew, row, "skew_site", skew_tolerance(row, "skew_site"));
    assert_near(fit.skew_mse, row, "skew_site_mse", 0.0002);
    assert_near(fit.moments.mean, row, "mean", 1e-4);
    assert_near(fit.moments.sd, row, "sd", 1e-4);
    assert_near(fit.years as f64, row, "n_systematic", 0.0);
    assert_near(fit.low_outliers as f64, row, "n_low", 0.0);
    if number(row, "low_threshold") > 0.0 {
        assert_within_share(fit.low_threshold.unwrap(), row, "low_threshold", 1e-4);
    }
    if row["method"] == "B17B" {
        assert_near(fit.effective_years, row, "historic_period", 0.0);
        assert_near(fit.high_outliers as f64, row, "n_high", 0.0);
    } else {
        let span = f64::from(fit.span.1 - fit.span.0 + 1);
        let expected = number(row, "pseudo_record_length").clamp(fit.years as f64, span);
        assert!(
            (fit.effective_years - expected).abs() <= 0.05,
            "{} for {row:?}",
            fit.effective_years
        );
    }
}

fn check_floods(analysis: &Analysis, row: &Row) {
    let curve = analysis.curve(regional_skew(row));
    let tolerance = skew_tolerance(row, "skew_site").max(skew_tolerance(row, "skew_final"));
    assert_near(curve.skew, row, "skew_final", tolerance);
    for period in [2.0, 10.0, 100.0, 500.0] {
        let column = format!("q{period}");
        if !row[&column].is_empty() {
            assert_within_share(analysis.fit.flow(curve, 1.0 / period), row, &column, 0.001);
        }
    }
}

fn check_table(table: &str, analyses: usize) {
    let Some(folder) = shared_folder() else { return };
    let rows = built_rows(&folder, table);
    assert_eq!(rows.len(), analyses);
    let stations = Stations::of(&folder, &rows);
    rows.par_iter().for_each(|row| {
        let analysis = Analysis::of(stations.of_row(row));
        check_station(&analysis.fit, row);
        check_floods(&analysis, row);
    });
}

#[test]
fn bulletin_17b_matches() {
    check_table("b17b_expected.csv", 225);
}

#[test]
fn bulletin_17c_matches() {
    check_table("b17c_expected.csv", 255);
}

#[test]
fn confidence_limits_match() {
    const PERIODS: [f64; 4] = [2.0, 10.0, 100.0, 500.0];
    let Some(folder) = shared_folder() else { return };
    let analyses =
        ["b17b_expected.csv", "b17c_expected.csv"].map(|table| built_rows(&folder, table)).concat();
    let mut rows = built_rows(&folder, "limits_expected.csv");
    // With the regional skew alone, version 7.5.1 gives the limits of the station skew.
    rows.retain(|row| row["skew_option"] != "regional");
    assert_eq!(rows.len(), 487);
    assert_eq!(rows.iter().filter(|row| row["note"] == "no_solution").count(), 6);
    let stations = Stations::of(&folder, &rows);
    rows.par_iter().for_each(|row| {
        let is_same =
            |other: &&Row| other["spec"] == row["spec"] && other["station"] == row["station"];
        let regional = regional_skew(analyses.iter().find(is_same).unwrap());
        let all_limits = Analysis::of(stations.of_row(row)).limits(
            regional,
            &PERIODS,
            number(row, "confidence"),
        );
        for (period, Limits { lower, upper, variance, expected }) in
            PERIODS.into_iter().zip(all_limits)
        {
            let figures = match (row["method"].as_str(), row["note"].as_str()) {
                ("B17B", _) => vec![
                    (lower, "lower", 0.002),
                    (upper, "upper", 0.002),
                    (expected, "expected", 0.002),
                ],
                // Here PeakFQ's own limits change with its compiler.
                (_, "no_solution") => vec![(variance, "var", 0.005)],
                _ => {
                    vec![(variance, "var", 0.005), (lower, "lower", 0.003), (upper, "upper", 0.01)]
                }
            };
            for (found, name, share) in figures {
                let column = format!("{name}{period}");
                if !row[&column].is_empty() {
                    assert_within_share(found.unwrap(), row, &column, share);
                }
            }
        }
    });
}

#[test]
fn plotting_positions_match() {
    let Some(folder) = shared_folder() else { return };
    let mut rows = built_rows(&folder, "plotting_positions_expected.csv");
    rows.retain(|row| {
        row["kind"] != "hidden" && !(row["kind"] == "threshold" && row["threshold"] == "0")
    });
    assert!(rows.len() > 790, "{}", rows.len());
    let stations = Stations::of(&folder, &rows);
    for rows in rows.chunk_by(|a, b| ["spec", "station", "a"].iter().all(|&key| a[key] == b[key])) {
        let station = stations.of_row(&rows[0]);
        let own = *station.details().specification.clone().unwrap();
        let analysis = Analysis::by(
            station,
            Specification { plotting_constant: number(&rows[0], "a"), ..own },
        );
        let record = analysis.fit.plotted(&analysis.peaks, &analysis.specification);
        for row in rows {
            let is = |flow: f64, column: &str| (flow - number(row, column)).abs() <= 1e-6 * flow;
            let is_placed = |exceedance: f64| (exceedance - number(row, "exceedance")).abs() < 1e-6;
            let is_found = if row["kind"] == "threshold" {
                record
                    .thresholds
                    .iter()
                    .any(|each| is(each.flow, "threshold") && is_placed(each.exceedance))
            } else if row["method"] == "B17B" {
                // Bulletin 17B ranks equal peaks in any order.
                record
                    .floods
                    .iter()
                    .any(|each| is(each.flow.0, "lower") && is_placed(each.exceedance))
            } else {
                record
                    .floods
                    .iter()
                    .any(|each| each.year.to_string() == row["year"] && is_placed(each.exceedance))
            };
            assert!(is_found, "{row:?}");
        }
    }
}

#[test]
fn the_synthetic_reference_gauges_match_to_peakfqs_rounding() {
    let folder = Path::new("../../fixtures/peakfq-reference");
    let stations = read(&[folder.join("gauges.psf")]);
    let rows = rows(&folder.join("expected.csv"));
    assert_eq!(rows.len(), 30);
    for row in &rows {
        let analysis =
            Analysis::of(stations.iter().find(|station| station.id == row["station"]).unwrap());
        let regional = RegionalSkew {
            skew: analysis.specification.regional_skew.unwrap(),
            mse: analysis.specification.regional_standard_error.unwrap().powi(2),
        };
        let curve = analysis.curve(regional);
        // This gauge's skew is near zero, where PeakFQ loses digits.
        let tolerance = if row["station"] == "09980009" { 0.004 } else { 0.0006 };
        assert_near(analysis.fit.moments.skew, row, "skew_site", tolerance);
        assert_near(curve.skew, row, "skew_final", tolerance);
        assert_near(analysis.fit.skew_mse, row, "skew_site_mse", tolerance / 5.0);
        assert_near(curve.mean, row, "mean_final", tolerance / 5.0);
        assert_near(curve.sd, row, "sd_final", tolerance / 5.0);
        let periods = [10.0, 100.0];
        let confidence = analysis.specification.confidence.unwrap_or(0.9);
        for (period, limits) in
            periods.into_iter().zip(analysis.limits(regional, &periods, confidence))
        {
            let variance = format!("var{period}");
            assert_within_share(
                analysis.fit.flow(curve, 1.0 / period),
                row,
                &format!("q{period}"),
                0.001,
            );
            assert_near(
                limits.variance.unwrap(),
                row,
                &variance,
                0.00005 + 0.005 * number(row, &variance),
            );
            assert_within_share(limits.lower.unwrap(), row, &format!("lower{period}"), 0.003);
            assert_within_share(limits.upper.unwrap(), row, &format!("upper{period}"), 0.01);
        }
    }
}
