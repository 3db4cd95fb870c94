//! A regional skew from outside skewmap: a number, a published study, a raster, polygons or isolines.

mod published;
mod states;

use std::path::Path;

use geo::Coord;
pub use published::PublishedSkew;
pub(crate) use published::STUDIES;
use skewmap_folder::{MapSkew, RegionalMap, mean_over};
use skewmap_ground::{DrawnSkews, Undrawn};
use skewmap_hydro::Attribute;
use skewmap_study::{Flag, Gauge, Outline, RegionalFrom, SiteGap};
use skewmap_text::closest;
pub(crate) use states::states_at;

use crate::error::{Error, Result};
use crate::gauges::{Gauges, floods_of};
use crate::log::Log;
use crate::polygons::input_crs;
use crate::settings::{GivenSkew, Settings};

/// Polygons and isolines are averaged over a basin on a lattice of so many points a side.
const BASIN_SIDE: u32 = 24;

pub(crate) enum GivenMap {
    Constant(f64),
    /// With the numbers of the columns of elevations, and their units in feet.
    Published(&'static PublishedSkew, Vec<(usize, f64)>),
    Drawn(DrawnSkews),
    Raster(Box<RegionalMap>),
}

/// The columns that the sites must keep for a skew.
pub(crate) fn columns_for(given: &GivenSkew) -> Vec<String> {
    let needs_elevation =
        |name: &str| PublishedSkew::named(name).is_some_and(|own| own.skew.is_none());
    match given {
        GivenSkew::Published(name) if needs_elevation(name) => {
            published::ELEVATIONS.iter().map(|(column, _)| (*column).to_owned()).collect()
        }
        _ => Vec::new(),
    }
}

impl GivenMap {
    /// A raster is read about `places`.
    pub(crate) fn read(
        given: &GivenSkew,
        gauges: &Gauges,
        places: &[Coord],
        settings: &Settings,
        log: &Log,
    ) -> Result<Self> {
        match given {
            GivenSkew::Constant(skew) => Ok(Self::Constant(*skew)),
            GivenSkew::Published(name) => Self::published(name, gauges, log),
            GivenSkew::Raster(path) => match read_layer(path, settings)? {
                Some(drawn) => Ok(Self::Drawn(drawn)),
                None => Ok(Self::Raster(Box::new(RegionalMap::from_raster(path, places)?))),
            },
        }
    }

    fn published(name: &str, gauges: &Gauges, log: &Log) -> Result<Self> {
        let study = PublishedSkew::named(name).ok_or_else(|| unknown(name))?;
        if gauges.duration.is_some() {
            return Err(Error::analysis(format!(
                "the skew {} is of annual peaks, and does not hold for {}; give a map of that duration, \
                 or a number",
                study.name,
                floods_of(gauges.duration)
            )));
        }
        log.warn(format!(
            "the figures of {} are second-hand, so check them in USGS's report, {}: skew {}, MSE {}. It \
             holds for {} ({})",
            study.name,
            study.address(),
            study.skew_text(),
            study.mse,
            study.holds_for,
            study.states
        ));
        let mut elevations = Vec::new();
        for (name, feet) in published::ELEVATIONS {
            let column = gauges.inputs.find_attribute(name);
            elevations.extend(column.map(|column| (column, feet)));
        }
        Ok(Self::Published(study, elevations))
    }

    pub(crate) fn study(&self) -> Option<&'static PublishedSkew> {
        if let Self::Published(study, _) = self { Some(study) } else { None }
    }

    /// Whether it states its own mean square error.
    pub(crate) fn has_errors(&self) -> bool {
        match self {
            Self::Published(..) => true,
            Self::Drawn(drawn) => drawn.has_errors(),
            Self::Constant(_) | Self::Raster(_) => false,
        }
    }

    /// A map is averaged over any `basin`. Also returns how the site lies beyond what was published.
    pub(crate) fn at(
        &self,
        site: &Gauge,
        basin: Option<&Outline>,
    ) -> std::result::Result<(MapSkew, Vec<Flag>), SiteGap> {
        let given = |skew, mse| MapSkew { skew, mse, std_error: None, from: RegionalFrom::Given };
        match self {
            Self::Constant(skew) => Ok((given(*skew, None), Vec::new())),
            Self::Raster(map) => Ok((map.at(0, site, basin)?, Vec::new())),
            Self::Published(study, elevations) => {
                let in_feet = |&(column, feet): &(usize, f64)| match site.station.attribute(column)
                {
                    Some(Attribute::Number(elevation)) => Some(elevation * feet),
                    _ => None,
                };
                let skew = study.skew_at(elevations.iter().find_map(in_feet))?;
                let found =
                    MapSkew { from: RegionalFrom::Published, ..given(skew, Some(study.mse)) };
                Ok((found, study.flags(site)))
            }
            Self::Drawn(drawn) => {
                let mut places =
                    basin.map(|own| own.equal_area_points(BASIN_SIDE)).unwrap_or_default();
                if places.is_empty() {
                    places.push(site.at.ok_or(SiteGap::NoCoordinates)?);
                }
                let found: Vec<_> = places.iter().map(|&at| drawn.at(at)).collect();
                if found.iter().all(|own| *own == Err(Undrawn::Rivals)) {
                    return Err(SiteGap::InRivalPolygons);
                }
                let skew = mean_over(&found, |own| Some(own.ok()?.skew))?;
                let mse = mean_over(&found, |own| own.ok()?.mse).ok();
                let beyond = found.iter().flatten().filter(|own| own.is_beyond).count();
                let flags = (4 * beyond > found.len()).then_some(Flag::BeyondIsolines);
                Ok((given(skew, mse), Vec::from_iter(flags)))
            }
        }
    }
}

/// None for a raster.
pub(crate) fn read_layer(path: &Path, settings: &Settings) -> Result<Option<DrawnSkews>> {
    let is_bare_word = path.extension().is_none() && path.components().count() == 1;
    if is_bare_word && !path.exists() {
        return Err(unknown(&path.to_string_lossy()));
    }
    if !path.exists() {
        return Ok(None);
    }
    Ok(DrawnSkews::read(path, input_crs(settings)?.as_ref())?)
}

fn unknown(name: &str) -> Error {
    let near = closest(name, STUDIES.iter().map(|study| study.name));
    let remedy = near
        .map_or("`skewmap skews` lists the studies".into(), |near| format!("did you mean {near}?"));
    Error::usage(format!("{name:?} is neither a number, a published study nor a file; {remedy}"))
}
