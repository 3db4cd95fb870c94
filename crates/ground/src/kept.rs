//! The ground that `--mask` keeps.

use std::collections::BTreeSet;

use geo::orient::Direction;
use geo::{
    Area, ConvexHull, Coord, Destination, Haversine, LineString, MultiPolygon, Orient, Point,
    Polygon,
};
use skewmap_geometry::longitude_near;
use skewmap_isolines::Domain;
use skewmap_surface::{Neighbourhood, Samples, Space, StationIndex};

use crate::error::{Error, Result};

/// The sides of a circle, which then strays from a true one by 0.1% of its radius.
const SIDES: u32 = 72;

/// Where a map keeps its values.
pub struct KeptGround {
    /// In the grid's coordinates.
    pub polygons: MultiPolygon,
    test: Test,
}

enum Test {
    Inside(Domain),
    Within(Box<StationIndex>, f64),
}

impl KeptGround {
    /// The stations' convex hull.
    pub fn hull(samples: &Samples) -> Result<Self> {
        let polygons = MultiPolygon::from(LineString(samples.points.clone()).convex_hull());
        if polygons.unsigned_area() == 0.0 {
            return Err(Error::analysis(
                "the stations lie on one line, so their hull has no area; give --mask a length, as in 50km",
            ));
        }
        Ok(Self { test: Test::Inside(Domain::new(polygons.clone())), polygons })
    }

    /// The ground within so many km of a station.
    pub fn near(samples: &Samples, km: f64) -> Self {
        let index = Box::new(StationIndex::new(samples.space, &samples.points));
        Self { polygons: circles(samples, km), test: Test::Within(index, km) }
    }

    /// Whether a place is kept.
    pub fn holds(&self, at: Coord) -> bool {
        match &self.test {
            Test::Inside(domain) => domain.contains(at),
            Test::Within(index, km) => {
                !index.search(at, Neighbourhood { count: Some(1), radius_km: Some(*km) }).is_empty()
            }
        }
    }
}

fn circles(samples: &Samples, km: f64) -> MultiPolygon {
    let radius = km / samples.space.km_per_unit();
    let mut taken = BTreeSet::new();
    let mut all = Vec::new();
    for &centre in &samples.points {
        // Of stations that nearly coincide, one gives the outline.
        if !taken.insert([centre.x, centre.y].map(|along| (along / radius * 50.0).round() as i64)) {
            continue;
        }
        let corner = |side: u32| {
            let bearing = 360.0 * f64::from(side) / f64::from(SIDES);
            if samples.space != Space::Sphere {
                return centre + Coord::from(bearing.to_radians().sin_cos()) * radius;
            }
            let at = Haversine.destination(Point(centre), bearing, km * 1000.0).0;
            Coord { x: longitude_near(at.x, centre.x), y: at.y }
        };
        let mut ring: LineString = (0..SIDES).map(corner).collect();
        if samples.space == Space::Sphere && centre.y.abs() + radius >= 90.0 {
            // About a pole a circle is no ring of longitudes, so the cap that holds it stands in.
            let low = (centre.x - 360.0, centre.y - radius);
            let high = (centre.x + 360.0, centre.y + radius);
            ring = geo::Rect::new(low, high).to_polygon().exterior().clone();
        }
        all.push(Polygon::new(ring, Vec::new()).orient(Direction::Default));
    }
    geo::unary_union(&all)
}
