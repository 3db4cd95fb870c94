//! One trend for all the patches of a large network, weighted as exact kriging weighs it under
//! correlated noise.

use faer::{Col, Mat, Row, RowRef};

use super::{FieldMixture, KrigingProblem};
use crate::{Error, Regression, Samples, Surface, Weights};

/// An even sample of so many stations gives the trend as well as all would.
const MOST_STATIONS: usize = 4_000;
/// The pairs of so many stand for all pairs in the trend's covariance.
const MOST_PAIRED: usize = 500;

pub(super) struct SharedTrend {
    regression: Regression,
    /// The stations that have a say in it.
    sample: Vec<usize>,
    /// β.
    pub(super) coefficients: Col<f64>,
    /// W Λ Wᵀ under each model of the mixture.
    pub(super) covariances: Vec<Mat<f64>>,
}

impl SharedTrend {
    pub(super) fn fit(problem: &KrigingProblem, mixture: &FieldMixture) -> Result<Self, Error> {
        let KrigingProblem { samples, columns, noise, .. } = *problem;
        let own = mixture.mean(|model| model.sill + model.nugget);
        let fit_on = |step: usize| {
            let sample: Vec<usize> = (0..samples.count()).step_by(step).collect();
            let mut weighted = Samples { weights: vec![0.0; samples.count()], ..samples.clone() };
            for &station in &sample {
                weighted.weights[station] = (own + noise.between(station, station)).recip();
            }
            Ok::<_, Error>((Regression::fit(weighted, columns)?, sample))
        };
        // A rare class of a covariate may have no station in the sample.
        let (regression, sample) =
            fit_on(samples.count().div_ceil(MOST_STATIONS)).or_else(|_| fit_on(1))?;

        let estimator = regression.estimator();
        let paired: Vec<usize> =
            sample.iter().copied().step_by(sample.len().div_ceil(MOST_PAIRED)).collect();
        let (paired_samples, paired_noise) = (samples.subset(&paired), noise.among(&paired));
        let of_paired =
            Mat::from_fn(estimator.nrows(), paired.len(), |term, i| estimator[(term, paired[i])]);
        let pairs = |count: usize| (count * (count - 1)) as f64;
        let noises: Vec<f64> =
            sample.iter().map(|&station| noise.between(station, station)).collect();
        let mut covariances = Vec::new();
        for (_, model) in &mixture.0 {
            let mut between = model.field_covariance(&paired_samples) + &paired_noise;
            between.diagonal_mut().column_vector_mut().fill(0.0);
            let mut covariance = &of_paired
                * between
                * of_paired.transpose()
                * (pairs(sample.len()) / pairs(paired.len()));
            for (&station, noise) in sample.iter().zip(&noises) {
                let variance = model.sill + model.nugget + noise;
                covariance +=
                    estimator.col(station) * estimator.col(station).transpose() * variance;
            }
            covariances.push(covariance);
        }
        let coefficients = Col::from_iter(regression.coefficients());
        Ok(Self { regression, sample, coefficients, covariances })
    }

    /// A station's prediction from the others. `kriged` is what they make of its covariates, and last
    /// of its residual.
    pub(super) fn left_out(&self, station: usize, kriged: RowRef<f64>) -> f64 {
        let (covariates, residual) = kriged.split_at_col(kriged.ncols() - 1);
        let Some(unexplained) = self.unexplained(station, covariates) else { return f64::NAN };
        let values = &self.regression.samples().values;
        let own = self.regression.estimator().col(station) * values[station];
        covariates * &self.coefficients + residual[0] + unexplained * (&self.coefficients - own)
    }

    /// Adds the trend's part to a station's `weights` on the others' residuals. They become empty if
    /// the others cannot give the trend.
    pub(super) fn complete(&self, station: usize, weights: &mut Weights) {
        let design = self.regression.design();
        let kriged = Row::from_fn(design.ncols(), |term| {
            weights.iter().map(|&(other, weight)| weight * design[(other, term)]).sum::<f64>()
        });
        let Some(unexplained) = self.unexplained(station, kriged.as_ref()) else {
            return weights.clear();
        };
        let estimator = self.regression.estimator();
        let share = |other: usize| {
            unexplained.iter().zip(estimator.col(other).iter()).map(|(a, b)| a * b).sum()
        };
        let others = self.sample.iter().filter(|&&other| other != station);
        weights.extend(others.map(|&other| (other, share(other))));
    }

    /// The row v for which v W, without the station's own column, are the trend's weights.
    ///
    /// With u = x - Xᵀb, and h the station's leverage, v = u + x (u W eᵢ) / (1 - h).
    fn unexplained(&self, station: usize, kriged: RowRef<f64>) -> Option<Row<f64>> {
        let design = self.regression.design();
        let row = design.row(station) - kriged;
        let own = &row * self.regression.estimator().col(station);
        Some(row + design.row(station) * (own / self.regression.share_of_others(station)?))
    }
}
