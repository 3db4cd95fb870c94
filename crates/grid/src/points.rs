//! Checked values at places.

use geo::Coord;
use skewmap_surface::{Samples, Space};

use crate::Length;
use crate::error::{Error, Rule};

/// One or more places, each with a value and a weight.
#[derive(Debug, Clone)]
pub struct Points(pub(crate) Samples);

/// The rules for a place's x and y.
pub(crate) fn coordinate_rules(space: Space) -> [(&'static str, Rule); 2] {
    let projected = Rule { least: -1e12, most: 1e12, text: "from -1e12 to 1e12" };
    match space {
        Space::Plane { .. } => [("easting", projected), ("northing", projected)],
        Space::Sphere => [
            ("longitude", Rule { least: -720.0, most: 720.0, text: "from -720 to 720" }),
            ("latitude", Rule { least: -90.0, most: 90.0, text: "from -90 to 90" }),
        ],
    }
}

impl Points {
    /// Values at longitudes and latitudes in degrees, all of one weight. Distances are great circles.
    /// For a grid across the date line, let the longitudes run past 180.
    ///
    /// # Errors
    ///
    /// If there are no places, the counts differ, a place is off the Earth, or a value is not finite.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{InverseDistance, Points};
    ///
    /// // Along the equator, the second point is three times as far as the first.
    /// let points = Points::geographic([(1.0, 0.0), (-3.0, 0.0)], [0.0, 4.0])?;
    /// let value = InverseDistance::new().fit(&points)?.predict((0.0, 0.0))?;
    /// assert!((value.unwrap() - 1.0).abs() < 1e-6);
    /// assert!(Points::geographic([(30.0, -95.0)], [0.1]).is_err());
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn geographic(
        places: impl IntoIterator<Item = impl Into<Coord>>,
        values: impl IntoIterator<Item = f64>,
    ) -> Result<Self, Error> {
        Self::new(
            Space::Sphere,
            places.into_iter().map(Into::into).collect(),
            Vec::from_iter(values),
        )
    }

    /// Values at eastings and northings in `unit`, all of one weight. Distances are straight lines.
    ///
    /// # Errors
    ///
    /// If there are no places, the counts differ, or a number is not finite.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{InverseDistance, Length, Points};
    ///
    /// let points = Points::projected([(0.0, 0.0), (900.0, 0.0)], [1.0, 5.0], Length::metres(1.0))?;
    /// let near = InverseDistance::new().radius(Length::km(0.5)).fit(&points)?;
    /// assert_eq!(near.predict((100.0, 0.0))?, Some(1.0));
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn projected(
        places: impl IntoIterator<Item = impl Into<Coord>>,
        values: impl IntoIterator<Item = f64>,
        unit: Length,
    ) -> Result<Self, Error> {
        let space = Space::Plane { km_per_unit: unit.checked_km("unit")? };
        Self::new(space, places.into_iter().map(Into::into).collect(), Vec::from_iter(values))
    }

    fn new(space: Space, places: Vec<Coord>, values: Vec<f64>) -> Result<Self, Error> {
        if values.len() != places.len() {
            return Err(Error::Lengths {
                places: places.len(),
                what: "values",
                found: values.len(),
            });
        }
        if places.is_empty() {
            return Err(Error::TooFewPoints { needed: 1, found: 0 });
        }
        let [(x_name, x_rule), (y_name, y_rule)] = coordinate_rules(space);
        x_rule.check_each(x_name, places.iter().map(|at| at.x))?;
        y_rule.check_each(y_name, places.iter().map(|at| at.y))?;
        Rule::FINITE.check_each("value", values.iter().copied())?;
        let weights = vec![1.0; places.len()];
        Ok(Self(Samples::new(space, places, values, weights)))
    }

    /// Says how much each value counts in inverse distance and the spline: best as 1 over its variance.
    ///
    /// # Errors
    ///
    /// If the counts differ, or a weight is not above zero.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{InverseDistance, Points};
    ///
    /// let points = Points::geographic([(-1.0, 0.0), (1.0, 0.0)], [0.0, 4.0])?.with_weights([3.0, 1.0])?;
    /// let middle = InverseDistance::new().fit(&points)?.predict((0.0, 0.0))?;
    /// assert!((middle.unwrap() - 1.0).abs() < 1e-9);
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn with_weights(self, weights: impl IntoIterator<Item = f64>) -> Result<Self, Error> {
        let weights = Vec::from_iter(weights);
        if weights.len() != self.0.count() {
            return Err(Error::Lengths {
                places: self.0.count(),
                what: "weights",
                found: weights.len(),
            });
        }
        Rule::POSITIVE.check_each("weight", weights.iter().copied())?;
        Ok(Self(Samples { weights, ..self.0 }))
    }

    /// The places, in the order given.
    pub fn places(&self) -> &[Coord] {
        &self.0.points
    }

    /// The values, in the order given.
    pub fn values(&self) -> &[f64] {
        &self.0.values
    }
}
