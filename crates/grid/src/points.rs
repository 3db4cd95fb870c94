//! Checked values at places.

use geo::{Coord, LineString};
use skewmap_surface::{Barriers, Samples, Space, ValueScale};

use crate::Length;
use crate::error::{Error, Rule, check_count};

/// One or more places, each with a value and a weight.
#[derive(Debug, Clone)]
pub struct Points {
    pub(crate) samples: Samples,
    pub(crate) barriers: Barriers,
    pub(crate) scale: ValueScale,
}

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
        check_count("values", places.len(), values.len())?;
        if places.is_empty() {
            return Err(Error::TooFewPoints { needed: 1, found: 0 });
        }
        let [(x_name, x_rule), (y_name, y_rule)] = coordinate_rules(space);
        x_rule.check_each(x_name, places.iter().map(|at| at.x))?;
        y_rule.check_each(y_name, places.iter().map(|at| at.y))?;
        Rule::FINITE.check_each("value", values.iter().copied())?;
        let weights = vec![1.0; places.len()];
        let samples = Samples::new(space, places, values, weights);
        Ok(Self { samples, barriers: Barriers::default(), scale: ValueScale::default() })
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
    pub fn with_weights(mut self, weights: impl IntoIterator<Item = f64>) -> Result<Self, Error> {
        self.samples.weights = Vec::from_iter(weights);
        check_count("weights", self.samples.count(), self.samples.weights.len())?;
        Rule::POSITIVE.check_each("weight", self.samples.weights.iter().copied())?;
        Ok(self)
    }

    /// Adds a covariate, with a value at each point. Kriging and the regression take them all into their
    /// trend, and are then read by [`Model::predict_with`](crate::Model::predict_with) and its like. Other
    /// methods do not use them.
    ///
    /// # Errors
    ///
    /// If the counts differ, or a value is not finite.
    pub fn with_covariate(mut self, values: impl IntoIterator<Item = f64>) -> Result<Self, Error> {
        let values = Vec::from_iter(values);
        check_count("values of the covariate", self.samples.count(), values.len())?;
        Rule::FINITE.check_each("covariate", values.iter().copied())?;
        self.samples.covariates.resize(values.len(), Vec::new());
        for (row, value) in self.samples.covariates.iter_mut().zip(values) {
            row.push(value);
        }
        Ok(self)
    }

    /// Adds lines that influence does not cross, in the points' coordinates: a fault, a ridge, the rings
    /// of a polygon. They may end anywhere, and may touch or cross. A method that cannot obey them fails.
    ///
    /// # Errors
    ///
    /// If a vertex is not finite, or is off the Earth.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{InverseDistance, Length, Points, geo::LineString};
    ///
    /// let wall = LineString::from(vec![(0.0, -9.0), (0.0, 4.0)]);
    /// let points = Points::projected([(-3.0, 0.0), (13.0, 0.0)], [0.0, 2.0], Length::km(1.0))?;
    /// let model = InverseDistance::new().fit(&points.with_barriers([wall])?)?;
    /// // Around the wall's end, the first point is 5 + 5 km away: as far as the second.
    /// assert!((model.predict((3.0, 0.0))?.unwrap() - 1.0).abs() < 1e-4);
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn with_barriers(
        mut self,
        lines: impl IntoIterator<Item = LineString>,
    ) -> Result<Self, Error> {
        self.barriers.0.extend(lines);
        let [(_, x_rule), (_, y_rule)] = coordinate_rules(self.samples.space);
        for at in self.barriers.0.iter().flatten() {
            x_rule.check("x of a barrier", at.x)?;
            y_rule.check("y of a barrier", at.y)?;
        }
        Ok(self)
    }

    /// Has the methods fit log₁₀(value + `offset`). Estimates are then medians in the values' own unit,
    /// while variograms and variances are of the logarithms. If no value is below zero, no estimate is.
    ///
    /// # Errors
    ///
    /// If a value plus the offset is not above zero.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{InverseDistance, Points};
    ///
    /// let points = Points::geographic([(-1.0, 0.0), (1.0, 0.0)], [0.0, 99.0])?.with_logarithms(1.0)?;
    /// let middle = InverseDistance::new().fit(&points)?.predict((0.0, 0.0))?;
    /// assert!((middle.unwrap() - 9.0).abs() < 1e-9);
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn with_logarithms(mut self, offset: f64) -> Result<Self, Error> {
        self.scale.log_offset = Some(Rule::FINITE.check("offset", offset)?);
        self.check_values(
            |value| self.scale.to_fit(value).is_some(),
            "above zero with the offset, to have a logarithm",
        )?;
        Ok(self)
    }

    /// Holds every estimate within these limits. An infinite one is no limit.
    ///
    /// # Errors
    ///
    /// If a value lies outside them.
    pub fn with_bounds(mut self, lower: f64, upper: f64) -> Result<Self, Error> {
        self.scale.lower = Some(lower);
        self.scale.upper = Some(upper);
        self.check_values(|value| self.scale.allows(value), "within the bounds")?;
        Ok(self)
    }

    fn check_values(&self, holds: impl Fn(f64) -> bool, rule: &'static str) -> Result<(), Error> {
        match self.values().iter().position(|&value| !holds(value)) {
            Some(point) => {
                Err(Error::Point { point, what: "value", value: self.values()[point], rule })
            }
            None => Ok(()),
        }
    }

    /// With their values on the scale of the fit.
    pub(crate) fn to_fit(&self) -> Samples {
        let mut samples = self.samples.clone();
        for value in &mut samples.values {
            *value = self.scale.to_fit(*value).unwrap_or(f64::NAN);
        }
        samples
    }

    /// The numbers of all the covariates.
    pub(crate) fn covariate_columns(&self) -> Vec<usize> {
        Vec::from_iter(0..self.samples.site(0).covariates.len())
    }

    pub(crate) fn refuse_barriers(&self, what: &'static str) -> Result<(), Error> {
        if self.barriers.is_empty() { Ok(()) } else { Err(Error::NoBarriers { what }) }
    }

    /// The places, in the order given.
    pub fn places(&self) -> &[Coord] {
        &self.samples.points
    }

    /// The values, in the order given.
    pub fn values(&self) -> &[f64] {
        &self.samples.values
    }
}
