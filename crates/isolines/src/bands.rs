//! Fills the space between consecutive levels.
//!
//! A band is bounded by the rings of its two levels. Only the rings that meet the domain's edge
//! need geo's overlay; the others are shells or holes as they stand.

use geo::indexed::IntervalTreeMultiPolygon;
use geo::{
    Area, BooleanOps, BoundingRect, Contains, Coord, Distance, Euclidean, Line, LineString,
    MultiPolygon, Polygon, Rect, Winding,
};
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use skewmap_interrupt::checkpoint;

use crate::domain::envelope;
use crate::{Domain, Rings};

/// Where the values are at least `lower` and less than `upper`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Band {
    /// The band's lower edge.
    pub lower: f64,
    /// The band's upper edge.
    pub upper: f64,
    /// Shells run anticlockwise, holes clockwise.
    pub polygons: MultiPolygon,
}

/// A band that was traced before.
pub fn band(lower: f64, upper: f64, polygons: MultiPolygon) -> Band {
    Band { lower, upper, polygons }
}

/// The rings of one level that matter to a domain.
#[derive(Default)]
struct Sorted<'a> {
    crossing: Vec<&'a LineString>,
    inside: Vec<&'a LineString>,
}

impl Rings {
    /// The bands that fill `domain`, which must lie within [`Self::outline`]; rising, none empty.
    pub fn bands(&self, domain: &Domain) -> Vec<Band> {
        let mut levels: Vec<Sorted> =
            self.by_level.par_iter().map(|rings| sort(rings, domain)).collect();
        let rings =
            levels.iter().flat_map(|level| &level.crossing).filter_map(|ring| ring.bounding_rect());
        let corners: LineString = rings
            .chain(domain.polygons.bounding_rect())
            .flat_map(|span| [span.min(), span.max()])
            .collect();
        let Some(span) = corners.bounding_rect() else { return Vec::new() };
        let margin = Coord { x: span.width(), y: span.height() } / 100.0;
        let everything = Rect::new(span.min() - margin, span.max() + margin).to_polygon();
        // The overlay snaps to a grid made from its inputs' extent. These two squares give every
        // band the same grid, so that neighbours share their edge exactly.
        let anchors = [(span.min(), -1.0), (span.max(), 1.0)].map(|(corner, out)| {
            Rect::new(corner + margin * (2.0 * out), corner + margin * (3.0 * out)).to_polygon()
        });

        levels.insert(0, Sorted { crossing: vec![everything.exterior()], inside: Vec::new() });
        levels.push(Sorted::default());
        let band = |(pair, edges): (&[Sorted], &[f64])| {
            checkpoint();
            let crossing = pair
                .iter()
                .flat_map(|level| &level.crossing)
                .map(|&ring| Polygon::new(ring.clone(), Vec::new()));
            let cut = crossing
                .chain(anchors.clone())
                .collect::<MultiPolygon>()
                .intersection(&domain.polygons);
            let upper = pair[1].inside.iter().map(|ring| ring.0.iter().rev().copied().collect());
            let polygons =
                assemble(cut.0, pair[0].inside.iter().map(|&ring| ring.clone()).chain(upper));
            Band { lower: edges[0], upper: edges[1], polygons }
        };
        let pairs = levels.par_windows(2).zip(self.classes.edges().par_windows(2)).with_max_len(1);
        pairs.map(band).filter(|band| !band.polygons.0.is_empty()).collect()
    }
}

fn sort<'a>(rings: &'a [LineString], domain: &Domain) -> Sorted<'a> {
    let mut sorted = Sorted::default();
    for ring in rings {
        checkpoint();
        let touches = |(i, edge): (usize, Line)| {
            Euclidean.distance(&Line::new(ring.0[i], ring.0[i + 1]), &edge) <= domain.tolerance
        };
        if domain.may_lie_within(ring) || domain.edges_near(ring).any(touches) {
            sorted.crossing.push(ring);
        } else if domain.contains(ring.0[0]) {
            sorted.inside.push(ring);
        }
    }
    sorted
}

/// Adds rings to polygons: an anticlockwise one as a shell, a clockwise one as a hole of the
/// smallest shell around it.
fn assemble(mut polygons: Vec<Polygon>, rings: impl Iterator<Item = LineString>) -> MultiPolygon {
    let (shells, holes): (Vec<_>, Vec<_>) = rings.partition(Winding::is_ccw);
    polygons.extend(shells.into_iter().map(|shell| Polygon::new(shell, Vec::new())));
    let starts = holes
        .iter()
        .enumerate()
        .map(|(number, hole)| GeomWithData::new(<[f64; 2]>::from(hole.0[0]), number));
    let starts = RTree::bulk_load(starts.collect());
    let mut owners: Vec<Option<(f64, usize)>> = vec![None; holes.len()];
    for (number, polygon) in polygons.iter().enumerate() {
        let candidates: Vec<usize> = starts
            .locate_in_envelope(envelope(&polygon.exterior().0, 0.0))
            .map(|start| start.data)
            .collect();
        if candidates.is_empty() {
            continue;
        }
        let shell = MultiPolygon(vec![Polygon::new(polygon.exterior().clone(), Vec::new())]);
        let area = shell.unsigned_area();
        // Building the index costs about as much as fifty plain tests.
        let index = (candidates.len() > 50).then(|| IntervalTreeMultiPolygon::new(&shell));
        for hole in candidates {
            checkpoint();
            let at = holes[hole].0[0];
            if owners[hole].is_none_or(|(smallest, _)| area < smallest)
                && index.as_ref().map_or_else(|| shell.contains(&at), |index| index.contains(&at))
            {
                owners[hole] = Some((area, number));
            }
        }
    }
    for (hole, owner) in holes.into_iter().zip(owners) {
        if let Some((_, number)) = owner {
            polygons[number].interiors_push(hole);
        }
    }
    MultiPolygon(polygons)
}
