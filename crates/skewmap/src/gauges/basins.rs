//! The sites' basins from a model of the terrain, and what is said of flagged ones.

use std::collections::BTreeMap;
use std::path::PathBuf;

use geo::MultiPolygon;
use skewmap_gis::Crs;
use skewmap_ground::{BasinSite, Delineated, ElevationUnit, TerrainKind, TerrainModel};
use skewmap_hydro::{Attribute, BasinFlag};
use skewmap_study::Gauge;
use skewmap_text::{counted, first_few};

use super::set::Gauges;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::results::{Basin, LISTED_AREA};
use crate::settings::BasinSettings;
use crate::words::basin_flag_meaning;

/// What follows for a site whose new basin is flagged.
pub(crate) const UNUSED: &str = "so other commands will use no basin there";

/// What a model gives the sites, in their order.
pub(crate) struct Delineation {
    pub(crate) basins: Vec<Basin>,
    found: Vec<Option<Delineated>>,
    pub(crate) crs: Crs,
    /// The model's tiles.
    pub(crate) files: Vec<PathBuf>,
}

impl Delineation {
    pub(crate) fn of(gauges: &Gauges, settings: &BasinSettings, log: &Log) -> Result<Self> {
        let listed_column = gauges.inputs.find_attribute(LISTED_AREA);
        let site = |gauge: &Gauge| BasinSite {
            place: gauge.station.gauge,
            listed_km2: listed_km2(gauge, listed_column),
        };
        let sites: Vec<BasinSite> = gauges.all.iter().map(site).collect();
        let Some(first) = sites.iter().find_map(|site| site.place) else {
            return Err(Error::input(
                "no site has a place of its own, and a centroid is not on the stream; add lon and lat, or name them with --lon-column and --lat-column",
            ));
        };
        log.progress("reading the terrain", 0, 1);
        let model = TerrainModel::read(&settings.dem, settings.elevation_unit)?;
        if !sites.iter().filter_map(|site| site.place).any(|place| model.holds(place)) {
            let problem = format!(
                "no site lies on it, the first being at {}, {}; give a model that covers them, or check their coordinates",
                first.lon, first.lat
            );
            return Err(Error::in_file(&settings.dem[0], problem));
        }
        let about = format!("{}: {}", settings.dem[0].display(), described(&model));
        // A model that is warped into feet keeps its heights in metres.
        if model.kind == (TerrainKind::Elevations { unit: ElevationUnit::Feet, is_stated: false }) {
            log.warn(about);
        } else {
            log.note(about);
        }

        log.progress("finding basins", 0, 1);
        let crs = model.crs.clone();
        let files = model.files.clone();
        let found = model.delineate(&sites, settings.snap.map(|length| 1000.0 * length.km()))?;
        let mut basins = Vec::new();
        for ((gauge, site), found) in gauges.all.iter().zip(sites).zip(&found) {
            let basin = Basin::missing(&gauge.station.id, site.listed_km2);
            basins.push(match found {
                Some(found) => basin.with_terrain(found),
                None => basin,
            });
        }
        for (number, found) in found.iter().enumerate() {
            for &below in found.iter().flat_map(|found| &found.downstream) {
                basins[number].downstream.push(gauges.all[below].station.id.to_string());
                basins[below].upstream.push(gauges.all[number].station.id.to_string());
            }
        }
        Ok(Self { basins, found, crs, files })
    }

    /// The outline of a site in the model's own coordinates.
    pub(crate) fn polygons_of(&self, site: usize) -> Option<&MultiPolygon> {
        self.found[site].as_ref().map(|found| &found.polygons)
    }

    pub(crate) fn flags_of(&self, site: usize) -> Vec<BasinFlag> {
        self.found[site].as_ref().map_or(vec![BasinFlag::NoBasin], |found| found.flags.clone())
    }
}

/// In a layer of basins that is made again, the area is skewmap's own, and the listed one stands apart.
fn listed_km2(gauge: &Gauge, listed_column: Option<usize>) -> Option<f64> {
    let details = gauge.station.details();
    if !details.is_area_measured {
        return details.area_km2;
    }
    match gauge.station.attribute(listed_column?)? {
        Attribute::Number(km2) => Some(*km2),
        Attribute::Text(_) => None,
    }
}

fn described(model: &TerrainModel) -> String {
    let (cols, rows) = model.size();
    let values = match model.kind {
        TerrainKind::Directions(coding) => format!(
            "flow directions as {} writes them, which give no elevation or slope",
            coding.program()
        ),
        TerrainKind::Elevations { unit, is_stated } => {
            let unit = if unit == ElevationUnit::Feet { "feet" } else { "metres" };
            if is_stated {
                format!("elevations in {unit}")
            } else {
                format!(
                    "elevations that state no unit, and are taken as {unit}; --elevation-unit gives another"
                )
            }
        }
    };
    format!("{cols} by {rows} cells of {values}")
}

/// A warning for each flag. `sites` are ids with their flags, and `outcome` is what follows for them.
pub(crate) fn warn_of_flagged<'a>(
    sites: impl Iterator<Item = (&'a str, Vec<BasinFlag>)>,
    outcome: &str,
    log: &Log,
) {
    let mut by_flag: BTreeMap<BasinFlag, Vec<String>> = BTreeMap::new();
    for (id, flags) in sites {
        for flag in flags {
            by_flag.entry(flag).or_default().push(id.to_owned());
        }
    }
    for (flag, ids) in by_flag {
        log.warn(format!(
            "{} flagged {} ({}), {outcome}: {}",
            counted(ids.len(), "site"),
            flag.code(),
            basin_flag_meaning(flag),
            first_few(ids.into_iter())
        ));
    }
}
