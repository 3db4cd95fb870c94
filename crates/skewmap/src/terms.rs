//! Covariates as the user writes them: `NAME`, `log(NAME)` or `NAME=VALUE`.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use geo::Coord;
use skewmap_gis::{Raster, RasterOptions};
use skewmap_ingest::{Attribute, KM2_PER_MI2, closest, snake_case};

use crate::failure::{Failure, Result};
use crate::gauges::{Gauge, Gauges};

const BUILT_IN: [&str; 6] = ["area_km2", "area_mi2", "lon", "lat", "years", "region"];
/// A text column with more values than this is no classification.
const MOST_CLASSES: usize = 60;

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
pub(crate) struct Term {
    column: String,
    form: Form,
    attribute: Option<usize>,
    raster: Option<Arc<Raster>>,
}

impl Term {
    pub(crate) fn parse(text: &str) -> Self {
        let text = text.trim();
        let logged =
            ["log(", "log10("].iter().find_map(|start| text.strip_prefix(start)?.strip_suffix(')'));
        let (column, form) = match (logged, text.split_once('=')) {
            (Some(column), _) => (column, Form::Log),
            (None, Some((column, value))) => (column, Form::Indicator(value.trim().to_owned())),
            (None, None) => (text, Form::Plain),
        };
        Self { column: snake_case(column), form, attribute: None, raster: None }
    }

    pub(crate) fn column(&self) -> String {
        self.column.clone()
    }

    pub(crate) fn name(&self) -> String {
        match &self.form {
            Form::Plain => self.column.clone(),
            Form::Log => format!("log({})", self.column),
            Form::Indicator(value) => format!("{}={value}", self.column),
        }
    }

    /// Finds its column among the inputs'.
    pub(crate) fn bound_to(self, gauges: &Gauges) -> Self {
        Self {
            attribute: gauges.inputs.attribute_names.iter().position(|name| *name == self.column),
            ..self
        }
    }

    pub(crate) fn is_drawable(&self) -> bool {
        self.raster.is_some() || self.column == "lon" || self.column == "lat"
    }

    fn raw(&self, gauge: &Gauge) -> Option<Attribute> {
        let number = match self.column.as_str() {
            "area_km2" => gauge.record.area_km2,
            "area_mi2" => gauge.record.area_km2.map(|area| area / KM2_PER_MI2),
            "years" => gauge.years,
            "region" => return gauge.record.region.clone().map(Attribute::Text),
            _ => match self.attribute {
                Some(column) => return gauge.record.attribute(column).cloned(),
                None => self.raw_at(gauge.at?),
            },
        };
        number.map(Attribute::Number)
    }

    fn raw_at(&self, lon_lat: Coord) -> Option<f64> {
        match (&self.raster, self.column.as_str()) {
            (Some(raster), _) if matches!(self.form, Form::Indicator(_)) => raster.nearest(lon_lat),
            (Some(raster), _) => raster.bilinear(lon_lat),
            (None, "lon") => Some((lon_lat.x + 540.0) % 360.0 - 180.0),
            (None, "lat") => Some(lon_lat.y),
            _ => None,
        }
    }

    fn shape(&self, raw: Attribute) -> Option<f64> {
        match (&self.form, raw) {
            (Form::Indicator(value), Attribute::Text(text)) => {
                Some(f64::from(u8::from(text.to_lowercase() == value.to_lowercase())))
            }
            (Form::Indicator(value), Attribute::Number(number)) => {
                Some(f64::from(u8::from(value.parse() == Ok(number))))
            }
            (Form::Log, Attribute::Number(number)) => (number > 0.0).then(|| number.log10()),
            (Form::Plain, Attribute::Number(number)) => Some(number),
            (_, Attribute::Text(_)) => None,
        }
    }

    /// At a station: from its column, or if there is none, from the raster.
    pub(crate) fn of(&self, gauge: &Gauge) -> Option<f64> {
        self.shape(self.raw(gauge)?)
    }

    /// Between the stations.
    pub(crate) fn at(&self, lon_lat: Coord) -> Option<f64> {
        self.shape(Attribute::Number(self.raw_at(lon_lat)?))
    }

    /// A text column stands for an indicator of each value but the first. For a search, the first
    /// has one too, and a positive column comes with its logarithm.
    fn expand(self, gauges: &Gauges, search: bool) -> Result<Vec<Self>> {
        let texts = || {
            gauges.used().filter_map(|gauge| {
                if let Some(Attribute::Text(text)) = self.raw(gauge) {
                    Some((gauge, text))
                } else {
                    None
                }
            })
        };
        let classes: BTreeSet<String> = texts().map(|(_, text)| text).collect();
        let mostly_numbers =
            2 * texts().count() < gauges.used().filter(|gauge| self.raw(gauge).is_some()).count();
        let with = |form| Self { form, ..self.clone() };
        let first_text = texts().next();
        match (&self.form, first_text) {
            (Form::Indicator(_), _) => Ok(vec![self.clone()]),
            (Form::Plain, Some(_)) if !mostly_numbers && classes.len() <= MOST_CLASSES => {
                Ok(classes
                    .into_iter()
                    .skip(usize::from(!search))
                    .map(|class| with(Form::Indicator(class)))
                    .collect())
            }
            (_, Some((gauge, text))) => Err(Failure::new(format!(
                "{}: {text:?} in column {:?} is not a number, as the covariate needs; correct it, or leave the cell empty",
                gauge.record.origin, self.column
            ))),
            (Form::Plain, None)
                if search
                    && !["lon", "lat"].contains(&self.column.as_str())
                    && gauges
                        .used()
                        .all(|gauge| self.of(gauge).is_none_or(|value| value > 0.0)) =>
            {
                Ok(vec![self.clone(), with(Form::Log)])
            }
            _ => Ok(vec![self.clone()]),
        }
    }
}

/// The terms that `written` stands for. A search with none written tries the logarithm of area.
pub(crate) fn resolve(
    written: &[String],
    rasters: &[(String, PathBuf)],
    gauges: &Gauges,
    search: bool,
) -> Result<Vec<Term>> {
    let mut terms: Vec<Term> =
        written.iter().map(|text| Term::parse(text).bound_to(gauges)).collect();
    if terms.is_empty() && search && gauges.used().all(|gauge| gauge.record.area_km2.is_some()) {
        terms.push(Term::parse("log(area_km2)"));
    }
    for (name, path) in rasters {
        let raster = Arc::new(Raster::read(path, RasterOptions::default())?);
        let mut served = terms.iter_mut().filter(|term| term.column == snake_case(name)).peekable();
        served.peek().ok_or_else(|| {
            Failure::usage(format!(
                "--covariate-raster names {name:?}, which is not among --covariates; add it there"
            ))
        })?;
        served.for_each(|term| term.raster = Some(raster.clone()));
    }
    let mut expanded: Vec<Term> = Vec::new();
    for term in terms {
        if term.attribute.is_none()
            && term.raster.is_none()
            && !BUILT_IN.contains(&term.column.as_str())
        {
            let known = || gauges.inputs.attribute_names.iter().map(String::as_str).chain(BUILT_IN);
            let remedy = closest(&term.column, known()).map_or_else(
                || format!("the columns are {}", known().collect::<Vec<_>>().join(", ")),
                |name| format!("did you mean {name:?}?"),
            );
            return Err(Failure::new(format!(
                "--covariates: no input has a column {:?}; {remedy}",
                term.column
            )));
        }
        for term in term.expand(gauges, search)? {
            if expanded.iter().all(|known| known.name() != term.name()) {
                expanded.push(term);
            }
        }
    }
    Ok(expanded)
}
