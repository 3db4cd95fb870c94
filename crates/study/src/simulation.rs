//! Synthetic floods with a known true skew.

use faer::{Mat, Side};
use geo::Coord;
use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};
use rayon::prelude::*;
use skewmap_hydro::{frequency_factor, normal};
use skewmap_surface::Space;

use crate::Correlation;
use crate::covariance::positive_definite;

/// Log-Pearson III peaks about 1,000, at gauges given by their place, true skew and years. Floods
/// of one year are correlated by `model`, through a Gaussian copula.
pub fn simulate_peaks(
    space: Space,
    gauges: &[(Coord, f64, Vec<i32>)],
    model: Correlation,
    seed: u64,
) -> Vec<Vec<(i32, f64)>> {
    const LOG_MEAN: f64 = 3.0;
    const LOG_SD: f64 = 0.25;
    let count = gauges.len();
    let years = || gauges.iter().flat_map(|gauge| &gauge.2).copied();
    let (first, last) = (years().min().unwrap_or(0), years().max().unwrap_or(0));
    let correlation = Mat::from_fn(count, count, |i, j| {
        if i == j { 1.0 } else { model.at_km(space.distance_km(gauges[i].0, gauges[j].0)) }
    });
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    let mut storms: Mat<f64> =
        Mat::from_fn(count, (last - first + 1) as usize, |_, _| StandardNormal.sample(&mut rng));
    if let Ok(factor) = positive_definite(correlation).llt(Side::Lower) {
        storms = factor.L() * storms;
    }
    let record = |(station, (_, skew, years)): (usize, &(Coord, f64, Vec<i32>))| {
        let probability = |year: i32| normal::cdf(storms[(station, (year - first) as usize)]);
        years
            .iter()
            .map(|&year| {
                (year, 10f64.powf(LOG_MEAN + LOG_SD * frequency_factor(probability(year), *skew)))
            })
            .collect()
    };
    gauges.par_iter().enumerate().map(record).collect()
}
