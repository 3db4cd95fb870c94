//! The area that lines and bands are cut to.

use geo::indexed::IntervalTreeMultiPolygon;
use geo::{BoundingRect, Coord, CoordsIter, Intersects, Line, LineString, LinesIter, MultiPolygon};
use rstar::{AABB, RTree};
use skewmap_geometry::rings;

/// Segments are looked up in runs of this many, most of which are far from any edge.
const RUN: usize = 32;

/// Valid polygons, indexed so that the many rings far from their edges cost little.
pub struct Domain {
    pub(crate) polygons: MultiPolygon,
    edges: RTree<rstar::primitives::Line<[f64; 2]>>,
    /// One vertex of each of its rings.
    ring_starts: RTree<[f64; 2]>,
    interior: IntervalTreeMultiPolygon<f64>,
    /// Well above the step that geo's overlay snaps to.
    pub(crate) tolerance: f64,
}

pub(crate) fn envelope(points: &[Coord], margin: f64) -> AABB<[f64; 2]> {
    let mut low = [f64::INFINITY; 2];
    let mut high = [f64::NEG_INFINITY; 2];
    for at in points {
        low = [low[0].min(at.x), low[1].min(at.y)];
        high = [high[0].max(at.x), high[1].max(at.y)];
    }
    AABB::from_corners(low.map(|side| side - margin), high.map(|side| side + margin))
}

impl Domain {
    /// Indexes valid polygons.
    pub fn new(polygons: MultiPolygon) -> Self {
        let edges = polygons
            .lines_iter()
            .map(|edge| rstar::primitives::Line::new(edge.start.into(), edge.end.into()));
        Self {
            edges: RTree::bulk_load(edges.collect()),
            ring_starts: RTree::bulk_load(
                rings(&polygons)
                    .filter_map(|ring| ring.coords_iter().next())
                    .map(Into::into)
                    .collect(),
            ),
            interior: IntervalTreeMultiPolygon::new(&polygons),
            tolerance: polygons
                .bounding_rect()
                .map_or(0.0, |span| 1e-7 * span.width().max(span.height())),
            polygons,
        }
    }

    /// Whether a place is inside or on the edge.
    pub fn contains(&self, at: Coord) -> bool {
        self.interior.intersects(&at)
    }

    /// The pairs of a ring's segment, by number, and an edge near it; in the segments' order.
    pub(crate) fn edges_near<'a>(
        &'a self,
        ring: &'a LineString,
    ) -> impl Iterator<Item = (usize, Line)> + 'a {
        let near = |points: &[Coord]| {
            self.edges.locate_in_envelope_intersecting(envelope(points, self.tolerance))
        };
        let segments = ring.0.len() - 1;
        let runs = (0..segments).step_by(RUN).map(move |first| first..segments.min(first + RUN));
        runs.filter(move |run| near(&ring.0[run.start..=run.end]).next().is_some())
            .flatten()
            .flat_map(move |i| {
                near(&ring.0[i..=i + 1]).map(move |edge| (i, Line::new(edge.from, edge.to)))
            })
    }

    /// False if a ring that meets no edge surely has none of the domain's rings inside it.
    pub(crate) fn may_lie_within(&self, ring: &LineString) -> bool {
        self.ring_starts.locate_in_envelope(envelope(&ring.0, 0.0)).next().is_some()
    }
}
