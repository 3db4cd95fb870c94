//! How a grid's plane lies on the Earth.

use std::sync::Arc;

use geo::{
    BoundingRect, Coord, Densify, Distance, Euclidean, Geodesic, Intersects, LineString, Point,
    Rect,
};
use skewmap_geometry::longitude_near;
use skewmap_gis::{Crs, Reprojection};
use skewmap_surface::{Space, ToLonLat};

use crate::error::Result;
use crate::space_of;

/// A grid's extent, with the ways between its plane and degrees.
pub struct Projection<'a> {
    /// The grid's system.
    pub crs: &'a Crs,
    /// The grid's extent.
    pub extent: Rect,
    /// The longitude and latitude of the extent's middle.
    pub centre: Coord,
    to_degrees: Reprojection,
    /// The way into the plane.
    pub from_degrees: Reprojection,
}

impl<'a> Projection<'a> {
    /// None if the extent's middle is not on the Earth.
    pub fn new(crs: &'a Crs, extent: Rect) -> Result<Option<Self>> {
        // Datums differ by less than the base map's own error, and degrees must stay unwrapped.
        let degrees = if crs.is_geographic() { crs.clone() } else { Crs::wgs84()? };
        let to_degrees = Reprojection::new(crs, &degrees)?;
        let from_degrees = Reprojection::untried(&degrees, crs);
        let centre = to_degrees
            .point(extent.center())
            .filter(|at| at.y.abs() <= 90.0 && at.x.abs() <= 360.0);
        Ok(centre.map(|centre| Self { crs, extent, centre, to_degrees, from_degrees }))
    }

    /// The edge of an area of the plane, in degrees, as far as it is on the Earth.
    pub fn outline(&self, area: Rect) -> LineString {
        let edge =
            Euclidean.densify(area.to_polygon().exterior(), area.width().max(area.height()) / 24.0);
        let in_degrees = |&at: &Coord| {
            let at = self.to_degrees.point(at)?;
            let x =
                if self.crs.is_geographic() { at.x } else { longitude_near(at.x, self.centre.x) };
            Some(Coord { x, y: at.y.clamp(-90.0, 90.0) })
        };
        edge.coords().filter_map(in_degrees).collect()
    }

    /// The longitudes and latitudes that an area of the plane lies within.
    pub fn window(&self, area: Rect) -> Option<Rect> {
        let span = self.outline(area).bounding_rect()?;
        let mut low = span.min();
        let mut high = span.max();
        if !self.crs.is_geographic() {
            for pole in [-89.99, 89.99] {
                let at = self.from_degrees.point(Coord { x: self.centre.x, y: pole });
                if at.is_some_and(|at| area.intersects(&at)) {
                    low = Coord { x: f64::MIN, y: low.y.min(pole) };
                    high = Coord { x: f64::MAX, y: high.y.max(pole) };
                }
            }
        }
        let within = |half: f64| {
            Rect::new(
                (low.x.max(self.centre.x - half), low.y),
                (high.x.min(self.centre.x + half), high.y),
            )
        };
        let window = if self.crs.is_geographic() {
            within(360.0)
        } else {
            [179.99, 120.0, 60.0]
                .map(within)
                .into_iter()
                .find(|&window| self.is_unbroken(window))?
        };
        (window.width() > 0.0 && window.height() > 0.0).then_some(window)
    }

    /// Whether a window's edge nearer the equator is drawn in one piece. A cone is cut open somewhere.
    fn is_unbroken(&self, window: Rect) -> bool {
        const STEPS: u32 = 90;
        let y = if self.centre.y > 0.0 { window.min().y } else { window.max().y };
        let along = |step| Coord {
            x: window.min().x + window.width() * f64::from(step) / f64::from(STEPS),
            y,
        };
        let mut edge: Vec<Coord> = (0..=STEPS).map(along).collect();
        if self.from_degrees.apply(&mut edge).is_err() {
            return false;
        }
        let lengths = edge.windows(2).map(|pair| Euclidean.distance(pair[0], pair[1]));
        lengths.clone().fold(0.0, f64::max) < 6.0 * lengths.sum::<f64>() / f64::from(STEPS)
    }

    /// The ground that a unit covers at a place, along a direction of the plane.
    fn km_along(&self, at: Coord, direction: Coord) -> Option<f64> {
        let step = 1e-4 * self.extent.width().max(self.extent.height());
        let [from, to] = [-step, step].map(|step| self.to_degrees.point(at + direction * step));
        Some(Geodesic.distance(Point(from?), Point(to?)) / 1000.0 / (2.0 * step))
            .filter(|km| *km > 0.0)
    }

    /// The bearing of north at the middle, in degrees clockwise from the plane's y. None at a pole.
    pub fn north(&self) -> Option<f64> {
        let step = Coord { x: 0.0, y: 0.01 };
        if self.centre.y.abs() > 89.0 {
            return None;
        }
        let way = self.from_degrees.point(self.centre + step)?
            - self.from_degrees.point(self.centre - step)?;
        Some(way.x.atan2(way.y).to_degrees())
    }

    /// The ground that a unit covers across the middle, on a page that narrows x by `squeeze`.
    pub fn km_per_unit(&self, squeeze: f64) -> f64 {
        let measured = self.km_along(self.extent.center(), Coord { x: 1.0, y: 0.0 });
        measured.map_or(space_of(self.crs).km_per_unit(), |km| km / squeeze)
    }
}

/// The greatest share by which a grid's plane misstates short distances at the stations.
pub fn distortion(crs: &Crs, extent: Rect, stations: &[Coord]) -> Result<f64> {
    let Some(nominal) = crs.km_per_unit().filter(|_| !crs.is_plain()) else { return Ok(0.0) };
    let Some(projection) = Projection::new(crs, extent)? else { return Ok(0.0) };
    let mut worst = 0.0_f64;
    for &at in stations.iter().step_by(stations.len().div_ceil(100).max(1)) {
        for direction in [(1.0, 0.0), (0.0, 1.0)] {
            if let Some(km) = projection.km_along(at, direction.into()) {
                worst = worst.max((nominal / km - 1.0).abs());
            }
        }
    }
    Ok(worst)
}

/// The way from a grid's coordinates to degrees; NaN where there is none.
pub fn to_lon_lat(crs: &Crs) -> Result<ToLonLat> {
    if crs.is_plain() {
        return Ok(Arc::new(Space::plain_as_degrees));
    }
    let way = Reprojection::new(crs, &Crs::wgs84()?)?;
    Ok(Arc::new(move |at| way.point(at).unwrap_or(Coord { x: f64::NAN, y: f64::NAN })))
}
