//! Hong's split sample: fit to half the stations, predict the rest, and swap.

use rayon::prelude::*;

use super::folds::part_and_rest;
use super::losses::average_by_station;
use crate::{ModelSpec, Network};

/// One split is a noisy measure, so this many are averaged.
pub(super) const REPEATS: u64 = 2;

pub(super) fn losses(spec: &ModelSpec, network: &Network, splits: &[Vec<usize>]) -> Vec<f64> {
    let samples = &network.samples;
    let trial = |(split, half): (&Vec<usize>, usize)| {
        let (held, rest) = part_and_rest(split, half);
        let surface = spec.surface(&network.subset(&rest), &samples.points).ok()?;
        Some(
            held.into_iter()
                .map(|i| (i, (samples.values[i] - surface.predict(samples.site(i))).powi(2)))
                .collect::<Vec<_>>(),
        )
    };
    let trials: Vec<_> =
        splits.par_iter().flat_map(|split| [(split, 0), (split, 1)]).filter_map(trial).collect();
    average_by_station(network.count(), trials.into_iter().flatten())
}
