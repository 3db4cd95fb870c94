//! A fitted method, and what can be asked of it.

use std::fmt;
use std::sync::OnceLock;

use geo::Coord;
use skewmap_surface::{FieldMixture, IndependentNoise, Surface, Target, ValueScale};

use crate::error::{Rule, check_count};
use crate::points::coordinate_rules;
use crate::reach::Reach;
use crate::regression::TrendError;
use crate::stated_error::StatedError;
use crate::{Error, Points, Variogram};

/// A method fitted to points.
pub struct Model {
    pub(crate) surface: Box<dyn Surface>,
    pub(crate) scale: ValueScale,
    pub(crate) found: Found,
    pub(crate) reach: Reach,
    /// Worked out when it is first asked for.
    pub(crate) stated_error: OnceLock<StatedError>,
}

/// What a fit found beside its surface.
pub(crate) enum Found {
    Nothing,
    Lambda(f64),
    Trend { coefficients: Vec<f64>, error: TrendError },
    Field(Kriged),
}

/// What kriging's errors follow from.
pub(crate) struct Kriged {
    pub(crate) variograms: Vec<(f64, Variogram)>,
    pub(crate) coefficients: Vec<f64>,
    pub(crate) mixture: FieldMixture,
    pub(crate) columns: Vec<usize>,
    pub(crate) noise: IndependentNoise,
    /// Whether the sill is the user's, and so stands everywhere.
    pub(crate) has_given_errors: bool,
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Model")
            .field("points", &self.surface.samples().count())
            .finish_non_exhaustive()
    }
}

impl Model {
    pub(crate) fn new(surface: Box<dyn Surface>, points: &Points) -> Self {
        Self {
            surface,
            scale: points.scale.for_values(points.values()),
            found: Found::Nothing,
            reach: Reach::default(),
            stated_error: OnceLock::new(),
        }
    }

    pub(crate) fn with(self, found: Found) -> Self {
        Self { found, ..self }
    }

    /// Kriging's variogram: the one that was fitted, or the most probable of those that are averaged.
    pub fn variogram(&self) -> Option<Variogram> {
        self.variograms().iter().max_by(|a, b| a.0.total_cmp(&b.0)).map(|&(_, variogram)| variogram)
    }

    /// All that kriging averages over, each after its probability; none for other methods. With
    /// [`Kriging::averaging`](crate::Kriging::averaging) they give this model again.
    pub fn variograms(&self) -> &[(f64, Variogram)] {
        match &self.found {
            Found::Field(kriged) => &kriged.variograms,
            _ => &[],
        }
    }

    /// The spline's λ: the one that was given, or else the one that was chosen.
    pub fn lambda(&self) -> Option<f64> {
        match self.found {
            Found::Lambda(lambda) => Some(lambda),
            _ => None,
        }
    }

    /// The constant of a regression or of kriging's trend, and then a coefficient for each covariate.
    /// Other methods have none.
    pub fn coefficients(&self) -> &[f64] {
        match &self.found {
            Found::Trend { coefficients, .. } | Found::Field(Kriged { coefficients, .. }) => {
                coefficients
            }
            _ => &[],
        }
    }

    /// The estimate at a place; None where there is none, as beyond a search radius.
    ///
    /// # Errors
    ///
    /// If the place is not finite, or is off the Earth.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{InverseDistance, Length, Points};
    ///
    /// let points = Points::geographic([(7.0, 46.0)], [0.25])?;
    /// let model = InverseDistance::new().radius(Length::km(50.0)).fit(&points)?;
    /// assert_eq!(model.predict((7.1, 46.1))?, Some(0.25));
    /// assert_eq!(model.predict((9.0, 46.0))?, None);
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn predict(&self, at: impl Into<Coord>) -> Result<Option<f64>, Error> {
        Ok(self.predict_many([at])?[0])
    }

    /// The estimates at many places, on all threads.
    ///
    /// # Errors
    ///
    /// As for [`Self::predict`].
    pub fn predict_many(
        &self,
        places: impl IntoIterator<Item = impl Into<Coord>>,
    ) -> Result<Vec<Option<f64>>, Error> {
        self.predict_with(places, &[])
    }

    /// The same with the `covariates` of the places: a list for each, in the order that the points have them.
    ///
    /// # Errors
    ///
    /// If a place or a covariate is not finite, or their counts are wrong.
    pub fn predict_with(
        &self,
        places: impl IntoIterator<Item = impl Into<Coord>>,
        covariates: &[&[f64]],
    ) -> Result<Vec<Option<f64>>, Error> {
        let mut rows = Vec::new();
        let fitted = self.fitted_at(&self.sites(places, covariates, &mut rows)?)?;
        Ok(fitted.into_iter().map(|own| finite(self.scale.to_value(own))).collect())
    }

    /// Predicts each point from the others, with the parameters of the whole fit.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{InverseDistance, Length, Points};
    ///
    /// let places = [(0.0, 0.0), (1.0, 0.0), (3.0, 0.0)];
    /// let points = Points::projected(places, [1.0, 2.0, 4.0], Length::km(1.0))?;
    /// let left_out = InverseDistance::new().neighbours(1).fit(&points)?.leave_one_out();
    /// assert_eq!(left_out.predictions(), [Some(2.0), Some(1.0), Some(2.0)]);
    /// assert_eq!(left_out.mean_square_error(), Some(2.0));
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn leave_one_out(&self) -> LeaveOneOut {
        let in_own_unit = |fitted: f64| finite(self.scale.to_value(fitted));
        let predictions: Vec<Option<f64>> =
            self.surface.left_out().into_iter().map(in_own_unit).collect();
        let mut squares = 0.0;
        let mut count = 0.0;
        for (prediction, &value) in predictions.iter().zip(&self.surface.samples().values) {
            if let Some(prediction) = prediction {
                squares += (self.scale.to_value(value) - prediction).powi(2);
                count += 1.0;
            }
        }
        LeaveOneOut { predictions, mean_square_error: finite(squares / count) }
    }

    /// The places, checked. `rows` comes to hold the covariates of one after another.
    pub(crate) fn sites<'a>(
        &self,
        places: impl IntoIterator<Item = impl Into<Coord>>,
        covariates: &[&[f64]],
        rows: &'a mut Vec<f64>,
    ) -> Result<Vec<Target<'a>>, Error> {
        self.check_covariates(covariates.len())?;
        let mut sites: Vec<Target> = places.into_iter().map(|at| Target::at(at.into())).collect();
        for site in &sites {
            self.check_place(site.at)?;
        }
        if covariates.is_empty() {
            return Ok(sites);
        }
        for &values in covariates {
            check_count("values of the covariate", sites.len(), values.len())?;
            Rule::FINITE.check_each("covariate", values.iter().copied())?;
        }
        for site in 0..sites.len() {
            rows.extend(covariates.iter().map(|values| values[site]));
        }
        for (site, row) in sites.iter_mut().zip(rows.chunks(covariates.len())) {
            site.covariates = row;
        }
        Ok(sites)
    }

    /// The estimates on the scale of the fit.
    pub(crate) fn fitted_at(&self, sites: &[Target]) -> Result<Vec<f64>, Error> {
        let wider = self.reach.to_sites(self.surface.as_ref(), sites)?;
        Ok(wider.as_ref().unwrap_or(&self.surface).predict_all(sites))
    }

    /// A method without a trend passes over any that are given.
    pub(crate) fn check_covariates(&self, found: usize) -> Result<(), Error> {
        let needed = self.coefficients().len().checked_sub(1).unwrap_or(found);
        if needed == found { Ok(()) } else { Err(Error::Covariates { needed, found }) }
    }

    pub(crate) fn check_place(&self, at: Coord) -> Result<(), Error> {
        for ((name, rule), value) in
            coordinate_rules(self.surface.samples().space).into_iter().zip([at.x, at.y])
        {
            rule.check(name, value)?;
        }
        Ok(())
    }
}

pub(crate) fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// Each point predicted from the others; see [`Model::leave_one_out`].
#[derive(Debug, Clone, PartialEq)]
pub struct LeaveOneOut {
    predictions: Vec<Option<f64>>,
    mean_square_error: Option<f64>,
}

impl LeaveOneOut {
    /// In the order of the points; None for one that the others cannot predict.
    pub fn predictions(&self) -> &[Option<f64>] {
        &self.predictions
    }

    /// Unweighted, over the points that have a prediction; None if none has.
    pub fn mean_square_error(&self) -> Option<f64> {
        self.mean_square_error
    }
}
