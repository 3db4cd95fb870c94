//! Covariates as the user writes them: `NAME`, `log(NAME)`, `sqrt(NAME)`, `smooth(TERM)` or `NAME=VALUE`.

use std::collections::BTreeSet;
use std::sync::Arc;

use geo::{Coord, MultiPolygon};
use skewmap_geometry::wrapped_longitude;
use skewmap_hydro::{Attribute, KM2_PER_MI2};

use crate::{Error, Gauge};

/// A text column with more values than this is no classification.
const MOST_CLASSES: usize = 60;

/// A covariate's values between the stations, by longitude and latitude.
pub trait CovariateMap: Send + Sync {
    /// For a class, which cannot be blended.
    fn nearest(&self, lon_lat: Coord) -> Option<f64>;
    /// For a quantity.
    fn bilinear(&self, lon_lat: Coord) -> Option<f64>;
    /// The mean of `measure` of its values over a basin.
    fn mean_over(&self, basin: &MultiPolygon, measure: &dyn Fn(f64) -> f64) -> Option<f64>;
}

#[derive(Clone, PartialEq)]
enum Form {
    Plain,
    /// To base 10.
    Log,
    Root,
    /// 1 where the column has this value, else 0.
    Indicator(String),
}

/// How the skew follows a term.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Straight,
    /// Stands for the straight term and two bends.
    Smooth,
    /// A natural cubic spline with these rising knots: zero below the first, straight above the last.
    Bend([f64; 3]),
}

/// One column of a regression.
#[derive(Clone)]
pub struct Term {
    /// The input column that it is made from.
    pub column: String,
    /// That column's values between the stations.
    pub map: Option<Arc<dyn CovariateMap>>,
    form: Form,
    shape: Shape,
    attribute: Option<usize>,
    /// The attribute that has the share of each basin in an indicator's class.
    share: Option<usize>,
}

impl Term {
    /// The columns that every gauge may have.
    pub const BUILT_IN: [&str; 6] = ["area_km2", "area_mi2", "lon", "lat", "years", "region"];

    /// Reads a term as it is written. It has no values until it is bound.
    pub fn parse(text: &str) -> Self {
        let text = text.trim();
        if let Some(inner) = argument_of("smooth", text) {
            return Self { shape: Shape::Smooth, ..Self::parse(inner) };
        }
        if let Some((inner, knots)) =
            argument_of("bend", text).and_then(|both| both.split_once(" at "))
            && let Ok(knots) = knots
                .split(' ')
                .filter_map(|knot| knot.parse().ok())
                .collect::<Vec<f64>>()
                .try_into()
        {
            return Self { shape: Shape::Bend(knots), ..Self::parse(inner) };
        }
        let (column, form) =
            if let Some(column) = argument_of("log", text).or(argument_of("log10", text)) {
                (column, Form::Log)
            } else if let Some(column) = argument_of("sqrt", text) {
                (column, Form::Root)
            } else if let Some((column, value)) = text.split_once('=') {
                (column, Form::Indicator(value.trim().to_owned()))
            } else {
                (text, Form::Plain)
            };
        Self {
            column: column.to_owned(),
            form,
            shape: Shape::Straight,
            attribute: None,
            share: None,
            map: None,
        }
    }

    /// The term of a `name`, bound to the stations' attributes.
    pub fn bound(name: &str, attribute_names: &[String]) -> Self {
        let mut term = Self::parse(name);
        term.bind(attribute_names);
        term
    }

    /// As [`Self::parse`] reads it.
    pub fn name(&self) -> String {
        let straight = match &self.form {
            Form::Plain => self.column.clone(),
            Form::Log => format!("log({})", self.column),
            Form::Root => format!("sqrt({})", self.column),
            Form::Indicator(value) => format!("{}={value}", self.column),
        };
        match self.shape {
            Shape::Straight => straight,
            Shape::Smooth => format!("smooth({straight})"),
            Shape::Bend([first, second, third]) => {
                format!("bend({straight} at {first} {second} {third})")
            }
        }
    }

    /// Whether it is one of the curved parts of a smooth term.
    pub fn is_bend(&self) -> bool {
        matches!(self.shape, Shape::Bend(_))
    }

    /// Finds its column among the names of the stations' attributes.
    pub fn bind(&mut self, attribute_names: &[String]) {
        self.attribute = attribute_names.iter().position(|name| *name == self.column);
        if matches!(self.form, Form::Indicator(_)) {
            self.share = attribute_names.iter().position(|name| *name == self.measured_name());
        }
    }

    /// The name of what is averaged over a basin for it: its column, or its class.
    pub fn measured_name(&self) -> String {
        match &self.form {
            Form::Indicator(value) => format!("{}={value}", self.column),
            _ => self.column.clone(),
        }
    }

    /// That, from its map: over a gauge's basin, or else at its place.
    pub fn measure(&self, gauge: &Gauge) -> Option<f64> {
        let class = match &self.form {
            Form::Indicator(class) => Some(class.parse().unwrap_or(f64::NAN)),
            _ => None,
        };
        let of_value =
            |value: f64| class.map_or(value, |class| f64::from(u8::from(value == class)));
        match &gauge.basin {
            Some(basin) => self.map.as_ref()?.mean_over(basin.polygons(), &of_value),
            None => self.raw_at(gauge.at?).map(of_value),
        }
    }

    /// Whether anything gives it values.
    pub fn has_source(&self) -> bool {
        self.attribute.is_some()
            || self.map.is_some()
            || Self::BUILT_IN.contains(&self.column.as_str())
    }

    /// Whether it is known between the stations.
    pub fn is_drawable(&self) -> bool {
        self.map.is_some() || self.is_coordinate()
    }

    /// At a station: from its column, or if there is none, from the map.
    pub fn of(&self, gauge: &Gauge) -> Option<f64> {
        if let Some(column) = self.share {
            let Attribute::Number(share) = gauge.station.attribute(column)? else { return None };
            return Some(*share);
        }
        self.transformed(self.raw(gauge)?)
    }

    /// Between the stations.
    pub fn at(&self, lon_lat: Coord) -> Option<f64> {
        self.transformed(Attribute::Number(self.raw_at(lon_lat)?))
    }

    /// A text column stands for an indicator of each value but the first. For a `search`, the first
    /// has one too, and a positive column comes with its logarithm.
    pub fn expand(self, gauges: &[Gauge], search: bool) -> Result<Vec<Self>, Error> {
        if matches!(self.form, Form::Indicator(_)) {
            return Ok(vec![self]);
        }
        let mut texts = Vec::new();
        let mut numbers = Vec::new();
        for gauge in gauges.iter().filter(|gauge| gauge.is_used()) {
            match self.raw(gauge) {
                Some(Attribute::Text(text)) => texts.push((gauge, text)),
                Some(Attribute::Number(number)) => numbers.push(number),
                None => {}
            }
        }
        let with = |form| Self { form, ..self.clone() };
        let is_plain = self.form == Form::Plain && self.shape == Shape::Straight;
        let Some((gauge, text)) = texts.first() else {
            if self.shape == Shape::Smooth {
                return Ok(self.with_bends(&numbers));
            }
            let has_logarithm = !self.is_coordinate() && numbers.iter().all(|&number| number > 0.0);
            return Ok(if search && is_plain && has_logarithm {
                vec![self.clone(), with(Form::Log)]
            } else {
                vec![self]
            });
        };
        let classes: BTreeSet<&String> = texts.iter().map(|(_, text)| text).collect();
        if !is_plain || texts.len() < numbers.len() || classes.len() > MOST_CLASSES {
            let origin = gauge.station.origin.to_string();
            return Err(Error::NotANumber { origin, text: text.clone(), column: self.column });
        }
        let indicators = classes.into_iter().map(|class| with(Form::Indicator(class.clone())));
        Ok(indicators.skip(usize::from(!search)).collect())
    }

    /// The basis of a natural cubic spline, with knots at the 5th, 35th, 65th and 95th percentiles.
    fn with_bends(self, numbers: &[f64]) -> Vec<Self> {
        let straight = Self { shape: Shape::Straight, ..self };
        let mut values: Vec<f64> = numbers
            .iter()
            .filter_map(|&number| straight.transformed(Attribute::Number(number)))
            .collect();
        values.sort_by(f64::total_cmp);
        let mut knots = Vec::new();
        for share in [0.05, 0.35, 0.65, 0.95] {
            if let Some(value) = values.get((share * values.len() as f64) as usize) {
                knots.push(format!("{value:.3e}").parse().unwrap_or(*value));
            }
        }
        knots.dedup();
        let mut terms = vec![straight.clone()];
        if let [lower @ .., second, third] = &knots[..] {
            for &first in lower {
                terms.push(Self {
                    shape: Shape::Bend([first, *second, *third]),
                    ..straight.clone()
                });
            }
        }
        terms
    }

    fn is_coordinate(&self) -> bool {
        self.column == "lon" || self.column == "lat"
    }

    fn raw(&self, gauge: &Gauge) -> Option<Attribute> {
        let number = match (self.column.as_str(), self.attribute) {
            ("area_km2", _) => gauge.station.details().area_km2,
            ("area_mi2", _) => gauge.station.details().area_km2.map(|area| area / KM2_PER_MI2),
            ("years", _) => gauge.analysis().years,
            ("region", _) => return gauge.station.details().region.clone().map(Attribute::Text),
            (_, Some(column)) => return gauge.station.attribute(column).cloned(),
            (_, None) => self.raw_at(gauge.at?),
        };
        number.map(Attribute::Number)
    }

    fn raw_at(&self, lon_lat: Coord) -> Option<f64> {
        match (&self.map, self.column.as_str()) {
            (Some(map), _) if matches!(self.form, Form::Indicator(_)) => map.nearest(lon_lat),
            (Some(map), _) => map.bilinear(lon_lat),
            (None, "lon") => Some(wrapped_longitude(lon_lat.x)),
            (None, "lat") => Some(lon_lat.y),
            _ => None,
        }
    }

    fn transformed(&self, raw: Attribute) -> Option<f64> {
        let indicator = |holds: bool| Some(if holds { 1.0 } else { 0.0 });
        let value = match (&self.form, raw) {
            (Form::Indicator(value), Attribute::Text(text)) => {
                indicator(text.to_lowercase() == value.to_lowercase())
            }
            (Form::Indicator(value), Attribute::Number(number)) => {
                indicator(value.parse() == Ok(number))
            }
            (Form::Log, Attribute::Number(number)) => (number > 0.0).then(|| number.log10()),
            (Form::Root, Attribute::Number(number)) => (number >= 0.0).then(|| number.sqrt()),
            (Form::Plain, Attribute::Number(number)) => Some(number),
            (_, Attribute::Text(_)) => None,
        }?;
        let Shape::Bend([first, second, third]) = self.shape else { return Some(value) };
        let cube = |knot: f64| (value - knot).max(0.0).powi(3);
        // The last two cubes cancel the first one's curvature beyond the last knot.
        let cancelled =
            (cube(second) * (third - first) - cube(third) * (second - first)) / (third - second);
        Some((cube(first) - cancelled) / (third - first).powi(2)).filter(|bend| bend.is_finite())
    }
}

/// The text within `function(...)`.
fn argument_of<'a>(function: &str, text: &'a str) -> Option<&'a str> {
    text.strip_prefix(function)?.strip_prefix('(')?.strip_suffix(')')
}
