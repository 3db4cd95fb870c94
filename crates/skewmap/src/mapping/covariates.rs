//! Finds the columns and rasters of the covariates that the settings name.

use std::path::Path;
use std::sync::Arc;

use geo::{Coord, MultiPolygon};
use rayon::prelude::*;
use skewmap_gis::{RasterFile, RasterOptions};
use skewmap_hydro::Attribute;
use skewmap_ingest::snake_case;
use skewmap_study::{CovariateMap, Gauge, Term};
use skewmap_text::closest;

use crate::error::{Error, Result};
use crate::gauges::Gauges;
use crate::settings::ModelSettings;

struct CovariateFile(RasterFile);

impl CovariateMap for CovariateFile {
    fn nearest(&self, lon_lat: Coord) -> Option<f64> {
        self.0.nearest(lon_lat)
    }

    fn bilinear(&self, lon_lat: Coord) -> Option<f64> {
        self.0.bilinear(lon_lat)
    }

    fn mean_over(&self, basin: &MultiPolygon, measure: &dyn Fn(f64) -> f64) -> Option<f64> {
        self.0.mean_over(basin, measure)
    }
}

/// The terms as they are written, with their columns spelt as the readers spell them.
pub(super) fn written(model: &ModelSettings) -> Vec<Term> {
    let mut terms: Vec<Term> = model.covariates.iter().map(|text| Term::parse(text)).collect();
    for term in &mut terms {
        term.column = snake_case(&term.column);
    }
    terms
}

/// The written terms, with their rasters. A `search` with none written tries the logarithm of area.
pub(super) fn with_rasters(
    model: &ModelSettings,
    gauges: &mut Gauges,
    search: bool,
) -> Result<Vec<Term>> {
    let mut terms = written(model);
    if terms.is_empty()
        && search
        && gauges.used().all(|gauge| gauge.station.details().area_km2.is_some())
    {
        terms.push(Term::parse("log(area_km2)"));
    }
    for (name, path) in &model.covariate_rasters {
        if terms.iter().all(|term| term.column != snake_case(name)) {
            return Err(Error::usage(format!(
                "--covariate-raster names {name:?}, which is not among --covariates; add it there"
            )));
        }
        bind_raster(name, path, &mut terms)?;
    }
    measure_on_rasters(&terms, &mut gauges.all, &mut gauges.inputs.attribute_names);
    Ok(terms)
}

/// The terms that those stand for, bound to the gauges' columns.
pub(super) fn resolve(terms: &[Term], gauges: &Gauges, search: bool) -> Result<Vec<Term>> {
    let mut expanded: Vec<Term> = Vec::new();
    for mut term in terms.iter().cloned() {
        term.bind(&gauges.inputs.attribute_names);
        if !term.has_source() {
            return Err(unknown_column(&term.column, &gauges.inputs.attribute_names));
        }
        for term in term.expand(&gauges.all, search)? {
            if expanded.iter().all(|known| known.name() != term.name()) {
                expanded.push(term);
            }
        }
    }
    Ok(expanded)
}

/// Gives its raster to the terms of the covariate of that `name`.
pub(crate) fn bind_raster(name: &str, path: &Path, terms: &mut [Term]) -> Result<()> {
    let options = RasterOptions { needs_place: true, ..RasterOptions::default() };
    let map: Arc<dyn CovariateMap> = Arc::new(CovariateFile(RasterFile::read(path, options)?));
    for term in terms.iter_mut().filter(|term| term.column == snake_case(name)) {
        term.map = Some(map.clone());
    }
    Ok(())
}

/// Where there are basins, each raster's means over them become a column of the `gauges`, unless the
/// inputs have that column.
pub(crate) fn measure_on_rasters(terms: &[Term], gauges: &mut [Gauge], names: &mut Vec<String>) {
    if gauges.iter().all(|gauge| gauge.basin.is_none()) {
        return;
    }
    let given = names.clone();
    for term in terms.iter().filter(|term| term.map.is_some() && !given.contains(&term.column)) {
        if names.contains(&term.measured_name()) {
            continue;
        }
        let column = names.len();
        names.push(term.measured_name());
        gauges.par_iter_mut().for_each(|gauge| {
            let measured = term.measure(gauge).map(|value| (column, Attribute::Number(value)));
            gauge.station.details_mut().attributes.extend(measured);
        });
    }
}

fn unknown_column(column: &str, attribute_names: &[String]) -> Error {
    let known: Vec<&str> =
        attribute_names.iter().map(String::as_str).chain(Term::BUILT_IN).collect();
    let remedy = match closest(column, known.iter().copied()) {
        Some(name) => format!("did you mean {name:?}?"),
        None => format!("the columns are {}", known.join(", ")),
    };
    Error::input(format!("--covariates: no input has a column {column:?}; {remedy}"))
}
