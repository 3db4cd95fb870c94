//! Hong's split sample: fit to half the stations, predict the rest, and swap.

use rayon::prelude::*;

use super::Tick;
use super::folds::part_and_rest;
use super::losses::average_by_station;
use crate::{ModelSpec, Network};

/// One split is a noisy measure, so this many are averaged.
pub(super) const REPEATS: u64 = 2;

pub(super) fn losses(
    spec: &ModelSpec,
    network: &Network,
    splits: &[Vec<usize>],
    tick: Tick,
) -> Vec<f64> {
    let samples = &network.samples;
    let trial = |(split, half): (&Vec<usize>, usize)| {
        let (held, rest) = part_and_rest(split, half);
        let surface = spec.trial(&network.subset(&rest), &samples.points);
        tick();
        let sites: Vec<_> = held.iter().map(|&station| samples.site(station)).collect();
        let predictions = held.iter().zip(surface.ok()?.predict_all(&sites));
        Some(Vec::from_iter(
            predictions.map(|(&i, found)| (i, (samples.values[i] - found).powi(2))),
        ))
    };
    let trials: Vec<_> =
        splits.par_iter().flat_map(|split| [(split, 0), (split, 1)]).filter_map(trial).collect();
    average_by_station(network.count(), trials.into_iter().flatten())
}
