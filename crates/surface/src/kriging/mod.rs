//! Kriging of true values that are observed with known, correlated errors.

mod estimate;
mod field;
mod simplex;
mod variance;

use std::sync::OnceLock;

use faer::{Col, Mat};
pub use field::FieldModel;
use field::{Covariance, Whitened};
use geo::Coord;

use crate::dense::gram_of_lower;
use crate::far_field::{Source, add_directly, sum_on_tile};
use crate::nodes::Nodes;
use crate::regression::Trend;
use crate::{Error, Samples, Site, Surface, Terrain, Tile, Weights};

/// Universal kriging (Cressie 1993, section 3.4) of observations y = trend + field + nugget +
/// noise. It predicts trend + field: the true value at a new site. The stations' weights are not
/// used; the noise takes their place.
pub struct Kriging {
    samples: Samples,
    trend: Trend,
    noise: Mat<f64>,
    covariance: Covariance,
    fit: Whitened,
    /// Each station's charge is its entry of P y.
    terms: Vec<Source<1>>,
    /// P = Λ⁻¹ - Λ⁻¹X (XᵀΛ⁻¹X)⁻¹ XᵀΛ⁻¹.
    precision: OnceLock<Mat<f64>>,
}

fn check_size(samples: &Samples, trend: &Trend) -> Result<(), Error> {
    let (method, found, needed) = ("kriging", samples.count(), trend.terms() + 2);
    match found {
        _ if found > Kriging::LIMIT => {
            Err(Error::TooManyStations { method, limit: Kriging::LIMIT, found })
        }
        _ if found < needed => Err(Error::TooFewStations { method, needed, found }),
        _ => Ok(()),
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
        noise: Mat<f64>,
        model: FieldModel,
    ) -> Result<Self, Error> {
        let trend = Trend(columns.to_vec());
        check_size(&samples, &trend)?;
        let fit = Whitened::new(&samples, &trend, noise.as_ref(), model)?;
        let charges = fit.factor.unwhiten(fit.residuals.as_mat().to_owned());
        let stations = samples.positions().into_iter().zip(charges.col(0).iter());
        let terms =
            stations.map(|(position, &charge)| Source { position, charges: [charge] }).collect();
        let covariance = Covariance { space: samples.space, model };
        Ok(Self { samples, trend, noise, covariance, fit, terms, precision: OnceLock::new() })
    }

    /// The trend's constant, then a coefficient for each covariate.
    pub fn coefficients(&self) -> Vec<f64> {
        self.fit.coefficients.iter().copied().collect()
    }

    fn trend_at(&self, covariates: &[f64]) -> f64 {
        self.trend.row(covariates).transpose() * &self.fit.coefficients
    }

    fn precision(&self) -> &Mat<f64> {
        // No thread may wait on this cell while the pool works for it, so it is filled outside.
        if let Some(precision) = self.precision.get() {
            return precision;
        }
        let inverse = self.fit.factor.inverse_factor();
        let trend = self.fit.normal.whiten(self.fit.design.transpose() * &inverse);
        let precision = gram_of_lower(inverse.as_ref()) - trend.transpose() * &trend;
        self.precision.get_or_init(|| precision)
    }

    /// The vector u for which a left-out station's prediction is its value less uᵀP y.
    ///
    /// The textbook shortcut predicts the observation, with the noise that it shares with its
    /// neighbours. This predicts the true value, as the map would: with N the station's column of
    /// nugget + noise, its kriging weights are e - P N, and adding a multiple of P e takes its own
    /// weight to zero.
    fn removal(&self, station: usize) -> Option<Col<f64>> {
        let column = self.precision().col(station);
        let mut own = self.noise.col(station).to_owned();
        own[station] += self.covariance.model.nugget;
        let total = own[station] + self.covariance.model.sill;
        let own_weight = 1.0 - column.transpose() * &own;
        own[station] += own_weight / column[station];
        (column[station] * total > 1e-9).then_some(own)
    }
}

impl Surface for Kriging {
    fn samples(&self) -> &Samples {
        &self.samples
    }

    fn predict(&self, site: Site) -> f64 {
        let mut field = [[0.0]];
        add_directly(
            &self.covariance,
            &self.terms,
            &[self.samples.space.position(site.at)],
            &mut field,
        );
        self.trend_at(site.covariates) + field[0][0]
    }

    fn fill(&self, tile: &Tile, terrain: &dyn Terrain) -> Vec<f32> {
        let space = self.samples.space;
        let place = |col, row| space.position(tile.node(col, row));
        let field =
            sum_on_tile(&self.covariance, &self.terms, &Nodes::of_tile(space, tile), &place);
        let estimate = |(at, [field]): (Coord, [f64; 1])| {
            (self.trend_at(&terrain.covariates(at)) + field) as f32
        };
        tile.centres().zip(field).map(estimate).collect()
    }

    fn fill_variance(&self, tile: &Tile, terrain: &dyn Terrain) -> Option<Vec<f32>> {
        Some(self.variances_on_tile(tile, terrain))
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        let Some(removal) = self.removal(station) else { return Weights::new() };
        let weights = self.precision() * removal;
        weights
            .iter()
            .enumerate()
            .filter(|&(i, _)| i != station)
            .map(|(i, weight)| (i, -weight))
            .collect()
    }

    fn left_out(&self) -> Vec<f64> {
        let charges = Col::from_fn(self.terms.len(), |i| self.terms[i].charges[0]);
        let predict = |(station, value): (usize, &f64)| {
            self.removal(station).map_or(f64::NAN, |removal| value - removal.transpose() * &charges)
        };
        self.samples.values.iter().enumerate().map(predict).collect()
    }
}
