//! Stations to be kriged: the one way to estimate and fit their field, whatever their number.

use faer::Mat;
use rayon::prelude::*;

use super::estimate::estimate;
use super::likelihood::Block;
use super::single::check_size;
use super::{FieldMixture, Kriging, KrigingAverage, PatchedKriging, Variogram};
use crate::dense::Cholesky;
use crate::regression::Trend;
use crate::{Error, Samples, Surface, compact_groups};

/// A large network's parameters are estimated from at most so many blocks, of at most so many stations.
const MOST_BLOCKS: usize = 16;
const BLOCK: usize = 400;

/// The covariance of the errors that the stations were measured with.
pub trait Noise: Sync {
    /// Of two stations.
    fn between(&self, i: usize, j: usize) -> f64;

    /// Of a few; positive definite.
    fn among(&self, stations: &[usize]) -> Mat<f64> {
        Mat::from_fn(stations.len(), stations.len(), |i, j| self.between(stations[i], stations[j]))
    }
}

/// Errors of these variances, which share nothing.
pub struct IndependentNoise(pub Vec<f64>);

impl Noise for IndependentNoise {
    fn between(&self, i: usize, j: usize) -> f64 {
        if i == j { self.0[i] } else { 0.0 }
    }
}

/// Stations with their trend and their errors.
#[derive(Clone, Copy)]
pub struct KrigingProblem<'a> {
    /// Their weights are not used.
    pub samples: &'a Samples,
    /// The covariates of the trend, beside its constant.
    pub columns: &'a [usize],
    /// Their errors.
    pub noise: &'a dyn Noise,
    /// Whether they are worked on in patches, with no matrix over all of them.
    pub is_large: bool,
}

impl<'a> KrigingProblem<'a> {
    /// In patches if the stations are too many for one matrix.
    pub fn new(samples: &'a Samples, columns: &'a [usize], noise: &'a dyn Noise) -> Self {
        Self { samples, columns, noise, is_large: samples.count() > Kriging::LIMIT }
    }

    /// The models that may explain the stations. A `given` variogram is completed into one model.
    pub fn estimate(&self, given: Option<Variogram>) -> Result<FieldMixture, Error> {
        let count = self.samples.count();
        let trend = Trend(self.columns.to_vec());
        if !self.is_large {
            check_size(self.samples, &trend)?;
        }
        let mut groups = sampled_blocks(self.samples, self.is_large);
        // In a dense network each compact block is too small to see a wide pattern, so one more is
        // spread over all of it.
        if self.is_large && count > MOST_BLOCKS * BLOCK {
            groups.push((0..count).step_by(count.div_ceil(BLOCK)).collect());
        }
        let block = |stations: &Vec<usize>| {
            let samples = self.samples.subset(stations);
            let mut design = trend.design(&samples);
            // A covariate may be constant within one block of many.
            if self.is_large && Cholesky::of_independent(design.transpose() * &design).is_none() {
                design = Trend(Vec::new()).design(&samples);
            }
            Block { samples, design, noise: self.noise.among(stations) }
        };
        estimate(self.samples, groups.par_iter().map(block).collect(), given)
    }

    /// The surface; and the trend's constant, then a coefficient for each covariate.
    pub fn fit(&self, mixture: &FieldMixture) -> Result<(Box<dyn Surface>, Vec<f64>), Error> {
        let Self { samples, columns, noise, .. } = *self;
        if self.is_large {
            let among = |stations: &[usize]| noise.among(stations);
            let kriging = PatchedKriging::fit(samples.clone(), columns, &among, mixture)?;
            let trend = kriging.coefficients();
            return Ok((Box::new(kriging), trend));
        }
        let noise = noise.among(&Vec::from_iter(0..samples.count()));
        let kriging = KrigingAverage::fit(samples, columns, noise.as_ref(), mixture)?;
        let trend = kriging.coefficients();
        Ok((Box::new(kriging), trend))
    }
}

/// Compact groups of stations that are each few enough for a matrix; all stations, unless `is_large`.
pub fn sampled_blocks(samples: &Samples, is_large: bool) -> Vec<Vec<usize>> {
    if !is_large {
        return vec![Vec::from_iter(0..samples.count())];
    }
    let all = compact_groups(samples, BLOCK);
    let step = all.len().div_ceil(MOST_BLOCKS);
    // The groups come from halving, so an even step would always take the same corner.
    let pick = |(number, run): (usize, &[Vec<usize>])| run[number % run.len()].clone();
    all.chunks(step).enumerate().map(pick).collect()
}
