//! Kriging under one model of the field.

use faer::{Col, ColRef, Mat, MatRef};

use super::field::{FieldModel, FieldSum, total_covariance};
use crate::dense::{Cholesky, InverseFactor};
use crate::regression::Trend;
use crate::{Error, Samples, Target, Terrain, Tile};

/// Universal kriging (Cressie 1993, section 3.4) of observations y = trend + field + nugget +
/// noise, whose covariance is Λ. It predicts trend + field: the true value at a new site. The
/// stations' weights are not used; the noise takes their place.
///
/// The trend's coefficients are β = W y, with W = (XᵀΩX)⁻¹XᵀΩ. Under independent noise Ω = Λ⁻¹. Under
/// correlated noise those weights are unstable, so Ω is the inverse of Λ's diagonal, as in USGS's
/// regional skew studies.
#[derive(Clone)]
pub struct Kriging {
    pub(super) samples: Samples,
    pub(super) trend: Trend,
    /// L⁻¹, of Λ = L Lᵀ.
    pub(super) inverse: InverseFactor,
    /// The diagonal of Q = Λ⁻¹.
    pub(super) precisions: Vec<f64>,
    /// Each station's nugget and noise, unless the noise is correlated.
    pub(super) own_variances: Option<Vec<f64>>,
    /// X.
    pub(super) design: Mat<f64>,
    /// L⁻¹X.
    pub(super) whitened_design: Mat<f64>,
    /// QX.
    pub(super) solved_design: Mat<f64>,
    /// ΩX.
    pub(super) weighted_design: Mat<f64>,
    /// Ω's diagonal, unless Ω = Λ⁻¹.
    pub(super) trend_weights: Option<Vec<f64>>,
    /// W.
    pub(super) estimator: Mat<f64>,
    pub(super) coefficients: Col<f64>,
    /// W Λ Wᵀ.
    pub(super) coefficient_covariance: Mat<f64>,
    /// Each station's charge is its entry of Λ⁻¹(y - Xβ).
    pub(super) field: FieldSum,
}

pub(super) fn check_size(samples: &Samples, trend: &Trend) -> Result<(), Error> {
    let method = "kriging";
    let found = samples.count();
    let needed = trend.terms() + 2;
    if found > Kriging::LIMIT {
        Err(Error::TooManyStations { method, limit: Kriging::LIMIT, found })
    } else if found < needed {
        Err(Error::TooFewStations { method, needed, found })
    } else {
        Ok(())
    }
}

impl Kriging {
    /// The most stations taken; the time grows as their cube.
    pub const LIMIT: usize = 3_000;

    /// Kriges about a constant and the covariates numbered in `columns`. `noise` is the covariance
    /// of the stations' errors.
    pub fn fit(
        samples: Samples,
        columns: &[usize],
        noise: MatRef<f64>,
        model: FieldModel,
    ) -> Result<Self, Error> {
        Self::fit_about(None, samples, columns, noise, model)
    }

    /// With `shared` coefficients and their covariance, the stations have no say in the trend, and
    /// the weights of one that is left out are on the residuals alone.
    pub(super) fn fit_about(
        shared: Option<(&Col<f64>, &Mat<f64>)>,
        samples: Samples,
        columns: &[usize],
        noise: MatRef<f64>,
        model: FieldModel,
    ) -> Result<Self, Error> {
        let trend = Trend(columns.to_vec());
        let count = samples.count();
        check_size(&samples, &trend)?;
        let total = total_covariance(model.lower_covariance(&samples), model.nugget, noise);
        let factor = Cholesky::new(total).ok_or(Error::SingularCovariance)?;
        let design = trend.design(&samples);
        let whitened_design = factor.whiten(design.clone());
        let solved_design = factor.unwhiten(whitened_design.clone());

        let own_variances: Vec<f64> = (0..count).map(|i| model.nugget + noise[(i, i)]).collect();
        let is_correlated = (0..count).any(|j| (j + 1..count).any(|i| noise[(i, j)] != 0.0));
        let trend_weights: Option<Vec<f64>> = (is_correlated || shared.is_some())
            .then(|| own_variances.iter().map(|own| (model.sill + own).recip()).collect());
        let weighted_design = match &trend_weights {
            Some(weights) => {
                Mat::from_fn(count, trend.terms(), |i, term| weights[i] * design[(i, term)])
            }
            None => solved_design.clone(),
        };
        let values = ColRef::from_slice(&samples.values);
        let (estimator, coefficients, coefficient_covariance);
        if let Some((given, covariance)) = shared {
            estimator = Mat::zeros(trend.terms(), count);
            (coefficients, coefficient_covariance) = (given.clone(), covariance.clone());
        } else {
            let normal = Cholesky::of_independent(design.transpose() * &weighted_design)
                .ok_or(Error::DependentCovariates)?;
            estimator = normal.unwhiten(normal.whiten(weighted_design.transpose().to_owned()));
            coefficients = &estimator * values;
            coefficient_covariance = factor.of_sums(estimator.transpose());
        }
        let charges = factor.solve((values - &design * &coefficients).as_ref());
        let inverse = factor.into_inverse();
        Ok(Self {
            field: FieldSum::new(samples.space, model, &samples.points, charges.iter().copied()),
            coefficient_covariance,
            precisions: inverse.inverse_diagonal(),
            own_variances: (!is_correlated).then_some(own_variances),
            samples,
            trend,
            inverse,
            design,
            whitened_design,
            solved_design,
            weighted_design,
            trend_weights,
            estimator,
            coefficients,
        })
    }

    /// The estimates at some sites.
    pub fn predict_all(&self, sites: &[Target]) -> Vec<f64> {
        let mut values = self.field.at(&Vec::from_iter(sites.iter().map(|site| site.at)));
        for (value, site) in values.iter_mut().zip(sites) {
            *value += self.trend.at(&self.coefficients, site.covariates);
        }
        values
    }

    /// The estimate at each station. Under independent noise that is its value less its own part.
    pub(super) fn fitted(&self) -> Vec<f64> {
        let Some(own) = &self.own_variances else { return self.predict_all(&self.samples.sites()) };
        (0..own.len()).map(|i| self.samples.values[i] - own[i] * self.charge(i)).collect()
    }

    pub(super) fn charge(&self, station: usize) -> f64 {
        self.field.terms[station].charges[0]
    }

    pub(super) fn has_field(&self) -> bool {
        self.field.covariance.model.sill > 0.0
    }

    pub(super) fn predict_on_tile(&self, tile: &Tile, terrain: &dyn Terrain) -> Vec<f64> {
        let mut values = self.trend.on_tile(&self.coefficients, tile, terrain);
        self.field.add_on_tile(tile, 1.0, &mut values);
        values
    }
}
