//! A model's errors: at places, and as rasters.

use geo::Coord;
use skewmap_surface::{ErrorScale, Featureless, KrigingProblem, Miss, Surface, Target, Tile};

use crate::error::{Rule, check_count};
use crate::model::finite;
use crate::{Error, Grid, Model, Raster};

/// What a model says at a place, in the values' own unit.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The estimate.
    pub value: f64,
    /// Its root mean square error; None if no point can be predicted from the others.
    pub std_error: Option<f64>,
}

/// The mean square error on the scale of the fit.
pub(crate) struct StatedError {
    /// For a method that has no variance of its own: that of the points left out.
    overall: f64,
    scale: Option<ErrorScale>,
}

impl StatedError {
    fn of(model: &Model) -> Self {
        if model.kriged.as_ref().is_some_and(|kriged| kriged.has_given_errors) {
            return Self { overall: f64::NAN, scale: None };
        }
        let samples = model.surface.samples();
        let pairs = samples.values.iter().zip(model.surface.left_out());
        let residuals: Vec<f64> = pairs.map(|(value, prediction)| value - prediction).collect();
        let squares = residuals.iter().filter(|own| own.is_finite()).map(|own| own * own);
        let overall = squares.clone().sum::<f64>() / squares.count() as f64;
        let misses: Vec<Miss> = match &model.kriged {
            Some(kriged) => {
                let all = Vec::from_iter(0..samples.count());
                let expected = KrigingProblem::new(samples, &kriged.columns, &kriged.noise)
                    .expected_misses(
                        &kriged.mixture,
                        model.surface.as_ref(),
                        &all,
                        &vec![1.0; all.len()],
                    );
                expected
                    .iter()
                    .zip(residuals)
                    .map(|(expected, found)| expected.with(found))
                    .collect()
            }
            None => residuals
                .iter()
                .map(|&residual| Miss { residual, stated: overall, noise: 0.0 })
                .collect(),
        };
        Self { overall, scale: ErrorScale::fit(samples, &misses) }
    }

    pub(crate) fn on_tile(&self, surface: &dyn Surface, tile: &Tile) -> Vec<f32> {
        let overall = || vec![self.overall as f32; tile.cols * tile.rows];
        let mut errors = surface.fill_variance(tile, &Featureless).unwrap_or_else(overall);
        if let Some(scale) = &self.scale {
            scale.apply(tile, &mut errors);
        }
        errors
    }
}

impl Model {
    /// The estimates at places, with their standard errors; None where there is no estimate.
    ///
    /// The error is kriging's own, or for other methods that of the points when each is left out. It is
    /// raised and lowered where those points show that it should be, unless a variogram's sill is given.
    ///
    /// # Errors
    ///
    /// If a place is not finite or is off the Earth, or the model needs covariates.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{Kriging, Length, Points};
    ///
    /// let places = [(0.0, 0.0), (500.0, 0.0), (0.0, 500.0), (500.0, 500.0)];
    /// let points = Points::projected(places, [1.0, 2.0, 6.0, 3.0], Length::km(1.0))?;
    /// let model = Kriging::new().exponential(3.2, Length::km(1.0), 0.0).fit(&points)?;
    /// // Far from all points the variance is the sill, and that of a mean of four: 3.2 + 0.8.
    /// let estimate = model.estimates([(250.0, 250.0)])?[0].unwrap();
    /// assert!((estimate.value - 3.0).abs() < 1e-9 && (estimate.std_error.unwrap() - 2.0).abs() < 1e-9);
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn estimates(
        &self,
        places: impl IntoIterator<Item = impl Into<Coord>>,
    ) -> Result<Vec<Option<Estimate>>, Error> {
        self.estimates_with(places, &[])
    }

    /// The same with the `covariates` of the places: a list for each, in the order that the points have them.
    ///
    /// # Errors
    ///
    /// If a place or a covariate is not finite, or their counts are wrong.
    pub fn estimates_with(
        &self,
        places: impl IntoIterator<Item = impl Into<Coord>>,
        covariates: &[&[f64]],
    ) -> Result<Vec<Option<Estimate>>, Error> {
        let places: Vec<Coord> = places.into_iter().map(Into::into).collect();
        self.check_covariates(covariates.len())?;
        let mut rows = vec![Vec::new(); places.len()];
        for &values in covariates {
            check_count("values of the covariate", places.len(), values.len())?;
            Rule::FINITE.check_each("covariate", values.iter().copied())?;
            for (row, &value) in rows.iter_mut().zip(values) {
                row.push(value);
            }
        }
        let sites: Vec<Target> = places
            .iter()
            .zip(&rows)
            .map(|(&at, covariates)| Target { at, region: None, covariates })
            .collect();
        let fitted = self.fitted_at(&sites)?;
        let stated = self.stated_error();
        let errors =
            self.surface.variances(&sites).unwrap_or_else(|| vec![stated.overall; sites.len()]);
        let factors =
            stated.scale.as_ref().map_or(vec![1.0; sites.len()], |scale| scale.at(&places));
        let estimate = |site: usize| {
            let std_error =
                finite(self.scale.standard_error(fitted[site], errors[site] * factors[site]));
            Some(Estimate { value: finite(self.scale.to_value(fitted[site]))?, std_error })
        };
        Ok((0..sites.len()).map(estimate).collect())
    }

    /// The standard error of [`Self::estimates`] at each cell's centre.
    ///
    /// # Errors
    ///
    /// As for [`Self::grid`].
    pub fn grid_std_error(&self, grid: &Grid) -> Result<Raster, Error> {
        self.raster_of_errors(grid, |fitted, mse| self.scale.standard_error(fitted, mse))
    }

    /// The chance that the true value at each cell's centre is above `threshold`, if the errors are
    /// normal on the scale of the fit.
    ///
    /// # Errors
    ///
    /// If the threshold is not finite, and as for [`Self::grid`].
    pub fn grid_exceedance(&self, grid: &Grid, threshold: f64) -> Result<Raster, Error> {
        Rule::FINITE.check("threshold", threshold)?;
        self.raster_of_errors(grid, |fitted, mse| self.scale.chance_above(threshold, fitted, mse))
    }

    fn raster_of_errors(
        &self,
        grid: &Grid,
        of: impl Fn(f64, f64) -> f64 + Sync,
    ) -> Result<Raster, Error> {
        let stated = self.stated_error();
        self.raster_of(grid, |surface, tile| {
            let cells =
                surface.fill(tile, &Featureless).into_iter().zip(stated.on_tile(surface, tile));
            cells.map(|(fitted, mse)| of(fitted.into(), mse.into()) as f32).collect()
        })
    }

    pub(crate) fn stated_error(&self) -> &StatedError {
        // No thread may wait on this cell while the pool works for it, so it is filled outside.
        if let Some(stated) = self.stated_error.get() {
            return stated;
        }
        let stated = StatedError::of(self);
        self.stated_error.get_or_init(|| stated)
    }
}
