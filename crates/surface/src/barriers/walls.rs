//! The barriers as straight segments in the plane, indexed.

use std::collections::HashMap;

use geo::{Coord, Densify, Euclidean, Intersects, Line, LineString};
use rstar::{AABB, RTree};

use super::Barriers;
use crate::Space;
use crate::tangent_plane::TangentPlane;

/// On the sphere a barrier is straight in degrees, so it is bent into steps of this share of the map.
const STEP_SHARE: f64 = 0.01;
/// The tangent plane folds up towards the antipode.
const FARTHEST_KM: f64 = 15_000.0;
/// A loose end is lengthened by this share of the map, which closes the gap that rounding leaves
/// where it meets another barrier.
const OVERSHOOT_SHARE: f64 = 1e-6;

pub(super) struct Walls(RTree<rstar::primitives::Line<[f64; 2]>>);

impl Walls {
    pub(super) fn new(segments: impl Iterator<Item = Line>) -> Self {
        let indexed = |line: Line| rstar::primitives::Line::new(line.start.into(), line.end.into());
        Self(RTree::bulk_load(segments.map(indexed).collect()))
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Line> {
        self.0.iter().map(|wall| Line::new(wall.from, wall.to))
    }

    /// Whether the straight way between two places meets one, or so much as touches it.
    pub(super) fn block(&self, from: Coord, to: Coord) -> bool {
        let way = Line::new(from, to);
        let mut near =
            self.0.locate_in_envelope_intersecting(AABB::from_corners(from.into(), to.into()));
        near.any(|wall| way.intersects(&Line::new(wall.from, wall.to)))
    }

    pub(super) fn are_within(&self, at: Coord, km: f64) -> bool {
        self.0.locate_within_distance(at.into(), km * km).next().is_some()
    }
}

/// The barriers in the plane, for a map that is `size_km` wide.
pub(super) fn project(
    barriers: &Barriers,
    space: Space,
    plane: &TangentPlane,
    size_km: f64,
) -> Vec<Vec<Coord>> {
    let mut lines = Vec::new();
    for line in &barriers.0 {
        let line: LineString = if space == Space::Sphere {
            Euclidean.densify(line, (STEP_SHARE * size_km / space.km_per_unit()).max(0.01))
        } else {
            line.clone()
        };
        let mut points: Vec<Coord> =
            line.coords().map(|&at| plane.project(space.position(at))).collect();
        points.dedup();
        let is_too_far = |at: &Coord| space == Space::Sphere && at.x.hypot(at.y) > FARTHEST_KM;
        lines.extend(points.split(is_too_far).filter(|run| run.len() > 1).map(<[Coord]>::to_vec));
    }
    lengthen_loose_ends(&mut lines, OVERSHOOT_SHARE * size_km);
    lines
}

fn lengthen_loose_ends(lines: &mut [Vec<Coord>], km: f64) {
    let key = |at: Coord| (at.x.to_bits(), at.y.to_bits());
    let mut uses = HashMap::new();
    for &at in lines.iter().flatten() {
        *uses.entry(key(at)).or_insert(0) += 1;
    }
    for line in lines {
        let last = line.len() - 1;
        for (end, before) in [(0, 1), (last, last - 1)] {
            if uses.get(&key(line[end])) == Some(&1) {
                let onward = line[end] - line[before];
                line[end] = line[end] + onward * (km / onward.x.hypot(onward.y));
            }
        }
    }
}
