//! Finds the columns and rasters of the covariates that the settings name.

use std::sync::Arc;

use geo::Coord;
use skewmap_gis::{RasterFile, RasterOptions};
use skewmap_ingest::snake_case;
use skewmap_study::{CovariateMap, Term};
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
}

/// The terms as they are written, with their columns spelt as the readers spell them.
pub(super) fn written(model: &ModelSettings) -> Vec<Term> {
    let mut terms: Vec<Term> = model.covariates.iter().map(|text| Term::parse(text)).collect();
    for term in &mut terms {
        term.column = snake_case(&term.column);
    }
    terms
}

/// The terms that the written ones stand for. A `search` with none written tries the logarithm of area.
pub(super) fn resolve(model: &ModelSettings, gauges: &Gauges, search: bool) -> Result<Vec<Term>> {
    let mut terms = written(model);
    if terms.is_empty()
        && search
        && gauges.used().all(|gauge| gauge.station.details().area_km2.is_some())
    {
        terms.push(Term::parse("log(area_km2)"));
    }
    for (name, path) in &model.covariate_rasters {
        let map: Arc<dyn CovariateMap> = Arc::new(CovariateFile(RasterFile::read(
            path,
            RasterOptions { needs_place: true, ..RasterOptions::default() },
        )?));
        let column = snake_case(name);
        if terms.iter().all(|term| term.column != column) {
            return Err(Error::usage(format!(
                "--covariate-raster names {name:?}, which is not among --covariates; add it there"
            )));
        }
        for term in terms.iter_mut().filter(|term| term.column == column) {
            term.map = Some(map.clone());
        }
    }
    let mut expanded: Vec<Term> = Vec::new();
    for mut term in terms {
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

fn unknown_column(column: &str, attribute_names: &[String]) -> Error {
    let known: Vec<&str> =
        attribute_names.iter().map(String::as_str).chain(Term::BUILT_IN).collect();
    let remedy = match closest(column, known.iter().copied()) {
        Some(name) => format!("did you mean {name:?}?"),
        None => format!("the columns are {}", known.join(", ")),
    };
    Error::input(format!("--covariates: no input has a column {column:?}; {remedy}"))
}
