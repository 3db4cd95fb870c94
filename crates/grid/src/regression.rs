//! Least squares on the covariates.

use skewmap_surface::Surface;

use crate::model::Found;
use crate::{Error, Model, Points};

/// A constant and the points' covariates, fitted by their weights. Without covariates it is the
/// weighted mean. The places play no part.
///
/// # Example
///
/// ```
/// use skewmap_grid::{Length, Points, Regression};
///
/// let places = [(0.0, 0.0), (1.0, 0.0), (2.0, 0.0)];
/// let points = Points::projected(places, [1.0, 3.0, 8.0], Length::km(1.0))?;
/// assert!((Regression::new().fit(&points)?.coefficients()[0] - 4.0).abs() < 1e-9);
///
/// let model = Regression::new().fit(&points.with_covariate([0.0, 2.0, 7.0])?)?;
/// assert!((model.predict_with([(9.0, 9.0)], &[&[10.0]])?[0].unwrap() - 11.0).abs() < 1e-9);
/// # Ok::<(), skewmap_grid::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
#[non_exhaustive]
pub struct Regression;

impl Regression {
    /// It has no parameters.
    pub fn new() -> Self {
        Self
    }

    /// Solves the normal equations.
    ///
    /// # Errors
    ///
    /// If there are fewer points than terms, the covariates follow from each other, or there are barriers.
    pub fn fit(&self, points: &Points) -> Result<Model, Error> {
        points.refuse_barriers("a regression")?;
        let fit = skewmap_surface::Regression::fit(points.to_fit(), &points.covariate_columns())
            .map_err(Error::of_fit)?;
        let found = Found::Trend { coefficients: fit.coefficients(), error: TrendError::of(&fit) };
        Ok(Model::new(Box::new(fit), points).with(found))
    }
}

/// The part of a regression's error that comes from its coefficients.
#[derive(Clone)]
pub(crate) struct TrendError {
    /// Cov(β) = s² (XᵀWX)⁻¹, row by row.
    covariance: Vec<Vec<f64>>,
    /// The mean of x Cov(β) xᵀ over the points.
    mean: f64,
}

impl TrendError {
    fn of(fit: &skewmap_surface::Regression) -> Self {
        let samples = fit.samples();
        let estimator = fit.estimator();
        let terms = estimator.nrows();
        let mut squares = 0.0;
        let mut covariance = vec![vec![0.0; terms]; terms];
        for (point, fitted) in fit.fitted().into_iter().enumerate() {
            let weight = samples.weights[point];
            squares += weight * (samples.values[point] - fitted).powi(2);
            for (i, row) in covariance.iter_mut().enumerate() {
                for (j, entry) in row.iter_mut().enumerate() {
                    *entry += estimator[(i, point)] * estimator[(j, point)] / weight;
                }
            }
        }
        for entry in covariance.iter_mut().flatten() {
            *entry *= squares / (samples.count() - terms) as f64;
        }
        let mut error = Self { covariance, mean: 0.0 };
        let at_points =
            (0..samples.count()).map(|point| error.at(0.0, samples.site(point).covariates));
        error.mean = at_points.sum::<f64>() / samples.count() as f64;
        error
    }

    /// The mean square error at a site with these covariates, given its mean over the points.
    pub(crate) fn at(&self, overall: f64, covariates: &[f64]) -> f64 {
        let site = [&[1.0], covariates].concat();
        let mut variance = 0.0;
        for (row, x) in self.covariance.iter().zip(&site) {
            variance += x * row.iter().zip(&site).map(|(entry, y)| entry * y).sum::<f64>();
        }
        (overall - self.mean).max(0.0) + variance
    }
}
