//! The barriers that the settings name, checked against the stations.

use geo::{BoundingRect, LineString};
use skewmap_ground::Selection;
use skewmap_surface::{Barriers, Samples};

use super::area::MapArea;
use crate::error::{Error, Result};
use crate::gauges::Gauges;
use crate::log::Log;
use crate::polygons::input_crs;
use crate::settings::Settings;

pub(super) fn read(
    settings: &Settings,
    area: &MapArea,
    samples: &Samples,
    gauges: &Gauges,
    log: &Log,
) -> Result<Barriers> {
    let Some(path) = &settings.method.barriers else { return Ok(Barriers::default()) };
    let input_crs = input_crs(settings)?;
    let selection = Selection {
        path,
        option: "barriers",
        layer: None,
        conditions: &[],
        input_crs: input_crs.as_ref(),
        warn: &|warning| log.warn(warning),
    };
    let grid = area.grid.extent();
    let places = LineString([&samples.points[..], &[grid.min(), grid.max()]].concat());
    let barriers = skewmap_ground::read_barriers(
        &selection,
        &area.crs,
        places.bounding_rect().unwrap_or(grid),
    )?;
    if let Some(gauge) = barriers.station_on(samples).and_then(|station| gauges.used().nth(station))
    {
        let station = &gauge.station;
        return Err(Error::input(format!(
            "{}: station {} lies on a barrier of {}, and so on neither side; move it to its own side, or --exclude {}",
            station.origin,
            station.id,
            path.display(),
            station.id
        )));
    }
    Ok(barriers)
}
