//! Where the smoother's nodes lie.

use geo::{Area, BoundingRect, ConvexHull, Coord, LineString};

use super::filter::{REACH, STEPS_PER_LENGTH, Stencil, fast_size};
use crate::space::Position;
use crate::tangent_plane::TangentPlane;
use crate::{Error, Samples};

/// Two arrays of this many doubles take 1.6 GB.
const MAX_NODES: usize = 100_000_000;

/// More stations get a coarse lattice, since the full one would have millions of nodes and take most
/// of the time.
const MOST_FOR_FULL_LATTICE: usize = 200_000;

/// A smoothing length, with the plane that it is measured in.
#[derive(Debug, Clone, Copy)]
pub struct Smoothing {
    plane: TangentPlane,
    length_km: f64,
    /// Lattice steps in that length.
    pub(crate) steps: usize,
}

impl Smoothing {
    /// Waves of this length keep half their height.
    pub fn new(samples: &Samples, length_km: f64) -> Self {
        let plane = TangentPlane::around(samples.space, &samples.positions());
        let full = Self { plane, length_km, steps: STEPS_PER_LENGTH };
        if samples.count() > MOST_FOR_FULL_LATTICE { full.coarse() } else { full }
    }

    /// On a lattice of half as many steps each way.
    pub fn coarse(self) -> Self {
        Self { steps: STEPS_PER_LENGTH / 2, ..self }
    }

    /// Four times the stations' spacing, √(area of their hull / n). None if they share one place, where
    /// their surface is flat already.
    pub fn automatic_km(samples: &Samples) -> Option<f64> {
        let positions = samples.positions();
        let plane = TangentPlane::around(samples.space, &positions);
        let hull =
            positions.iter().map(|&at| plane.project(at)).collect::<LineString>().convex_hull();
        let count = positions.len() as f64;
        // Stations on a line have no area, but still a spacing.
        let length = hull.bounding_rect().map_or(0.0, |span| span.width().hypot(span.height()));
        Some(4.0 * (hull.unsigned_area() / count).sqrt().max(length / count))
            .filter(|&km| km > 1e-9)
    }
}

/// Nodes at whole steps from the stations' centre, so that they do not move with the map's extent.
pub(crate) struct Lattice {
    plane: TangentPlane,
    pub(crate) step: f64,
    /// The first node, in steps.
    pub(crate) first: Coord,
    pub(crate) cols: usize,
    pub(crate) rows: usize,
    /// The steps in three smoothing lengths.
    pub(super) reach: usize,
}

impl Lattice {
    /// Runs three smoothing lengths past all of `places`.
    pub(crate) fn covering(
        smoothing: Smoothing,
        places: impl Iterator<Item = Position>,
    ) -> Result<Self, Error> {
        let Smoothing { plane, length_km, steps } = smoothing;
        let step = length_km / steps as f64;
        let in_steps: LineString = places.map(|at| plane.project(at) / step).collect();
        let reach = REACH * steps / STEPS_PER_LENGTH;
        let margin = (reach + 4) as f64;
        let span = in_steps
            .bounding_rect()
            .filter(|span| {
                (span.width() + 2.0 * margin) * (span.height() + 2.0 * margin) <= MAX_NODES as f64
            })
            .ok_or(Error::LatticeTooLarge { length_km, limit: MAX_NODES })?;
        let first = Coord { x: span.min().x.floor() - margin, y: span.min().y.floor() - margin };
        let size = span.max() - first;
        let [cols, rows] = [size.x, size.y].map(|steps| fast_size((steps + margin) as usize + 2));
        Ok(Self { plane, step, first, cols, rows, reach })
    }

    pub(super) fn position(&self, col: usize, row: usize) -> Position {
        self.plane.unproject((self.first + Coord { x: col as f64, y: row as f64 }) * self.step)
    }

    /// Whether a place is so far inside that the lattice's edge has no say there.
    pub(super) fn holds(&self, at: Position) -> bool {
        let node = self.plane.project(at) / self.step - self.first;
        let margin = self.reach as f64;
        let inside = |place: f64, size: usize| (margin..size as f64 - margin).contains(&place);
        inside(node.x, self.cols) && inside(node.y, self.rows)
    }

    /// None off the lattice.
    pub(super) fn stencil(&self, at: Position) -> Option<Stencil> {
        let node = self.plane.project(at) / self.step - self.first;
        let inside = |place: f64, size: usize| (1.0..(size - 2) as f64).contains(&place);
        (inside(node.x, self.cols) && inside(node.y, self.rows))
            .then(|| Stencil::at(node.x, node.y))
    }
}
