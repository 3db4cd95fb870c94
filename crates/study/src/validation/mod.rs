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

use crate::statistics::squared_errors;
use crate::{Error, ModelSpec, Network};

/// The same partitions of stations and of years, for every candidate.
pub(crate) struct Trials<'a> {
    network: &'a Network,
    folds: Vec<usize>,
    splits: Vec<Vec<usize>>,
    halves: Vec<[other_years::Half; 2]>,
    covariance: Option<faer::Mat<f64>>,
}

impl<'a> Trials<'a> {
    pub(crate) fn new(network: &'a Network, seed: u64) -> Self {
        let order = folds::spatial_order(&network.samples);
        let deal = |hands, stream| folds::deal(&order, hands, seed, stream);
        Self {
            network,
            // These folds shape the predictions that are delivered, which must not follow the seed.
            folds: folds::deal(&order, left_out::FOLDS, 1, 0),
            splits: (1..=split::REPEATS).map(|stream| deal(2, stream)).collect(),
            halves: other_years::halves(network, seed),
            covariance: network.correlation_model().map(|_| network.covariance()),
        }
    }

    /// `fitted` holds the whole fit's estimates at the stations.
    pub(crate) fn run(&self, spec: &ModelSpec, fitted: &[f64]) -> Result<Losses, Error> {
        let network = self.network;
        let (left_out, (split, other_years)) = rayon::join(
            || left_out::predict(spec, network, &self.folds, self.covariance.is_some()),
            || {
                rayon::join(
                    || split::losses(spec, network, &self.splits),
                    || other_years::losses(spec, network.count(), &self.halves),
                )
            },
        );
        let (predictions, shared): (Vec<f64>, Vec<f64>) = left_out?
            .into_iter()
            .map(|station| {
                let covariance = |matrix| station.shared_error(matrix);
                (station.prediction, self.covariance.as_ref().map_or(f64::NAN, covariance))
            })
            .unzip();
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
        let own =
            |i: usize| self.covariance.as_ref().map_or(f64::NAN, |covariance| covariance[(i, i)]);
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
