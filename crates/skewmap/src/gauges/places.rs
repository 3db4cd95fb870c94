//! What becomes of `x` and `y` that have no coordinate system.

use skewmap_ground::has_degrees;
use skewmap_hydro::Station;

use crate::command::Command;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::settings::Settings;

/// Any value can be mapped over plain `x` and `y`. Skews cannot: their errors depend on true distances.
pub(super) fn is_plain(stations: &[Station], command: Command, settings: &Settings) -> bool {
    matches!(command, Command::Map | Command::Study)
        && settings.input.columns.value.is_some()
        && settings.grid.crs.is_none()
        && stations.iter().any(|station| station.xy.is_some())
        && !stations.iter().any(has_degrees)
}

/// Without their coordinate system, `x` and `y` say nothing. Only the station table can do without places.
pub(super) fn drop_unreferenced(
    stations: &mut [Station],
    command: Command,
    log: &Log,
) -> Result<()> {
    let has_only_xy = |station: &&Station| station.xy.is_some() && !has_degrees(station);
    if let Some(station) = stations.iter().find(has_only_xy) {
        let problem = format!(
            "{}: x and y have no coordinate system; give --input-crs, as in EPSG:5070, or EPSG:4326 for degrees",
            station.origin
        );
        if command != Command::Stations {
            return Err(Error::input(problem));
        }
        log.warn(problem);
    }
    for station in stations {
        station.xy = None;
    }
    Ok(())
}
