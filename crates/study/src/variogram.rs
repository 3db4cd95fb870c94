//! How much stations differ with distance and direction, against what kriging's model expects.

use skewmap_surface::Noise;

use crate::{FitDetails, Network};

const BINS: usize = 14;
const BINS_IN_A_DIRECTION: usize = 9;
const FEWEST_PAIRS: usize = 10;
const MOST_STATIONS: usize = 700;

/// Means over the pairs of stations at about one distance. Each is half a squared difference.
#[derive(Debug, Clone, Copy, Default)]
pub struct VariogramBin {
    /// The distance.
    pub km: f64,
    /// Of the stations' departures from the trend (Matheron's estimator).
    pub observed: f64,
    /// Under the model, with the sampling error.
    pub expected: f64,
    /// Of the sampling error alone.
    pub noise: f64,
}

/// Out to half the greatest distance.
#[derive(Debug, Clone, Default)]
pub struct Variograms {
    /// Of all pairs.
    pub overall: Vec<VariogramBin>,
    /// Of those within 22.5° of each of four azimuths. The first is that of any stretch, or else north.
    pub by_direction: Vec<(f64, Vec<VariogramBin>)>,
}

/// Empty unless `fit` is kriging.
pub fn variograms(network: &Network, fit: &FitDetails) -> Variograms {
    let (Some(mixture), Some(field)) = (&fit.mixture, &fit.field) else {
        return Variograms::default();
    };
    let (samples, noise) = (&network.samples, network.covariance());
    let departure = |station: usize| {
        let terms = fit.columns.iter().zip(&field.trend[1..]);
        let trend: f64 =
            terms.map(|(&column, slope)| slope * samples.site(station).covariates[column]).sum();
        samples.values[station] - trend
    };
    let step = fit.stations.len().div_ceil(MOST_STATIONS).max(1);
    let stations: Vec<usize> = fit.stations.iter().copied().step_by(step).collect();
    let covariance = mixture.field_covariance(&samples.subset(&stations));
    let mut pairs = Vec::new();
    for (place, &i) in stations.iter().enumerate() {
        for (earlier, &j) in stations[..place].iter().enumerate() {
            let [from, to] = [samples.points[i], samples.points[j]];
            let [across, down] = samples.space.km_per_units((from + to) / 2.0);
            let azimuth = ((to.x - from.x) * across).atan2((to.y - from.y) * down).to_degrees();
            let error = (noise.between(i, i) + noise.between(j, j)) / 2.0 - noise.between(i, j);
            let pair = VariogramBin {
                km: samples.space.distance_km(from, to),
                observed: (departure(i) - departure(j)).powi(2) / 2.0,
                expected: field.sill - covariance[(place, earlier)] + field.nugget + error,
                noise: error,
            };
            pairs.push((azimuth, pair));
        }
    }
    let reach_km = pairs.iter().map(|(_, pair)| pair.km).fold(1e-12, f64::max) / 2.0;
    let mut by_direction = Vec::new();
    for turn in [0.0, 45.0, 90.0, 135.0] {
        let direction = (field.azimuth.unwrap_or(0.0).round() + turn) % 180.0;
        let own = pairs
            .iter()
            .filter(|(azimuth, _)| (azimuth - direction + 22.5).rem_euclid(180.0) < 45.0);
        by_direction
            .push((direction, binned(own.map(|(_, pair)| pair), reach_km, BINS_IN_A_DIRECTION)));
    }
    Variograms { overall: binned(pairs.iter().map(|(_, pair)| pair), reach_km, BINS), by_direction }
}

fn binned<'a>(
    pairs: impl Iterator<Item = &'a VariogramBin>,
    reach_km: f64,
    bins: usize,
) -> Vec<VariogramBin> {
    let mut sums = vec![(0, VariogramBin::default()); bins];
    for pair in pairs {
        let Some((count, sum)) = sums.get_mut((pair.km / reach_km * bins as f64) as usize) else {
            continue;
        };
        *count += 1;
        sum.km += pair.km;
        sum.observed += pair.observed;
        sum.expected += pair.expected;
        sum.noise += pair.noise;
    }
    let mut bins = Vec::new();
    for (count, sum) in sums.into_iter().filter(|(count, _)| *count >= FEWEST_PAIRS) {
        let [km, observed, expected, noise] =
            [sum.km, sum.observed, sum.expected, sum.noise].map(|total| total / count as f64);
        bins.push(VariogramBin { km, observed, expected, noise });
    }
    bins
}
