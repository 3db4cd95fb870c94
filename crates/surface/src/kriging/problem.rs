//! Stations to be kriged: the one way to estimate and fit their field, whatever their number.

use faer::Mat;

use super::estimate::estimate;
use super::single::check_size;
use super::{FieldMixture, Kriging, KrigingAverage, PatchedKriging, Variogram};
use crate::regression::Trend;
use crate::{Error, Samples, Surface};

/// The covariance of the errors that the stations were measured with.
pub trait Noise: Sync {
    /// Of two stations.
    fn between(&self, i: usize, j: usize) -> f64;

    /// Whether no two stations share any.
    fn is_independent(&self) -> bool;

    /// Of a few; positive definite.
    fn among(&self, stations: &[usize]) -> Mat<f64>;
}

/// Errors of these variances, which share nothing.
pub struct IndependentNoise(pub Vec<f64>);

impl Noise for IndependentNoise {
    fn between(&self, i: usize, j: usize) -> f64 {
        if i == j { self.0[i] } else { 0.0 }
    }

    fn is_independent(&self) -> bool {
        true
    }

    fn among(&self, stations: &[usize]) -> Mat<f64> {
        let mut matrix = Mat::zeros(stations.len(), stations.len());
        for (i, &station) in stations.iter().enumerate() {
            matrix[(i, i)] = self.0[station];
        }
        matrix
    }
}

/// Takes the steps that are done, and the steps in all.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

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
    /// Told now and then how many steps of a long stage are done, and how many there are.
    pub progress: Progress<'a>,
}

impl<'a> KrigingProblem<'a> {
    /// In patches if the stations are too many for one matrix.
    pub fn new(samples: &'a Samples, columns: &'a [usize], noise: &'a dyn Noise) -> Self {
        Self {
            samples,
            columns,
            noise,
            is_large: samples.count() > Kriging::LIMIT,
            progress: &|_, _| (),
        }
    }

    /// The models that may explain the stations. A `given` variogram is completed into one model.
    pub fn estimate(&self, given: Option<Variogram>) -> Result<FieldMixture, Error> {
        if !self.is_large {
            check_size(self.samples, &Trend(self.columns.to_vec()))?;
        }
        estimate(self, given)
    }

    /// The surface; and the trend's constant, then a coefficient for each covariate.
    pub fn fit(&self, mixture: &FieldMixture) -> Result<(Box<dyn Surface>, Vec<f64>), Error> {
        let Self { samples, columns, noise, .. } = *self;
        if self.is_large {
            let kriging = PatchedKriging::fit(self, mixture)?;
            let trend = kriging.coefficients();
            return Ok((Box::new(kriging), trend));
        }
        let noise = noise.among(&Vec::from_iter(0..samples.count()));
        let kriging = KrigingAverage::fit(samples, columns, noise.as_ref(), mixture)?;
        let trend = kriging.coefficients();
        Ok((Box::new(kriging), trend))
    }
}
