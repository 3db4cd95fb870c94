//! How much stations differ with distance, against what kriging's model expects.

use crate::{FitDetails, Network};

const BINS: usize = 14;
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

/// Out to half the greatest distance. Empty unless `fit` is kriging.
pub fn variogram(network: &Network, fit: &FitDetails) -> Vec<VariogramBin> {
    let (Some(mixture), Some(field)) = (&fit.mixture, &fit.field) else { return Vec::new() };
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
            pairs.push((
                samples.space.distance_km(samples.points[i], samples.points[j]),
                i,
                j,
                covariance[(place, earlier)],
            ));
        }
    }
    let width = pairs.iter().map(|pair| pair.0).fold(1e-12, f64::max) / 2.0 / BINS as f64;
    let mut sums = [(0, VariogramBin::default()); BINS];
    for (km, i, j, shared) in pairs {
        let Some((count, sum)) = sums.get_mut((km / width) as usize) else { continue };
        let error = (noise.between(i, i) + noise.between(j, j)) / 2.0 - noise.between(i, j);
        *count += 1;
        sum.km += km;
        sum.observed += (departure(i) - departure(j)).powi(2) / 2.0;
        sum.expected += field.sill - shared + field.nugget + error;
        sum.noise += error;
    }
    let mut bins = Vec::new();
    for (count, sum) in sums.into_iter().filter(|(count, _)| *count >= FEWEST_PAIRS) {
        let [km, observed, expected, noise] =
            [sum.km, sum.observed, sum.expected, sum.noise].map(|total| total / count as f64);
        bins.push(VariogramBin { km, observed, expected, noise });
    }
    bins
}
