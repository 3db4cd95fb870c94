//! Means by one-degree quadrangle.

use std::sync::Arc;

use geo::Coord;
use skewmap_surface::{QuadrangleMeans, Smoothed, Space, Surface};

use crate::{Error, Model, Points, Smoothing};

/// The weighted mean of the points in each place's one-degree quadrangle, as on Plate I of Bulletin 17B.
/// A quadrangle without points has no value.
///
/// # Example
///
/// ```
/// use skewmap_grid::{Points, Quadrangles};
///
/// let points = Points::geographic([(7.1, 46.2), (7.8, 46.9), (8.0, 46.5)], [1.0, 2.0, 9.0])?;
/// let model = Quadrangles::new().fit(&points)?;
/// assert_eq!(model.predict_many([(7.99, 46.5), (9.5, 46.5)])?, [Some(1.5), None]);
/// # Ok::<(), skewmap_grid::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Quadrangles {
    smoothing: Option<Smoothing>,
}

impl Quadrangles {
    /// Without smoothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Smooths the steps between the quadrangles.
    pub fn smoothing(self, smoothing: Smoothing) -> Self {
        Self { smoothing: Some(smoothing) }
    }

    /// Sorts the points into their quadrangles.
    ///
    /// # Errors
    ///
    /// If the points are not geographic, or there are barriers.
    pub fn fit(&self, points: &Points) -> Result<Model, Error> {
        points.refuse_barriers("a quadrangle")?;
        let samples = points.to_fit();
        if samples.space != Space::Sphere {
            return Err(Error::NotGeographic);
        }
        let length_km = match self.smoothing {
            Some(smoothing) => smoothing.km_for(&samples)?,
            None => None,
        };
        let fit = move |cover: &[Coord]| -> Result<Box<dyn Surface>, skewmap_surface::Error> {
            let means = Box::new(QuadrangleMeans::new(samples.clone(), Arc::new(|at| at)));
            let Some(length_km) = length_km else { return Ok(means) };
            let smoothing = skewmap_surface::Smoothing::new(&samples, length_km);
            Ok(Box::new(Smoothed::new(means, smoothing, cover)?))
        };
        Model::smoothed(Box::new(fit), points)
    }
}
