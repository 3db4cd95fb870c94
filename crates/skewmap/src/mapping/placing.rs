//! Where the gauges lie in the grid's coordinate system.

use geo::Coord;
use rayon::prelude::*;
use skewmap_geometry::longitude_near;
use skewmap_gis::{Crs, Reprojection};
use skewmap_study::{Exclusion, Gauge, ModelSpec};

use crate::error::{Error, Result};
use crate::gauges::Gauges;
use crate::settings::Settings;

pub(super) fn grid_system(given: Option<Crs>, gauges: &Gauges) -> Result<Crs> {
    match (given, &gauges.crs) {
        (Some(given), Some(own)) if own.is_plain() => Err(Error::input(format!(
            "the grid is in {}, and x and y have no coordinate system; give --input-crs",
            given.label()
        ))),
        (Some(given), _) => Ok(given),
        (None, Some(own)) => Ok(own.clone()),
        (None, None) => Ok(Crs::wgs84()?),
    }
}

/// Whether a table without coordinates can be served: by a mean or an equation, with nothing to draw.
pub(super) fn can_do_without_places(settings: &Settings, spec: Option<&ModelSpec>) -> bool {
    let asks_for_map = settings.output.boundary.is_some()
        || settings.grid.extent.is_some()
        || settings.grid.like.is_some()
        || settings.model.regions.is_some();
    !asks_for_map && spec.is_none_or(|spec| !spec.properties().needs_places)
}

/// Each gauge's place in `crs`. One that has none there is left out.
pub(super) fn place(gauges: &mut Gauges, crs: &Crs, near: f64) -> Result<Vec<Option<Coord>>> {
    // Given coordinates stay as they are, without a round trip through degrees.
    let is_own_system = gauges.crs.as_ref() == Some(crs);
    let as_given = |gauge: &Gauge| {
        let is_at_gauge = gauge.station.gauge.map(|at| (at.lon, at.lat).into()) == gauge.at;
        if is_own_system && is_at_gauge { gauge.station.xy.map(Coord::from) } else { None }
    };
    let moves = gauges.all.iter().any(|gauge| as_given(gauge).is_none());
    let way = Reprojection::new(&if moves { Crs::wgs84()? } else { crs.clone() }, crs)?;
    let place = |gauge: &mut Gauge| {
        let mut at = as_given(gauge).or_else(|| way.point(gauge.at?));
        match &mut at {
            Some(at) if crs.is_geographic() => at.x = longitude_near(at.x, near),
            Some(_) => {}
            None if gauge.at.is_some() => gauge.leave_out(Exclusion::BeyondGridSystem),
            None => gauge.leave_out(Exclusion::NoCoordinates),
        }
        at
    };
    Ok(gauges.all.par_iter_mut().map(place).collect())
}
