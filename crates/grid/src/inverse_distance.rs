//! Inverse-distance weighting.

use skewmap_surface::{Idw, Neighbourhood};

use crate::error::{Error, Rule};
use crate::{Length, Model, Points, Smoothing};

/// Σ v W / dᵖ over Σ W / dᵖ among a place's neighbours, for values v of weight W at distance d.
///
/// Unsmoothed, it never leaves the range of the values, and passes through each of them. By default 20
/// neighbours count, at any distance, with a power of 1 and no smoothing.
///
/// # Example
///
/// ```
/// use skewmap_grid::{InverseDistance, Length, Points};
///
/// let places = [(1.0, 0.0), (0.0, 2.0), (50.0, 50.0)];
/// let points = Points::projected(places, [10.0, 20.0, 99.0], Length::km(1.0))?;
/// let model = InverseDistance::new().neighbours(2).power(2.0).fit(&points)?;
/// // (10 / 1 + 20 / 4) / (1 / 1 + 1 / 4)
/// assert!((model.predict((0.0, 0.0))?.unwrap() - 12.0).abs() < 1e-9);
/// # Ok::<(), skewmap_grid::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct InverseDistance {
    neighbours: usize,
    radius: Option<Length>,
    power: f64,
    smoothing: Option<Smoothing>,
}

impl Default for InverseDistance {
    fn default() -> Self {
        Self { neighbours: 20, radius: None, power: 1.0, smoothing: None }
    }
}

impl InverseDistance {
    /// With the defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Counts only so many of the nearest points; `usize::MAX` counts all. Ties go to the earlier point.
    pub fn neighbours(self, neighbours: usize) -> Self {
        Self { neighbours, ..self }
    }

    /// Counts only the points within this distance. A place that has none gets no value.
    pub fn radius(self, radius: Length) -> Self {
        Self { radius: Some(radius), ..self }
    }

    /// The power of distance that a weight falls with. Zero gives the neighbours' weighted mean.
    pub fn power(self, power: f64) -> Self {
        Self { power, ..self }
    }

    /// Smooths the surface. The command does so by default, with [`Smoothing::Automatic`].
    pub fn smoothing(self, smoothing: Smoothing) -> Self {
        Self { smoothing: Some(smoothing), ..self }
    }

    /// Indexes the points.
    ///
    /// # Errors
    ///
    /// If the neighbours or the radius are zero, the power is not from 0 to 16, or a point
    /// lies on a barrier.
    pub fn fit(&self, points: &Points) -> Result<Model, Error> {
        Rule { least: 1.0, most: f64::INFINITY, text: "1 or more" }
            .check("number of neighbours", self.neighbours as f64)?;
        Rule { least: 0.0, most: Idw::MAX_POWER, text: "from 0 to 16" }
            .check("power", self.power)?;
        let radius_km = self.radius.map(|radius| radius.checked_km("radius")).transpose()?;
        let neighbourhood = Neighbourhood { count: Some(self.neighbours), radius_km };
        let smoothing_km = match self.smoothing {
            Some(smoothing) => smoothing.km_for(&points.samples)?,
            None => None,
        };
        let method =
            skewmap_surface::InverseDistance { neighbourhood, power: self.power, smoothing_km };
        let samples = points.to_fit();
        if smoothing_km.is_none() {
            let surface = method.fit(samples, &points.barriers, &[]).map_err(Error::of_fit)?;
            return Ok(Model::new(surface, points));
        }
        let barriers = points.barriers.clone();
        Model::smoothed(
            Box::new(move |cover| method.fit(samples.clone(), &barriers, cover)),
            points,
        )
    }
}
