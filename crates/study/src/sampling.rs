//! S: the covariance of the sampling errors of the stations' skews.

use faer::{Mat, MatRef};
use rayon::prelude::*;
use skewmap_surface::Noise;

use crate::covariance::SkewCorrelation;

/// In a large network, sums over all pairs are estimated from the pairs among so many stations.
const SAMPLED: usize = 1_200;

/// A whole matrix for a small network; for a large one, each entry as it is asked for.
pub(crate) struct SamplingCovariance<'a> {
    deviations: Vec<f64>,
    correlation: Entries<'a>,
}

/// Where the errors' correlations come from.
pub(crate) enum Entries<'a> {
    Independent,
    Held(&'a Mat<f64>),
    Computed(SkewCorrelation<'a>),
}

impl<'a> SamplingCovariance<'a> {
    /// For errors of these variances.
    pub(crate) fn new(correlation: Entries<'a>, variances: &[f64]) -> Self {
        Self { deviations: variances.iter().map(|variance| variance.sqrt()).collect(), correlation }
    }

    /// A (S + `nugget` I) Aᵀ, for a few rows of weights A on the stations.
    pub(crate) fn of_sums(&self, weights: MatRef<f64>, nugget: f64) -> Mat<f64> {
        let (count, rows) = (self.deviations.len(), weights.nrows());
        let own =
            Mat::from_fn(rows, count, |row, i| weights[(row, i)] * (self.between(i, i) + nugget));
        let step = match self.correlation {
            Entries::Independent => return own * weights.transpose(),
            Entries::Held(_) => 1,
            Entries::Computed(_) => count.div_ceil(SAMPLED),
        };
        let sample: Vec<usize> = (0..count).step_by(step).collect();
        let with_earlier = |&i: &usize| {
            let mut sums = vec![0.0; rows];
            for &j in sample.iter().take_while(|&&j| j < i) {
                let covariance = self.between(i, j);
                for (row, sum) in sums.iter_mut().enumerate() {
                    *sum += covariance * weights[(row, j)];
                }
            }
            sums
        };
        let sums: Vec<Vec<f64>> = sample.par_iter().map(with_earlier).collect();
        let half = Mat::from_fn(rows, rows, |a, b| {
            sample.iter().zip(&sums).map(|(&i, sums)| weights[(a, i)] * sums[b]).sum::<f64>()
        });
        let pairs = |stations: usize| (stations * (stations - 1)) as f64;
        own * weights.transpose()
            + (&half + half.transpose()) * (pairs(count) / pairs(sample.len()))
    }
}

impl Noise for SamplingCovariance<'_> {
    fn between(&self, i: usize, j: usize) -> f64 {
        let correlation = match &self.correlation {
            Entries::Independent => f64::from(u8::from(i == j)),
            Entries::Held(matrix) => matrix[(i, j)],
            Entries::Computed(correlation) => correlation.between(i, j),
        };
        correlation * self.deviations[i] * self.deviations[j]
    }

    fn is_independent(&self) -> bool {
        matches!(self.correlation, Entries::Independent)
    }

    fn among(&self, stations: &[usize]) -> Mat<f64> {
        let size = stations.len();
        let mut matrix = match &self.correlation {
            Entries::Independent => Mat::identity(size, size),
            Entries::Held(all) => Mat::from_fn(size, size, |i, j| all[(stations[i], stations[j])]),
            Entries::Computed(correlation) => correlation.among(stations),
        };
        let deviations: Vec<f64> =
            stations.iter().map(|&station| self.deviations[station]).collect();
        for (column, own) in deviations.iter().enumerate() {
            for (entry, other) in matrix.col_as_slice_mut(column).iter_mut().zip(&deviations) {
                *entry = *entry * other * own;
            }
        }
        matrix
    }
}
