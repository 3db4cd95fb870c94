//! Measures a spec's error on stations, and years, that it has not seen.

mod folds;
mod left_out;
mod losses;
mod other_years;
mod paired;
mod split;

pub(crate) use losses::Losses;
pub use losses::RegionErrors;
pub(crate) use paired::PairedTest;
use rayon::prelude::*;
use skewmap_surface::Noise;

use crate::sampling::SamplingCovariance;
use crate::statistics::squared_errors;
use crate::{Error, ModelSpec, Network};

/// In a large network, the error that a prediction shares with its station is worked out for so many.
/// It changes slowly from place to place, and costs a sum over all stations.
const MOST_WEIGHED: usize = 600;

/// Called each time that a fit is done.
pub(crate) type Tick<'a> = &'a (dyn Fn() + Sync);

/// The same partitions of stations and of years, for every candidate.
pub(crate) struct Trials<'a> {
    network: &'a Network,
    folds: Vec<usize>,
    splits: Vec<Vec<usize>>,
    halves: Vec<[other_years::Half; 2]>,
    covariance: Option<SamplingCovariance<'a>>,
    /// For each station, the one whose shared error stands for its own.
    proxies: Vec<usize>,
}

impl<'a> Trials<'a> {
    pub(crate) fn new(network: &'a Network, seed: u64) -> Self {
        let order = folds::spatial_order(&network.samples);
        let deal = |hands, stream| folds::deal(&order, hands, seed, stream);
        let mut proxies = vec![0; network.count()];
        let run = if network.is_large { network.count().div_ceil(MOST_WEIGHED) } else { 1 };
        for neighbours in order.chunks(run) {
            for &station in neighbours {
                proxies[station] = neighbours[neighbours.len() / 2];
            }
        }
        Self {
            proxies,
            network,
            // These folds shape the predictions that are delivered, which must not follow the seed.
            folds: folds::deal(&order, left_out::FOLDS, 1, 0),
            splits: (1..=split::REPEATS).map(|stream| deal(2, stream)).collect(),
            halves: other_years::halves(network, seed),
            covariance: network.correlation_model().map(|_| network.covariance()),
        }
    }

    /// How often [`Self::run`] ticks.
    pub(crate) fn ticks(&self) -> usize {
        2 * (self.splits.len() + self.halves.len())
    }

    /// `fitted` holds the whole fit's estimates at the stations.
    pub(crate) fn run(
        &self,
        spec: &ModelSpec,
        fitted: &[f64],
        tick: Tick,
    ) -> Result<Losses, Error> {
        let network = self.network;
        let is_weighed =
            |station: usize| self.covariance.is_some() && self.proxies[station] == station;
        let weighed: Vec<bool> = (0..network.count()).map(is_weighed).collect();
        let (left_out, (split, other_years)) = rayon::join(
            || left_out::predict(spec, network, &self.folds, &weighed),
            || {
                rayon::join(
                    || split::losses(spec, network, &self.splits, tick),
                    || other_years::losses(spec, network.count(), &self.halves, tick),
                )
            },
        );
        let left_out = left_out?;
        let mut shared = vec![f64::NAN; network.count()];
        if let Some(covariance) = &self.covariance {
            let own: Vec<f64> =
                left_out.par_iter().map(|station| station.shared_error(covariance)).collect();
            for (station, &proxy) in self.proxies.iter().enumerate() {
                let scale = (covariance.between(station, station)
                    / covariance.between(proxy, proxy))
                .sqrt();
                shared[station] = own[proxy] * if proxy == station { 1.0 } else { scale };
            }
        }
        let predictions = left_out.into_iter().map(|station| station.prediction).collect();
        Ok(self.losses(fitted, predictions, &shared, split, other_years))
    }

    /// For a map made beforehand, which is taken to share no error with the stations.
    pub(crate) fn run_fixed(&self, map: &[f64]) -> Losses {
        let errors = squared_errors(&self.network.samples.values, map);
        self.losses(
            map,
            map.to_vec(),
            &vec![0.0; map.len()],
            errors,
            other_years::losses_of_fixed(map, &self.halves),
        )
    }

    /// corrected = MPRESS - S_ii + 2 Σ a_ij S_ij, of which `shared` is the sum.
    fn losses(
        &self,
        fitted: &[f64],
        predictions: Vec<f64>,
        shared: &[f64],
        split: Vec<f64>,
        other_years: Vec<f64>,
    ) -> Losses {
        let values = &self.network.samples.values;
        let left_out = squared_errors(values, &predictions);
        let own = |i: usize| {
            self.covariance.as_ref().map_or(f64::NAN, |covariance| covariance.between(i, i))
        };
        let corrected = (0..values.len()).map(|i| left_out[i] - own(i) + 2.0 * shared[i]).collect();
        Losses {
            predictions,
            fitted: squared_errors(values, fitted),
            left_out,
            split,
            corrected,
            other_years,
        }
    }
}
