//! Each method's errors in the 100-year flood, at gauges that it has not seen. Nothing here is random.

use std::f64::consts::LN_10;

use rayon::prelude::*;
use skewmap_hydro::{AtSite, Fit, SkewOption, normal};
use skewmap_surface::Space;

use crate::{
    DESIGN_PERIOD, FloodGauge, FloodMethod, FloodModel, FloodNetwork, LogFlood, Periods, mean,
};

/// The level of the limits that are scored.
const CONFIDENCE: f64 = 0.9;
/// Half a record needs so many years.
const FEWEST_YEARS: usize = 10;
/// Two gauges on one river tell the same story if neither has more than this multiple of the other's area.
const ALIKE: f64 = 5.0;

/// Errors are those of the logarithm, against each gauge's own flood; NaN where no gauge gives one.
#[derive(Debug, Clone)]
pub struct Score {
    /// What is scored.
    pub method: FloodMethod,
    /// Each gauge's flood, as the others predict it.
    pub predicted: Vec<f64>,
    /// Their root mean square error.
    pub rmse: f64,
    /// Their mean error, above zero if they are too large.
    pub bias: f64,
    /// The standard error of prediction that the method states, as a root mean square.
    pub stated_error: f64,
    /// The RMSE at the gauges that have no neighbour of like size on their river.
    pub rmse_alone: f64,
    /// The RMSE where the odd years predict the odd years, and the even years the even.
    pub rmse_same_years: f64,
    /// The RMSE where each predicts the other, and so no storm is shared.
    pub rmse_other_years: f64,
    /// The share of the gauges within their 90% limits, once those are widened by the gauge's own error: of
    /// all, of the smallest quarter, and of the largest.
    pub coverage: [f64; 3],
}

/// A standard error of a logarithm, in per cent of the flow.
pub fn percent_error(log_error: f64) -> f64 {
    100.0 * (LN_10 * log_error).powi(2).exp_m1().sqrt()
}

/// For every method that the network allows. `records` are each gauge's years and peaks, where known.
pub fn validate(model: &FloodModel, records: &[Vec<(i32, f64)>], at_site: AtSite) -> Vec<Score> {
    let network = &model.network;
    let own: Vec<LogFlood> =
        network.gauges.iter().map(|gauge| gauge.flood(DESIGN_PERIOD)).collect();
    let all = network.all();
    let alone = alone_on_their_river(network);
    let mut by_area = all.clone();
    let area = |gauge: usize| network.gauges[gauge].site.area_km2;
    by_area.sort_by(|&a, &b| area(a).total_cmp(&area(b)));
    let quarter = by_area.len() / 4;
    let halves = halves(model, records, at_site);

    let score = |&method: &FloodMethod| {
        let predicted = left_out(model, method);
        let error = |gauge: usize| predicted[gauge].log - own[gauge].log;
        let rmse = |gauges: &[usize]| mean(gauges.iter().map(|&gauge| error(gauge).powi(2))).sqrt();
        let is_covered = |&gauge: &usize| {
            let standard_error = (predicted[gauge].variance + own[gauge].variance).sqrt();
            error(gauge).abs() <= normal::quantile(0.5 + CONFIDENCE / 2.0) * standard_error
        };
        let coverage = |gauges: &[usize]| {
            gauges.iter().filter(|gauge| is_covered(gauge)).count() as f64 / gauges.len() as f64
        };
        let [rmse_same_years, rmse_other_years] = match &halves {
            Some(halves) if halves[0].network.allows(method) => errors_of_halves(halves, method),
            _ => [f64::NAN; 2],
        };
        Score {
            method,
            rmse: rmse(&all),
            bias: mean(all.iter().map(|&gauge| error(gauge))),
            stated_error: mean(predicted.iter().map(|flood| flood.variance)).sqrt(),
            rmse_alone: rmse(&alone),
            rmse_same_years,
            rmse_other_years,
            coverage: [&all, &by_area[..quarter], &by_area[all.len() - quarter..]].map(coverage),
            predicted: predicted.iter().map(|flood| flood.log).collect(),
        }
    };
    FloodMethod::ALL.par_iter().filter(|&&method| network.allows(method)).map(score).collect()
}

fn left_out(model: &FloodModel, method: FloodMethod) -> Vec<LogFlood> {
    let found = model.at_gauges(method, &Periods::just(&[DESIGN_PERIOD]));
    found.iter().map(|floods| floods.curve.0[0]).collect()
}

/// Any gauge of like size within the root of the larger area is taken to be on the river. That errs towards
/// too many neighbours, and so towards the harder test.
fn alone_on_their_river(network: &FloodNetwork) -> Vec<usize> {
    let is_alone = |&gauge: &usize| {
        let site = &network.gauges[gauge].site;
        let is_neighbour = |other: usize| {
            let other = &network.gauges[other].site;
            let larger = site.area_km2.max(other.area_km2);
            larger <= ALIKE * site.area_km2.min(other.area_km2)
                && Space::Sphere.distance_km(site.place(), other.place()) <= larger.sqrt()
        };
        let near = network.outlets_within(site.place(), (ALIKE * site.area_km2).sqrt());
        !near.into_iter().any(|other| other != gauge && is_neighbour(other))
    };
    (0..network.gauges.len()).filter(is_alone).collect()
}

/// The model on the even years and on the odd, with the same gauges. None if those are too few.
fn halves(
    model: &FloodModel,
    records: &[Vec<(i32, f64)>],
    at_site: AtSite,
) -> Option<[FloodModel; 2]> {
    let both = |(gauge, record): (&FloodGauge, &Vec<(i32, f64)>)| {
        half_of(gauge, record, 0, at_site).zip(half_of(gauge, record, 1, at_site))
    };
    let (even, odd): (Vec<_>, Vec<_>) =
        model.network.gauges.par_iter().zip(records).filter_map(both).unzip();
    let refit = |gauges| {
        FloodModel::with_variances(model.network.with_gauges(gauges), model.method, model.variances)
    };
    (even.len() >= model.network.fewest_gauges())
        .then(|| rayon::join(|| refit(even), || refit(odd)).into())
}

fn half_of(
    gauge: &FloodGauge,
    record: &[(i32, f64)],
    parity: i32,
    at_site: AtSite,
) -> Option<FloodGauge> {
    let mut peaks = Vec::new();
    for &(year, flow) in record.iter().filter(|(year, _)| year.rem_euclid(2) == parity) {
        // With the years halved, an unbroken record stays unbroken.
        peaks.push((year.div_euclid(2), flow));
    }
    if peaks.len() < FEWEST_YEARS {
        return None;
    }
    let fit = Fit::of_flows(&peaks, at_site).ok()?;
    let curve = fit.curve(SkewOption::Weighted, gauge.site.skew).ok()?;
    Some(FloodGauge {
        curve: FloodGauge::curve_of(&fit, curve)?,
        years: peaks.len() as f64,
        runs: FloodGauge::runs_of(&Vec::from_iter(peaks.iter().map(|&(year, _)| year))),
        ..gauge.clone()
    })
}

/// The RMSE against the same half's floods, and against the other's.
fn errors_of_halves(halves: &[FloodModel; 2], method: FloodMethod) -> [f64; 2] {
    let predicted = [0, 1].map(|half| left_out(&halves[half], method));
    [0, 1].map(|swap| {
        let mut squares = Vec::new();
        for (half, floods) in predicted.iter().enumerate() {
            for (flood, gauge) in floods.iter().zip(&halves[(half + swap) % 2].network.gauges) {
                squares.push((flood.log - gauge.curve.log_flow(DESIGN_PERIOD.recip())).powi(2));
            }
        }
        mean(squares).sqrt()
    })
}
