//! A basin's outline, and how much of it lies within another's.

use std::sync::OnceLock;

use geo::indexed::IntervalTreeMultiPolygon;
use geo::{BoundingRect, Coord, Intersects, MultiPolygon, Rect};

/// An overlap is measured on a lattice of so many points a side, to about 2% of the basin. Unlike an
/// overlay, that takes little time however often a study asks.
const OVERLAP_SIDE: u32 = 40;

/// Polygons in degrees, in one piece across the date line.
pub struct Outline {
    polygons: MultiPolygon,
    interior: OnceLock<IntervalTreeMultiPolygon<f64>>,
    overlap_points: OnceLock<Vec<Coord>>,
    span: Rect,
}

impl Outline {
    /// It is indexed when it is first asked about.
    pub fn new(polygons: MultiPolygon) -> Self {
        let span = polygons.bounding_rect().unwrap_or(Rect::new(Coord::zero(), Coord::zero()));
        Self { polygons, interior: OnceLock::new(), overlap_points: OnceLock::new(), span }
    }

    /// As they were given.
    pub fn polygons(&self) -> &MultiPolygon {
        &self.polygons
    }

    /// The rectangle around them.
    pub fn span(&self) -> Rect {
        self.span
    }

    /// Points that stand for equal areas of it, from a lattice of `side` by `side` over its span.
    pub fn equal_area_points(&self, side: u32) -> Vec<Coord> {
        let span = self.span;
        let along = |step: u32, from: f64, to: f64| {
            from + (f64::from(step) + 0.5) / f64::from(side) * (to - from)
        };
        let [south, north] = [span.min().y, span.max().y].map(|lat| lat.to_radians().sin());
        let point = |i: u32| Coord {
            x: along(i % side, span.min().x, span.max().x),
            y: along(i / side, south, north).asin().to_degrees(),
        };
        (0..side * side).map(point).filter(|&at| self.contains(at)).collect()
    }

    /// The larger of the shares that each has within the other; near 1 for nested basins.
    pub fn nesting_with(&self, other: &Self) -> f64 {
        self.share_within(other).max(other.share_within(self))
    }

    fn share_within(&self, other: &Self) -> f64 {
        let points = self.overlap_points.get_or_init(|| self.equal_area_points(OVERLAP_SIDE));
        let within = points.iter().filter(|&&at| other.contains(at)).count();
        within as f64 / points.len().max(1) as f64
    }

    /// Whether a longitude and latitude lie within it.
    pub fn contains(&self, at: Coord) -> bool {
        let interior =
            || self.interior.get_or_init(|| IntervalTreeMultiPolygon::new(&self.polygons));
        self.span.intersects(&at) && interior().intersects(&at)
    }
}

impl PartialEq for Outline {
    fn eq(&self, other: &Self) -> bool {
        self.polygons == other.polygons
    }
}

impl std::fmt::Debug for Outline {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Outline").field("span", &self.span).finish_non_exhaustive()
    }
}
