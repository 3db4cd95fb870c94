//! A check that needs no model of shared storms: predict years that the map has not seen.
//!
//! The years are split in two, the same way at every station. Each station's skew from one half is
//! predicted from the other stations' skews from the other half, and the halves are swapped.

use rand::RngExt;
use rayon::prelude::*;

use super::Tick;
use super::folds::generator;
use super::losses::average_by_station;
use crate::{ModelSpec, Network};

const SPLITS: u64 = 6;
/// So many gauges see so many storms that fewer splits leave less to chance than six do in a small network.
const SPLITS_IF_LARGE: u64 = 3;

/// The network with half of each record.
pub(super) struct Half {
    network: Network,
    /// The number in the whole network of each station that could be fitted.
    stations: Vec<usize>,
}

impl Half {
    fn value(&self, station: usize) -> f64 {
        self.stations
            .binary_search(&station)
            .map_or(f64::NAN, |own| self.network.samples.values[own])
    }
}

/// Each half takes one year of every consecutive pair, so that a trend in time falls on both alike.
pub(super) fn halves(network: &Network, seed: u64) -> Vec<[Half; 2]> {
    let years =
        || network.records.iter().flat_map(|gauge| &gauge.facts().peaks).map(|&(year, _)| year);
    let Some((first, last)) = years().min().zip(years().max()) else { return Vec::new() };
    let split = |number: u64| {
        let mut rng = generator(seed, 100 + number);
        let swapped: Vec<bool> = (first..=last).step_by(2).map(|_| rng.random()).collect();
        let side = |year: i32| ((year - first) % 2 == 1) != swapped[(year - first) as usize / 2];
        [false, true].map(|half| {
            let records = network.records.iter().map(|gauge| {
                gauge
                    .facts()
                    .peaks
                    .iter()
                    .copied()
                    .filter(|&(year, _)| side(year) == half)
                    .collect()
            });
            let (network, stations) = network.with_records(records.collect());
            Half { network, stations }
        })
    };
    (0..if network.is_large { SPLITS_IF_LARGE } else { SPLITS })
        .into_par_iter()
        .map(split)
        .filter(|pair| pair.iter().all(|half| half.stations.len() > 2))
        .collect()
}

pub(super) fn losses(spec: &ModelSpec, count: usize, halves: &[[Half; 2]], tick: Tick) -> Vec<f64> {
    let trial = |(seen, unseen): (&Half, &Half)| {
        let surface = spec.trial(&seen.network, &[]);
        tick();
        let predictions = surface.ok()?.left_out();
        Some(
            seen.stations
                .iter()
                .zip(predictions)
                .map(|(&i, prediction)| (i, (unseen.value(i) - prediction).powi(2)))
                .collect::<Vec<_>>(),
        )
    };
    let trials: Vec<_> =
        halves.par_iter().flat_map(|[a, b]| [(a, b), (b, a)]).filter_map(trial).collect();
    average_by_station(count, trials.into_iter().flatten())
}

pub(super) fn losses_of_fixed(map: &[f64], halves: &[[Half; 2]]) -> Vec<f64> {
    let losses = halves
        .iter()
        .flatten()
        .flat_map(|half| half.stations.iter().map(|&i| (i, (half.value(i) - map[i]).powi(2))));
    average_by_station(map.len(), losses)
}
