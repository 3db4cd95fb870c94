//! The equations against what USGS's WREG computes from its own example.

use std::collections::HashMap;
use std::path::Path;

use geo::Coord;
use skewmap_surface::Space;

use super::{assert_near, network};
use crate::network::Shared;
use crate::regression::{FloodRegression, Observation, Squares, StormBlock};
use crate::skipping::shared_data;
use crate::{DESIGN_PERIOD, FloodMethod, FloodModel, Periods, Query, equations, percent_error};

/// The header, and the rows with NaN for text.
fn read(path: &Path) -> (Vec<String>, Vec<Vec<f64>>) {
    let text = std::fs::read_to_string(path).unwrap().replace('"', "");
    let mut lines = text.lines().map(|line| line.split(','));
    let header = lines.next().unwrap().map(str::to_owned).collect();
    let numbers =
        |cells: std::str::Split<char>| cells.map(|cell| cell.parse().unwrap_or(f64::NAN)).collect();
    (header, lines.map(numbers).collect())
}

fn by_name(path: &Path) -> Vec<HashMap<String, f64>> {
    let (header, rows) = read(path);
    rows.into_iter().map(|row| header.iter().cloned().zip(row).collect()).collect()
}

#[test]
fn ols_wls_and_gls_are_wregs() {
    let Some(data) = shared_data() else { return };
    let stations = by_name(&data.join("wreg/stations.csv"));
    let (_, common_years) = read(&data.join("wreg/concurrent_years.csv"));
    let mut observations = Vec::new();
    let mut shared = Vec::new();
    let place = |station: &HashMap<String, f64>| Coord { x: station["lon"], y: station["lat"] };
    for (i, station) in stations.iter().enumerate() {
        observations.push(Observation {
            terms: vec![1.0, station["A"].log10(), station["Sand"]],
            log_flow: station["q100"].log10(),
            sd: station["sd"],
            skew: station["skew"],
            factor: station["k100"],
            years: station["years"],
        });
        for (other, &years) in stations[..=i].iter().zip(&common_years[i]) {
            let miles = Space::Sphere.distance_km(place(station), place(other)) / 1.609_344;
            shared.push(Shared { correlation: 0.98f64.powf(miles / (0.01 * miles + 1.0)), years });
        }
    }
    let blocks = [StormBlock { size: stations.len(), shared }];
    // WREG finds the model error of GLS on a grid, whose steps are 0.35% of it here.
    let fits = [
        (Squares::Ordinary, 1e-9),
        (Squares::Weighted, 1e-9),
        (Squares::Generalised(&blocks), 0.0035),
    ];
    let expected = by_name(&data.join("wreg/q100_expected.csv"));
    assert_eq!(expected.len(), fits.len());
    for ((squares, share), expected) in fits.into_iter().zip(expected) {
        let fit = FloodRegression::fit(&observations, squares);
        let check = |found: f64, name: &str| {
            assert_near(found, expected[name], share * expected[name].abs())
        };
        for (term, (value, error)) in
            [("b0", "se0"), ("b_logA", "se_logA"), ("b_sand", "se_sand")].into_iter().enumerate()
        {
            check(fit.coefficients[term], value);
            check(fit.covariance[(term, term)].sqrt(), error);
        }
        if matches!(squares, Squares::Ordinary) {
            check(fit.model_error, "mse");
        } else {
            check(fit.model_error, "model_error");
            check(fit.mean_variance, "avp");
            check(percent_error(fit.mean_variance.sqrt()), "sp_pct");
        }
    }
}

#[test]
fn a_gauge_that_is_left_out_is_predicted_as_by_a_fit_without_it() {
    let periods = Periods::just(&[DESIGN_PERIOD]);
    let model = FloodModel::fit(network(60, 1), FloodMethod::Kriging);
    for &method in &FloodMethod::ALL[1..] {
        let left_out = model.at_gauges(method, &periods);
        for gauge in [0, 17, 59] {
            let mut others = model.network.gauges.clone();
            let query = Query { site: others.remove(gauge).site, without: None };
            let refitted =
                equations::estimate(&model.network.with_gauges(others), method, &[query], &periods);
            // The shortcut keeps the model error and the smoothed spreads of all gauges.
            let tolerance = if method == FloodMethod::Ols { 1e-9 } else { 0.003 };
            assert_near(left_out[gauge].curve.0[0].log, refitted[0].curve.0[0].log, tolerance);
        }
    }
}

#[test]
fn a_covariate_that_does_not_vary_drops_out() {
    let plain = network(40, 2);
    let mut with_constant = network(40, 2);
    with_constant.covariates = vec!["class=granite".into()];
    for gauge in &mut with_constant.gauges {
        gauge.site.covariates = vec![1.0];
    }
    let expected = &plain.equations(&[DESIGN_PERIOD])[2];
    let found = &with_constant.equations(&[DESIGN_PERIOD])[2];
    assert_eq!(found.coefficients, [&expected.coefficients[..], &[0.0]].concat());
}
