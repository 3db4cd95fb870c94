//! Gives sites their basins from a model of the terrain.

use std::sync::Arc;

use skewmap_hydro::Attribute;
use skewmap_study::Outline;

use crate::error::Result;
use crate::gauges::{Delineation, Gauges};
use crate::log::Log;
use crate::results::{Basin, OF_GROUND};
use crate::settings::BasinSettings;

/// Each site that has no outline of its own gets one, as if `basins` had been run first. `covariates` are
/// the columns that the map needs. Returns what was found for those sites.
pub(super) fn delineate(
    gauges: &mut Gauges,
    settings: &BasinSettings,
    covariates: &[String],
    log: &Log,
) -> Result<Vec<Option<Basin>>> {
    if settings.dem.is_empty() {
        return Ok(vec![None; gauges.all.len()]);
    }
    let delineation = Delineation::of(gauges, settings, log)?;
    gauges.inputs.files.extend(delineation.files.iter().cloned());
    let mut measures = Vec::new();
    for (name, _, value) in OF_GROUND {
        if covariates.iter().any(|column| column == name) {
            measures.push((gauges.inputs.attribute_number(name), value));
        }
    }
    let mut found = Vec::new();
    for (site, (gauge, basin)) in gauges.all.iter_mut().zip(&delineation.basins).enumerate() {
        if gauge.basin.is_some() {
            found.push(None);
            continue;
        }
        found.push(Some(basin.clone()));
        gauge.station.details_mut().basin_flags = delineation.flags_of(site);
        if !basin.flags.is_empty() {
            continue;
        }
        for &(column, value) in &measures {
            if let Some(value) = value(basin).as_f64()
                && gauge.station.attribute(column).is_none()
            {
                gauge.station.details_mut().attributes.push((column, Attribute::Number(value)));
            }
        }
        let details = gauge.station.details_mut();
        details.centroid = basin.written_centroid();
        details.is_area_measured |= details.area_km2.is_none();
        details.area_km2 = details.area_km2.or(basin.area_km2);
        gauge.basin = basin.outline.clone().map(|outline| Arc::new(Outline::new(outline)));
        gauge.at = gauges.rules.place_of(&gauge.station);
    }
    Ok(found)
}
