//! Ordinary and universal kriging.

use skewmap_surface::{FieldMixture, IndependentNoise, KrigingProblem, check_variogram};

use crate::error::{Error, Rule, check_count};
use crate::model::{Found, Kriged};
use crate::{Length, Model, Points, Variogram, VariogramShape};

/// The most points taken. Above 3,000 they are kriged in overlapping patches.
const LIMIT: usize = 5_000_000;

/// Kriging (Cressie 1993, section 3.4) of a field with a nugget, measured with known errors, about a
/// constant and any covariates.
///
/// It predicts the true value at a new site, so it does not pass through the points unless the nugget
/// and their errors are zero. Unless a variogram is given, it averages over those that the data
/// allow: rough or smooth, round or stretched. The points' weights are not used: their errors take that place.
///
/// # Example
///
/// ```
/// use skewmap_grid::{Kriging, Length, Points};
///
/// let places = [(0.0, 0.0), (500.0, 0.0), (0.0, 500.0)];
/// let points = Points::projected(places, [1.0, 2.0, 6.0], Length::km(1.0))?;
/// let model = Kriging::new().exponential(1.0, Length::km(1.0), 0.0).error_variances([1.0; 3]).fit(&points)?;
/// // Far from all points it gives their mean, 3. At one, field and error count alike.
/// assert!((model.predict((250.0, 250.0))?.unwrap() - 3.0).abs() < 1e-9);
/// assert!((model.predict((0.0, 0.0))?.unwrap() - 2.0).abs() < 1e-9);
/// # Ok::<(), skewmap_grid::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Kriging {
    variogram: Option<Variogram>,
    error_variances: Option<Vec<f64>>,
    averaged: Vec<(f64, Variogram)>,
}

impl Kriging {
    /// With its covariance left to the data, and no known errors.
    pub fn new() -> Self {
        Self::default()
    }

    /// Values at a distance h have the covariance `sill` × exp(-h / `range`), and each has the
    /// variance `sill` + `nugget`.
    pub fn exponential(self, sill: f64, range: Length, nugget: f64) -> Self {
        let mut variogram = Variogram::default();
        variogram.shape = Some(VariogramShape::Exponential);
        variogram.sill = Some(sill);
        variogram.range_km = Some(range.0);
        variogram.nugget = Some(nugget);
        variogram.ratio = Some(1.0);
        self.variogram(variogram)
    }

    /// Kriges by one variogram, whose missing parts are estimated.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{Kriging, Length, Points, Variogram, VariogramShape};
    ///
    /// let places = [(0.0, 0.0), (9.0, 1.0), (2.0, 8.0), (7.0, 7.0), (4.0, 3.0)];
    /// let points = Points::projected(places, [1.0, 2.0, 6.0, 5.0, 3.0], Length::km(1.0))?;
    /// let mut variogram = Variogram::default();
    /// variogram.shape = Some(VariogramShape::Spherical);
    /// variogram.nugget = Some(0.0);
    /// let model = Kriging::new().variogram(variogram).fit(&points)?;
    /// assert!(model.variogram().unwrap().to_string().starts_with("spherical,nugget=0,sill="));
    /// assert!((model.predict((2.0, 8.0))?.unwrap() - 6.0).abs() < 1e-9);
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn variogram(self, variogram: Variogram) -> Self {
        Self { variogram: Some(variogram), ..self }
    }

    /// Skips the search, and averages over the [variograms](Model::variograms) that it found before.
    /// With the same points and choices, that gives the same model.
    pub fn averaging(self, variograms: impl IntoIterator<Item = (f64, Variogram)>) -> Self {
        Self { averaged: Vec::from_iter(variograms), ..self }
    }

    /// The variance of each point's error of measurement. The errors are independent.
    pub fn error_variances(self, variances: impl IntoIterator<Item = f64>) -> Self {
        Self { error_variances: Some(Vec::from_iter(variances)), ..self }
    }

    /// Solves the kriging equations.
    ///
    /// # Errors
    ///
    /// If the variogram is not valid, a variance is negative, points without any error share a place,
    /// there are under 3 or over 5 million, or there are barriers.
    pub fn fit(&self, points: &Points) -> Result<Model, Error> {
        points.refuse_barriers("kriging")?;
        let samples = points.to_fit();
        let count = samples.count();
        if count > LIMIT {
            return Err(Error::TooManyPoints { limit: LIMIT, found: count });
        }
        if let Some(variogram) = &self.variogram {
            check(variogram)?;
        }
        let noise =
            IndependentNoise(self.error_variances.clone().unwrap_or_else(|| vec![0.0; count]));
        check_count("error variances", count, noise.0.len())?;
        Rule::NOT_NEGATIVE.check_each("error variance", noise.0.iter().copied())?;
        let columns = points.covariate_columns();
        let problem = KrigingProblem::new(&samples, &columns, &noise);
        let mut variograms = self.averaged.clone();
        if variograms.is_empty() {
            let found = problem.estimate(self.variogram).map_err(Error::of_fit)?;
            variograms.extend(
                found.0.iter().map(|(probability, model)| (*probability, model.variogram())),
            );
        } else {
            for (probability, variogram) in &variograms {
                Rule { least: 1e-30, most: 1.0, text: "above 0, and at most 1" }
                    .check("probability", *probability)?;
                check(variogram)?;
            }
        }
        // A first fit goes by way of its variograms too, so that a second rounds as it did.
        let mixture =
            FieldMixture::of_variograms(&samples, &variograms).ok_or(Error::PartialVariogram)?;
        let (surface, coefficients) = problem.fit(&mixture).map_err(Error::of_fit)?;
        let has_given_errors = self.variogram.is_some_and(|variogram| variogram.sill.is_some());
        let kriged = Kriged { variograms, coefficients, mixture, columns, noise, has_given_errors };
        Ok(Model::new(surface, points).with(Found::Field(kriged)))
    }
}

fn check(variogram: &Variogram) -> Result<(), Error> {
    check_variogram(variogram).map_err(|fault| Error::Parameter {
        what: fault.what,
        value: fault.value,
        rule: fault.rule,
    })
}
