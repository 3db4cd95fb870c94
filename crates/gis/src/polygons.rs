//! Polygons across coordinate systems and the date line.

use geo::{
    BoundingRect, Centroid, Coord, Densify, Euclidean, GeodesicArea, MapCoords, MultiPolygon,
    Orient, orient::Direction,
};
use skewmap_geometry::{turns_between, wrapped_longitude};

use crate::{Error, Reprojection};

/// Shifts longitudes by whole turns, so that a line has no jump and its middle is within half a turn
/// of `near`. An edge that runs along a whole parallel is no jump.
pub fn unwrap_longitudes(points: &mut [Coord], near: f64) {
    let Some(mut last) = points.first().map(|at| at.x) else { return };
    let mut turns = 0.0;
    let mut west = last;
    let mut east = last;
    for at in points.iter_mut() {
        if (at.x - last).abs() > 180.0 && !(at.x.abs() == 180.0 && last.abs() == 180.0) {
            turns += turns_between(at.x, last);
        }
        last = at.x;
        at.x += turns;
        west = west.min(at.x);
        east = east.max(at.x);
    }
    let shift = turns_between((west + east) / 2.0, near);
    points.iter_mut().for_each(|at| at.x += shift);
}

/// Moves polygons, after adding vertices so that long edges bend as they should. With `near`,
/// the result is in degrees and is unwrapped about that longitude.
pub fn reproject_polygons(
    polygons: &MultiPolygon,
    way: &Reprojection,
    near: Option<f64>,
) -> Result<MultiPolygon, Error> {
    let size = polygons.bounding_rect().map_or(0.0, |span| span.width().max(span.height()));
    let mut moved = if way.is_identity() || size == 0.0 {
        polygons.clone()
    } else {
        Euclidean.densify(polygons, size / 500.0)
    };
    let mut outcome = Ok(());
    let mut place = |ring: &mut geo::LineString| {
        outcome = outcome.clone().and(way.apply(&mut ring.0));
        near.inspect(|&near| unwrap_longitudes(&mut ring.0, near));
    };
    for polygon in &mut moved {
        polygon.exterior_mut(&mut place);
        polygon.interiors_mut(|holes| holes.iter_mut().for_each(&mut place));
    }
    outcome.map(|()| moved)
}

/// A drainage basin on WGS 84.
#[derive(Debug, Clone)]
pub struct Basin {
    /// Its outline in degrees, in one piece across the date line.
    pub outline: MultiPolygon,
    /// Its centre of area.
    pub centroid: Coord,
    /// Its area on the ellipsoid.
    pub area_km2: f64,
}

impl Basin {
    /// `way` leads to longitude and latitude. None for an empty polygon.
    pub fn new(polygons: &MultiPolygon, way: &Reprojection) -> Result<Option<Self>, Error> {
        let first = polygons.iter().find_map(|polygon| polygon.exterior().0.first());
        let outline =
            reproject_polygons(polygons, way, first.and_then(|&at| way.point(at)).map(|at| at.x))?
                .orient(Direction::Default);
        // Longitude against the sine of latitude keeps areas.
        let centre =
            outline.map_coords(|at| Coord { x: at.x, y: at.y.to_radians().sin() }).centroid();
        Ok(centre.map(|centre| Self {
            centroid: Coord { x: wrapped_longitude(centre.x()), y: centre.y().asin().to_degrees() },
            area_km2: outline.geodesic_area_signed().abs() / 1e6,
            outline,
        }))
    }
}
