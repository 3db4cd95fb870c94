//! Covariates as the user writes them: `NAME`, `log(NAME)` or `NAME=VALUE`.

use std::collections::BTreeSet;
use std::sync::Arc;

use geo::Coord;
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
}

#[derive(Clone, PartialEq)]
enum Form {
    Plain,
    /// To base 10.
    Log,
    /// 1 where the column has this value, else 0.
    Indicator(String),
}

/// One column of a regression.
#[derive(Clone)]
pub struct Term {
    /// The input column that it is made from.
    pub column: String,
    /// That column's values between the stations.
    pub map: Option<Arc<dyn CovariateMap>>,
    form: Form,
    attribute: Option<usize>,
}

impl Term {
    /// The columns that every gauge may have.
    pub const BUILT_IN: [&str; 6] = ["area_km2", "area_mi2", "lon", "lat", "years", "region"];

    /// Reads a term as it is written. It has no values until it is bound.
    pub fn parse(text: &str) -> Self {
        let text = text.trim();
        let logged =
            ["log(", "log10("].iter().find_map(|start| text.strip_prefix(start)?.strip_suffix(')'));
        let (column, form) = match (logged, text.split_once('=')) {
            (Some(column), _) => (column, Form::Log),
            (None, Some((column, value))) => (column, Form::Indicator(value.trim().to_owned())),
            (None, None) => (text, Form::Plain),
        };
        Self { column: column.to_owned(), form, attribute: None, map: None }
    }

    /// As [`Self::parse`] reads it.
    pub fn name(&self) -> String {
        match &self.form {
            Form::Plain => self.column.clone(),
            Form::Log => format!("log({})", self.column),
            Form::Indicator(value) => format!("{}={value}", self.column),
        }
    }

    /// Finds its column among the names of the stations' attributes.
    pub fn bind(&mut self, attribute_names: &[String]) {
        self.attribute = attribute_names.iter().position(|name| *name == self.column);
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
        let (mut texts, mut numbers) = (Vec::new(), Vec::new());
        for gauge in gauges.iter().filter(|gauge| gauge.is_used()) {
            match self.raw(gauge) {
                Some(Attribute::Text(text)) => texts.push((gauge, text)),
                Some(Attribute::Number(number)) => numbers.push(number),
                None => {}
            }
        }
        let with = |form| Self { form, ..self.clone() };
        let is_plain = self.form == Form::Plain;
        let Some((gauge, text)) = texts.first() else {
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

    fn is_coordinate(&self) -> bool {
        self.column == "lon" || self.column == "lat"
    }

    fn raw(&self, gauge: &Gauge) -> Option<Attribute> {
        let number = match (self.column.as_str(), self.attribute) {
            ("area_km2", _) => gauge.station.area_km2,
            ("area_mi2", _) => gauge.station.area_km2.map(|area| area / KM2_PER_MI2),
            ("years", _) => gauge.years,
            ("region", _) => return gauge.station.region.clone().map(Attribute::Text),
            (_, Some(column)) => return gauge.station.attribute(column).cloned(),
            (_, None) => self.raw_at(gauge.at?),
        };
        number.map(Attribute::Number)
    }

    fn raw_at(&self, lon_lat: Coord) -> Option<f64> {
        match (&self.map, self.column.as_str()) {
            (Some(map), _) if matches!(self.form, Form::Indicator(_)) => map.nearest(lon_lat),
            (Some(map), _) => map.bilinear(lon_lat),
            (None, "lon") => Some((lon_lat.x + 540.0) % 360.0 - 180.0),
            (None, "lat") => Some(lon_lat.y),
            _ => None,
        }
    }

    fn transformed(&self, raw: Attribute) -> Option<f64> {
        let indicator = |holds: bool| Some(if holds { 1.0 } else { 0.0 });
        match (&self.form, raw) {
            (Form::Indicator(value), Attribute::Text(text)) => {
                indicator(text.to_lowercase() == value.to_lowercase())
            }
            (Form::Indicator(value), Attribute::Number(number)) => {
                indicator(value.parse() == Ok(number))
            }
            (Form::Log, Attribute::Number(number)) => (number > 0.0).then(|| number.log10()),
            (Form::Plain, Attribute::Number(number)) => Some(number),
            (_, Attribute::Text(_)) => None,
        }
    }
}
