//! The mean square error that a model states, on the scale of its fit.

use skewmap_surface::{ErrorScale, KrigingProblem, Miss, Surface, Target, Terrain, Tile};

use crate::Model;
use crate::model::Found;
use crate::regression::TrendError;

pub(crate) struct StatedError {
    /// For a method that has no variance of its own: that of the points left out.
    overall: f64,
    /// How a regression's error varies about that.
    trend: Option<TrendError>,
    scale: Option<ErrorScale>,
}

impl StatedError {
    fn of(model: &Model) -> Self {
        let mut stated = Self { overall: f64::NAN, trend: None, scale: None };
        match &model.found {
            Found::Field(kriged) if kriged.has_given_errors => return stated,
            Found::Trend { error, .. } => stated.trend = Some(error.clone()),
            _ => {}
        }
        let samples = model.surface.samples();
        let pairs = samples.values.iter().zip(model.surface.left_out());
        let residuals: Vec<f64> = pairs.map(|(value, prediction)| value - prediction).collect();
        let squares = residuals.iter().filter(|own| own.is_finite()).map(|own| own * own);
        stated.overall = squares.clone().sum::<f64>() / squares.count() as f64;

        let mut misses = Vec::new();
        if let Found::Field(kriged) = &model.found {
            let problem = KrigingProblem::new(samples, &kriged.columns, &kriged.noise);
            let all = Vec::from_iter(0..samples.count());
            let scales = vec![1.0; all.len()];
            let expected =
                problem.expected_misses(&kriged.mixture, model.surface.as_ref(), &all, &scales);
            for (expected, residual) in expected.iter().zip(residuals) {
                misses.push(expected.with(residual));
            }
        } else {
            for (point, residual) in residuals.into_iter().enumerate() {
                let own = stated.given_covariates(samples.site(point).covariates);
                misses.push(Miss { residual, stated: own, noise: 0.0 });
            }
        }
        Self { scale: ErrorScale::fit(samples, &misses), ..stated }
    }

    fn given_covariates(&self, covariates: &[f64]) -> f64 {
        self.trend.as_ref().map_or(self.overall, |trend| trend.at(self.overall, covariates))
    }

    pub(crate) fn at_sites(&self, surface: &dyn Surface, sites: &[Target]) -> Vec<f64> {
        let mut errors = match surface.variances(sites) {
            Some(variances) => variances,
            None => sites.iter().map(|site| self.given_covariates(site.covariates)).collect(),
        };
        if let Some(scale) = &self.scale {
            let factors = scale.at(&Vec::from_iter(sites.iter().map(|site| site.at)));
            for (error, factor) in errors.iter_mut().zip(factors) {
                *error *= factor;
            }
        }
        errors
    }

    pub(crate) fn on_tile(
        &self,
        surface: &dyn Surface,
        tile: &Tile,
        terrain: &dyn Terrain,
    ) -> Vec<f32> {
        let at_cell = |at| self.given_covariates(&terrain.covariates(at)) as f32;
        let mut errors = match surface.fill_variance(tile, terrain) {
            Some(variances) => variances,
            None => tile.centres().map(at_cell).collect(),
        };
        if let Some(scale) = &self.scale {
            scale.apply(tile, &mut errors);
        }
        errors
    }
}

impl Model {
    pub(crate) fn stated_error(&self) -> &StatedError {
        // No thread may wait on this cell while the pool works for it, so it is filled outside.
        if let Some(stated) = self.stated_error.get() {
            return stated;
        }
        let stated = StatedError::of(self);
        self.stated_error.get_or_init(|| stated)
    }
}
