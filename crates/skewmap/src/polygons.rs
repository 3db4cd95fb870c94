//! The boundary and the regions that the settings name.

use geo::Coord;
use skewmap_gis::Crs;
use skewmap_ground::{Boundary, Regions, Selection};

use crate::error::{Error, Result};
use crate::log::Log;
use crate::settings::Settings;

/// The system that an option names, if it is given.
pub(crate) fn crs_option(flag: &str, text: Option<&str>) -> Result<Option<Crs>> {
    let parsed = text.map(Crs::parse).transpose();
    parsed.map_err(|error| Error::usage(format!("{flag}: {error}")).caused_by(error))
}

pub(crate) fn input_crs(settings: &Settings) -> Result<Option<Crs>> {
    crs_option("--input-crs", settings.input.reading.crs.as_deref())
}

/// For a map in `crs`. `near` is a longitude and latitude in or by the map.
pub(crate) fn read_boundary(
    settings: &Settings,
    crs: Option<&Crs>,
    near: Coord,
    log: &Log,
) -> Result<Option<Boundary>> {
    let output = &settings.output;
    let Some(path) = &output.boundary else { return Ok(None) };
    let input_crs = input_crs(settings)?;
    let selection = Selection {
        path,
        option: "boundary",
        layer: output.boundary_layer.as_deref(),
        conditions: &output.boundary_where,
        input_crs: input_crs.as_ref(),
        warn: &|warning| log.warn(warning),
    };
    let boundary = Boundary::read(&selection, crs, near)?;
    if let Some(name) = &boundary.name {
        log.note(format!("the boundary is {name}, from Natural Earth; its outline is coarse, and may be a few km off"));
    }
    Ok(Some(boundary))
}

/// Their names and polygons, for a map in `crs` about the longitude `near`.
pub(crate) fn read_regions(
    settings: &Settings,
    crs: &Crs,
    near: f64,
    log: &Log,
) -> Result<Option<(Vec<String>, Regions)>> {
    let model = &settings.model;
    let Some(path) = &model.regions else { return Ok(None) };
    let input_crs = input_crs(settings)?;
    let selection = Selection {
        path,
        option: "regions",
        layer: model.regions_layer.as_deref(),
        conditions: &model.regions_where,
        input_crs: input_crs.as_ref(),
        warn: &|warning| log.warn(warning),
    };
    Ok(Some(Regions::read(&selection, model.regions_column.as_deref(), crs, near)?))
}
