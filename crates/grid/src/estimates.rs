//! A model's estimates at places, with their errors.

use geo::Coord;

use crate::model::finite;
use crate::{Error, Model};

/// What a model says at a place, in the values' own unit.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The estimate.
    pub value: f64,
    /// Its root mean square error; None if no point can be predicted from the others.
    pub std_error: Option<f64>,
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
        let mut rows = Vec::new();
        let sites = self.sites(places, covariates, &mut rows)?;
        let fitted = self.fitted_at(&sites)?;
        let errors = self.stated_error().at_sites(self.surface.as_ref(), &sites);
        let estimate = |site: usize| {
            let std_error = finite(self.scale.standard_error(fitted[site], errors[site]));
            Some(Estimate { value: finite(self.scale.to_value(fitted[site]))?, std_error })
        };
        Ok((0..sites.len()).map(estimate).collect())
    }
}
