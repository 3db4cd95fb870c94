//! Gives longitudes and latitudes to stations that have `x` and `y`.

use geo::Coord;
use rayon::prelude::*;
use skewmap_geometry::wrapped_longitude;
use skewmap_gis::{Crs, Reprojection};
use skewmap_hydro::{LonLat, Station};

use crate::error::{Error, Result};

/// Stations are moved so many at a time, and this many stand for all where no output needs degrees.
const BATCH: usize = 4_096;

/// Whether a station's gauge or basin has a longitude and latitude.
pub fn has_degrees(station: &Station) -> bool {
    station.gauge.or(station.details().centroid).is_some()
}

/// Gives longitudes and latitudes to the stations that have `x` and `y`. Unless `all` need them, only
/// a sample of many stations and the outermost get them, which is enough to show a wrong system.
pub fn locate(stations: &mut [Station], crs: &Crs, all: bool) -> Result<()> {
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
        Some((Coord { x, y }, station)) => Err(Error::Input(format!(
            "{}: {x}, {y} is not a place in {}; correct it, or --input-crs",
            station.origin,
            crs.label()
        ))),
        None => Ok(()),
    }
}

pub(crate) fn on_earth(at: Coord) -> Option<LonLat> {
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
