//! Measures a recipe's error on stations, and years, that it has not seen.

mod folds;
mod left_out;
mod other_years;
mod split;

use serde::Serialize;

use crate::{Error, Network, Recipe, mean};

/// The mean of the squared differences, over the stations that have a prediction; NaN if none has.
pub fn mean_square_error(values: &[f64], predictions: &[f64]) -> f64 {
    mean(squared_errors(values, predictions).into_iter().filter(|error| error.is_finite()))
}

fn squared_errors(values: &[f64], predictions: &[f64]) -> Vec<f64> {
    values.iter().zip(predictions).map(|(value, prediction)| (value - prediction).powi(2)).collect()
}

/// The same partitions of stations and of years, for every candidate.
pub(crate) struct Trials<'a> {
    network: &'a Network,
    folds: Vec<usize>,
    splits: Vec<Vec<usize>>,
    halves: Vec<[other_years::Half; 2]>,
    covariance: Option<faer::Mat<f64>>,
}

/// Each station's squared error by each measure; NaN where it has none.
#[derive(Debug, Clone)]
pub(crate) struct Losses {
    pub(crate) predictions: Vec<f64>,
    pub(crate) fitted: Vec<f64>,
    pub(crate) left_out: Vec<f64>,
    pub(crate) split: Vec<f64>,
    pub(crate) corrected: Vec<f64>,
    pub(crate) other_years: Vec<f64>,
}

/// Mean square errors over some stations; None for a measure that the data do not allow.
#[derive(Debug, Clone, Serialize)]
pub struct RegionErrors {
    /// The stations that have a prediction when left out.
    pub stations: usize,
    /// Of the fit at its own stations.
    pub mse_fitted: Option<f64>,
    /// Of each station predicted from the others.
    pub mpress: Option<f64>,
    /// Of half the stations predicted from the other half.
    pub mse_split: Option<f64>,
    /// MPRESS without the sampling noise, shared or not: the error against the true skew.
    pub mse_corrected: Option<f64>,
    /// Of half of each record, predicted from the other stations' other years.
    pub mse_other_years: Option<f64>,
}

impl<'a> Trials<'a> {
    pub(crate) fn new(network: &'a Network, seed: u64) -> Self {
        let order = folds::spatial_order(&network.samples);
        let deal = |hands, stream| folds::deal(&order, hands, seed, stream);
        Self {
            network,
            folds: deal(left_out::FOLDS, 0),
            splits: (1..=split::REPEATS).map(|stream| deal(2, stream)).collect(),
            halves: other_years::halves(network, seed),
            covariance: network.correlation_model().map(|_| network.covariance()),
        }
    }

    /// `fitted` holds the whole fit's estimates at the stations.
    pub(crate) fn run(&self, recipe: &Recipe, fitted: &[f64]) -> Result<Losses, Error> {
        let network = self.network;
        let (left_out, (split, other_years)) = rayon::join(
            || left_out::predict(recipe, network, &self.folds, self.covariance.is_some()),
            || {
                rayon::join(
                    || split::losses(recipe, network, &self.splits),
                    || other_years::losses(recipe, network.count(), &self.halves),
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

impl Losses {
    pub(crate) fn over(&self, stations: &[usize]) -> RegionErrors {
        let known = |losses: &[f64]| {
            stations
                .iter()
                .map(|&station| losses[station])
                .filter(|loss| loss.is_finite())
                .collect::<Vec<_>>()
        };
        let average = |losses: &[f64]| Some(mean(known(losses))).filter(|mean| mean.is_finite());
        RegionErrors {
            stations: known(&self.left_out).len(),
            mse_fitted: average(&self.fitted),
            mpress: average(&self.left_out),
            mse_split: average(&self.split),
            mse_corrected: average(&self.corrected),
            mse_other_years: average(&self.other_years),
        }
    }
}

/// Each station's mean over the trials in which it has a loss.
fn average_by_station(count: usize, losses: impl IntoIterator<Item = (usize, f64)>) -> Vec<f64> {
    let mut sums = vec![(0.0, 0.0); count];
    for (station, loss) in losses.into_iter().filter(|(_, loss)| loss.is_finite()) {
        sums[station] = (sums[station].0 + loss, sums[station].1 + 1.0);
    }
    sums.into_iter().map(|(sum, trials)| sum / trials).collect()
}
