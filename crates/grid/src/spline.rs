//! The thin-plate smoothing spline.

use skewmap_surface::{Lambda, SplineAround};

use crate::error::{Error, Rule};
use crate::model::Found;
use crate::{Model, Points};

/// The surface that bends least for its closeness to the weighted values (Wahba 1990, section 2.4).
///
/// Its stiffness is chosen by generalised cross-validation unless it is given. Beyond the points it
/// runs on as a plane, which can reach values that no point has.
///
/// # Example
///
/// ```
/// use skewmap_grid::{Length, Points, Spline};
///
/// // A plane does not bend, so any spline gives it back.
/// let places = [(0.0, 0.0), (4.0, 0.0), (0.0, 4.0), (4.0, 4.0), (1.0, 3.0)];
/// let points = Points::projected(places, places.map(|(x, y)| x + 2.0 * y), Length::km(1.0))?;
/// let model = Spline::new().lambda(0.5).fit(&points)?;
/// assert!((model.predict((10.0, 1.0))?.unwrap() - 12.0).abs() < 1e-9);
/// # Ok::<(), skewmap_grid::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Spline {
    lambda: Option<f64>,
}

impl Spline {
    /// With its stiffness left to the data.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets λ in (K + λW⁻¹) c + T d = v, where K = r² ln r with r in km. Zero passes through every value.
    pub fn lambda(self, lambda: f64) -> Self {
        Self { lambda: Some(lambda) }
    }

    /// Solves for the spline. Points within a metre are merged by weight. Above 5,000 points it has
    /// terms at 1,500 evenly spread knots. With barriers it is solved on a lattice of up to 9,000 nodes.
    ///
    /// # Errors
    ///
    /// If λ is negative, the points lie on one line, or there are under 3 or over 500,000.
    pub fn fit(&self, points: &Points) -> Result<Model, Error> {
        let lambda = match self.lambda {
            Some(lambda) => Lambda::Fixed(Rule::NOT_NEGATIVE.check("lambda", lambda)?),
            None => Lambda::Gcv,
        };
        let samples = points.to_fit();
        if points.barriers.is_empty() {
            let spline = skewmap_surface::Spline::fit(samples, lambda).map_err(Error::of_fit)?;
            let found = Found::Lambda(spline.lambda());
            return Ok(Model::new(Box::new(spline), points).with(found));
        }
        let spline = SplineAround::fit(samples, lambda, &points.barriers).map_err(Error::of_fit)?;
        let found = Found::Lambda(spline.lambda());
        Ok(Model::new(Box::new(spline), points).with(found))
    }
}
