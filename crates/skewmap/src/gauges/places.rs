//! Settles the coordinate system of `x` and `y`, and gives those stations longitudes and latitudes.

use geo::Coord;
use rayon::prelude::*;
use skewmap_geometry::wrapped_longitude;
use skewmap_gis::{Crs, Reprojection};
use skewmap_hydro::{LonLat, Station};

use crate::error::{Error, Result};
use crate::log::Log;
use crate::options::Command;
use crate::settings::Settings;

/// Stations are moved so many at a time, and this many stand for all where no output needs degrees.
const BATCH: usize = 4_096;

/// Any value can be mapped over plain `x` and `y`. Skews cannot: their errors depend on true distances.
pub(super) fn is_plain(stations: &[Station], command: Command, settings: &Settings) -> bool {
    matches!(command, Command::Map | Command::Study)
        && settings.input.columns.value.is_some()
        && settings.grid.crs.is_none()
        && stations.iter().any(|station| station.xy.is_some())
        && !stations.iter().any(has_degrees)
}

fn has_degrees(station: &Station) -> bool {
    station.gauge.or(station.details().centroid).is_some()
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

/// Gives longitudes and latitudes to the stations that have `x` and `y`. Unless `all` need them, only
/// a sample of many stations and the outermost get them, which is enough to show a wrong system.
pub(super) fn locate(stations: &mut [Station], crs: &Crs, all: bool) -> Result<()> {
    let way = Reprojection::new(crs, &Crs::wgs84()?)?;
    let step = if all || stations.iter().any(has_degrees) { 1 } else { stations.len() / BATCH + 1 };
    let outermost = if step > 1 { outermost(stations) } else { Vec::new() };
    let mut chosen = Vec::new();
    for (number, station) in stations.iter_mut().enumerate() {
        if (number % step == 0 || outermost.contains(&number))
            && let Some(xy) = station.xy
        {
            chosen.push((Coord::from(xy), station));
        }
    }
    let move_batch = |batch: &mut [(Coord, &mut Station)]| {
        let mut places: Vec<Coord> = batch.iter().map(|(xy, _)| *xy).collect();
        let are_moved = way.apply(&mut places).is_ok();
        for ((xy, station), at) in batch.iter_mut().zip(places) {
            station.gauge = if are_moved { Some(at) } else { way.point(*xy) }.and_then(on_earth);
        }
    };
    // Each further thread would have to open PROJ for itself.
    if chosen.len() < 4 * BATCH {
        move_batch(&mut chosen);
    } else {
        chosen.par_chunks_mut(BATCH).for_each(move_batch);
    }
    match chosen.iter().find(|(_, station)| station.gauge.is_none()) {
        Some((Coord { x, y }, station)) => Err(Error::input(format!(
            "{}: {x}, {y} is not a place in {}; correct it, or --input-crs",
            station.origin,
            crs.label()
        ))),
        None => Ok(()),
    }
}

pub(super) fn on_earth(at: Coord) -> Option<LonLat> {
    let lon = wrapped_longitude(at.x);
    (at.y.abs() <= 90.0 && at.x.abs() <= 360.0).then_some(LonLat { lon, lat: at.y })
}

/// The numbers of the stations that lie farthest towards each of eight points of the compass.
fn outermost(stations: &[Station]) -> Vec<usize> {
    let mut farthest = [(f64::MIN, 0); 8];
    for (number, station) in stations.iter().enumerate() {
        let Some((x, y)) = station.xy else { continue };
        for (most, reach) in farthest.iter_mut().zip([x, y, -x, -y, x + y, x - y, y - x, -x - y]) {
            if reach > most.0 {
                *most = (reach, number);
            }
        }
    }
    farthest.map(|(_, number)| number).to_vec()
}
