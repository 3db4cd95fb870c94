//! Weighted least squares on covariates; without any, the weighted mean.

use faer::{Col, Mat};

use crate::dense::Cholesky;
use crate::{Error, Samples, Surface, Target, Terrain, Tile, Weights};

/// A constant and some of the stations' covariates.
#[derive(Debug, Clone)]
pub(crate) struct Trend(pub(crate) Vec<usize>);

impl Trend {
    pub(crate) fn terms(&self) -> usize {
        self.0.len() + 1
    }

    /// The constant's 1, or a covariate; NaN for one that the site lacks.
    pub(crate) fn term(&self, term: usize, covariates: &[f64]) -> f64 {
        match term {
            0 => 1.0,
            _ => covariates.get(self.0[term - 1]).copied().unwrap_or(f64::NAN),
        }
    }

    pub(crate) fn at(&self, coefficients: &Col<f64>, covariates: &[f64]) -> f64 {
        (0..self.terms()).map(|term| coefficients[term] * self.term(term, covariates)).sum()
    }

    pub(crate) fn on_tile(
        &self,
        coefficients: &Col<f64>,
        tile: &Tile,
        terrain: &dyn Terrain,
    ) -> Vec<f64> {
        if self.0.is_empty() {
            return vec![coefficients[0]; tile.cols * tile.rows];
        }
        tile.centres().map(|at| self.at(coefficients, &terrain.covariates(at))).collect()
    }

    /// A row for each station.
    pub(crate) fn design(&self, samples: &Samples) -> Mat<f64> {
        Mat::from_fn(samples.count(), self.terms(), |station, term| match term {
            0 => 1.0,
            _ => samples.covariates[station][self.0[term - 1]],
        })
    }
}

/// β = (XᵀWX)⁻¹ XᵀW y, with the stations' weights as W. A station of weight zero is predicted but
/// has no say.
pub struct Regression {
    samples: Samples,
    trend: Trend,
    design: Mat<f64>,
    estimator: Mat<f64>,
    coefficients: Col<f64>,
}

impl Regression {
    /// Fits a constant and the covariates numbered in `columns`.
    pub fn fit(samples: Samples, columns: &[usize]) -> Result<Self, Error> {
        let trend = Trend(columns.to_vec());
        let found = samples.weights.iter().filter(|&&weight| weight > 0.0).count();
        if found < trend.terms() {
            return Err(Error::TooFewStations {
                method: "the regression",
                needed: trend.terms(),
                found,
            });
        }
        let design = trend.design(&samples);
        let weighted = Mat::from_fn(trend.terms(), samples.count(), |term, i| {
            design[(i, term)] * samples.weights[i]
        });
        let normal =
            Cholesky::of_independent(&weighted * &design).ok_or(Error::DependentCovariates)?;
        let estimator = normal.unwhiten(normal.whiten(weighted));
        let coefficients = &estimator * faer::ColRef::from_slice(&samples.values);
        Ok(Self { samples, trend, design, estimator, coefficients })
    }

    /// The constant, then a coefficient for each covariate.
    pub fn coefficients(&self) -> Vec<f64> {
        self.coefficients.iter().copied().collect()
    }

    /// X: a row for each station.
    pub fn design(&self) -> &Mat<f64> {
        &self.design
    }

    /// (XᵀWX)⁻¹ XᵀW, which turns the values into the coefficients.
    pub fn estimator(&self) -> &Mat<f64> {
        &self.estimator
    }

    /// The share of a station's own value in its fitted one.
    pub fn leverage(&self, station: usize) -> f64 {
        self.design.row(station) * self.estimator.col(station)
    }

    /// 1 - leverage; None for a station without which the coefficients cannot be found.
    pub(crate) fn share_of_others(&self, station: usize) -> Option<f64> {
        Some(1.0 - self.leverage(station)).filter(|&share| share > 1e-9)
    }
}

impl Surface for Regression {
    fn samples(&self) -> &Samples {
        &self.samples
    }

    fn predict(&self, site: Target) -> f64 {
        self.trend.at(&self.coefficients, site.covariates)
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        let Some(share) = self.share_of_others(station) else { return Weights::new() };
        let hat = self.design.row(station) * &self.estimator;
        hat.iter().enumerate().filter(|&(i, _)| i != station).map(|(i, h)| (i, h / share)).collect()
    }

    fn left_out(&self) -> Vec<f64> {
        let stations = self.samples.values.iter().zip(self.fitted()).enumerate();
        let predict = |(i, (value, fitted)): (usize, (&f64, f64))| {
            self.share_of_others(i).map_or(f64::NAN, |share| value - (value - fitted) / share)
        };
        stations.map(predict).collect()
    }
}
