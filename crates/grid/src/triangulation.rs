//! Surfaces on the points' Delaunay triangles and Thiessen cells.

use skewmap_surface::{Tessellation, Triangles};

use crate::{Error, Model, Points};

/// A surface that passes through every point, stays within their range, and has no parameters.
///
/// # Example
///
/// ```
/// use skewmap_grid::{Length, Points, Triangulation};
///
/// let places = [(0.0, 0.0), (4.0, 0.0), (0.0, 4.0), (4.0, 4.0)];
/// let points = Points::projected(places, [0.0, 0.0, 0.0, 8.0], Length::km(1.0))?;
/// // The middle takes an equal area from each corner's cell.
/// let model = Triangulation::Natural.fit(&points)?;
/// assert!((model.predict((2.0, 2.0))?.unwrap() - 2.0).abs() < 1e-9);
/// assert_eq!(model.predict((5.0, 5.0))?, None);
/// assert_eq!(Triangulation::Nearest.fit(&points)?.predict((5.0, 5.0))?, Some(8.0));
/// # Ok::<(), skewmap_grid::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Triangulation {
    /// A plane on each triangle. It has no values outside the points' hull.
    Linear,
    /// Sibson's natural neighbours, smooth between the points. It has none outside their hull either.
    Natural,
    /// The nearest point's value, which gives Thiessen cells.
    Nearest,
}

impl Triangulation {
    /// Points within a metre are merged by weight.
    ///
    /// # Errors
    ///
    /// Unless it is [`Self::Nearest`], if the points lie on one line or there are barriers.
    pub fn fit(self, points: &Points) -> Result<Model, Error> {
        let rule = match self {
            Self::Linear => Tessellation::Linear,
            Self::Natural => Tessellation::Natural,
            Self::Nearest if points.barriers.is_empty() => Tessellation::Nearest,
            Self::Nearest => {
                let surface = Triangles::nearest_around(points.to_fit(), &points.barriers);
                return Ok(Model::new(surface.map_err(Error::of_fit)?, points));
            }
        };
        points.refuse_barriers("a triangle")?;
        let triangles = Triangles::fit(points.to_fit(), rule).map_err(Error::of_fit)?;
        Ok(Model::new(Box::new(triangles), points))
    }
}
