//! Ordinary kriging.

use faer::Mat;
use skewmap_surface::{FieldMixture, FieldModel, KrigingAverage};

use crate::error::{Error, Rule};
use crate::{Length, Model, Points};

/// Ordinary kriging (Cressie 1993, section 3.2) of a field with a nugget, measured with known errors.
///
/// It predicts the true value at a new site, so it does not pass through the points unless the nugget
/// and their errors are zero. Unless the covariance is given, it averages over those that the data
/// allow. The points' weights are not used: their errors take that place.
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
    covariance: Option<(f64, Length, f64)>,
    error_variances: Option<Vec<f64>>,
}

impl Kriging {
    /// With its covariance left to the data, and no known errors.
    pub fn new() -> Self {
        Self::default()
    }

    /// Values at a distance h have the covariance `sill` × exp(-h / `range`), and each has the
    /// variance `sill` + `nugget`.
    pub fn exponential(self, sill: f64, range: Length, nugget: f64) -> Self {
        Self { covariance: Some((sill, range, nugget)), ..self }
    }

    /// The variance of each point's error of measurement. The errors are independent.
    pub fn error_variances(self, variances: impl IntoIterator<Item = f64>) -> Self {
        Self { error_variances: Some(Vec::from_iter(variances)), ..self }
    }

    /// Solves the kriging equations.
    ///
    /// # Errors
    ///
    /// If a variance is negative, points without any error share a place, or there are under 3 or
    /// over 3,000.
    pub fn fit(&self, points: &Points) -> Result<Model, Error> {
        let (samples, count) = (&points.0, points.0.count());
        let limit = skewmap_surface::Kriging::LIMIT;
        if count > limit {
            return Err(Error::TooManyPoints { limit, found: count });
        }
        let variances = self.error_variances.clone().unwrap_or_else(|| vec![0.0; count]);
        if variances.len() != count {
            return Err(Error::Lengths {
                places: count,
                what: "error variances",
                found: variances.len(),
            });
        }
        Rule::NOT_NEGATIVE.check_each("error variance", variances.iter().copied())?;
        let noise = Mat::from_fn(count, count, |i, j| if i == j { variances[i] } else { 0.0 });
        let mixture = match self.covariance {
            Some((sill, range, nugget)) => {
                let model = FieldModel {
                    sill: Rule::NOT_NEGATIVE.check("sill", sill)?,
                    range_km: range.checked_km("range")?,
                    nugget: Rule::NOT_NEGATIVE.check("nugget", nugget)?,
                    stretch: None,
                };
                FieldMixture(vec![(1.0, model)])
            }
            None => FieldMixture::estimate(samples, &[], noise.as_ref()).map_err(Error::of_fit)?,
        };
        Ok(Model::new(
            KrigingAverage::fit(samples, &[], noise.as_ref(), &mixture).map_err(Error::of_fit)?,
        ))
    }
}
