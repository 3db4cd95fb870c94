//! A thin plate that is slit along the barriers, as a cubic B-spline on a lattice (Eilers and Marx 1996).

use geo::{BoundingRect, Coord, LineString};

use super::lattice::CutLattice;
use super::mesh::Mesh;
use super::strips::BandMatrix;
use crate::Weights;

/// The lattice has so many nodes for each station, within these limits. The time grows as their square.
const NODES_PER_STATION: f64 = 60.0;
const FEWEST_NODES: f64 = 4_000.0;
const MOST_NODES: f64 = 9_000.0;
/// It runs past the stations by this share of their extent.
const MARGIN: f64 = 0.12;
/// These two hold a part that has too few stations for a plane, and change nothing else.
const TENSION: f64 = 1e-7;
const ANCHOR: f64 = 1e-11;

pub(super) struct Plate {
    pub(super) lattice: CutLattice,
    /// Whether links lead from each node to a station.
    is_held: Vec<bool>,
}

impl Plate {
    pub(super) fn under(mesh: &Mesh) -> Self {
        let span = LineString(mesh.places.clone()).bounding_rect().expect("there are stations");
        let margin = MARGIN * span.width().max(span.height()).max(1e-6);
        let width = span.width() + 2.0 * margin;
        let height = span.height() + 2.0 * margin;
        let nodes = (NODES_PER_STATION * mesh.places.len() as f64).clamp(FEWEST_NODES, MOST_NODES);
        let step = (width * height / nodes).sqrt();
        let [cols, rows] = [width, height].map(|side| (side / step) as usize + 4);
        let first =
            span.center() / step - Coord { x: cols as f64 - 1.0, y: rows as f64 - 1.0 } / 2.0;
        let lattice = CutLattice::new(first, step, cols, rows, &mesh.walls);

        let mut is_held = vec![false; cols * rows];
        for &at in &mesh.places {
            let (stencil, _) = lattice.stencil(at, &mesh.walls);
            let mut waiting: Vec<usize> = stencil.into_iter().map(|(node, _)| node).collect();
            while let Some(node) = waiting.pop() {
                if !std::mem::replace(&mut is_held[node], true) {
                    waiting.extend(lattice.linked(node));
                }
            }
        }
        Self { lattice, is_held }
    }

    /// A matrix over the unknowns, wide enough for any stencil.
    pub(super) fn blank(&self) -> BandMatrix {
        let CutLattice { cols, rows, .. } = self.lattice;
        BandMatrix::zeros(cols * rows, 3 * cols.min(rows) + 3)
    }

    /// The unknowns run along the shorter side, which keeps the band narrow.
    fn unknown(&self, node: usize) -> usize {
        let CutLattice { cols, rows, .. } = self.lattice;
        if cols <= rows { node } else { node % cols * rows + node / cols }
    }

    /// Σ (f_xx² + 2 f_xy² + f_yy²) in differences, without the terms that span a cut link.
    pub(super) fn bending(&self) -> BandMatrix {
        let CutLattice { cols, rows, ref east, ref north, .. } = self.lattice;
        let mut matrix = self.blank();
        for node in 0..cols * rows {
            let mut add = |terms: &[(usize, f64)], scale: f64| {
                let on_unknowns =
                    terms.iter().map(|&(offset, term)| (self.unknown(node + offset), term));
                matrix.add_square(&Vec::from_iter(on_unknowns), scale);
            };
            add(&[(0, 1.0)], ANCHOR);
            for (links, next) in [(east, 1), (north, cols)] {
                if links[node] {
                    add(&[(0, 1.0), (next, -1.0)], TENSION);
                }
                if links[node] && links[node + next] {
                    add(&[(0, 1.0), (next, -2.0), (2 * next, 1.0)], 1.0);
                }
            }
            if east[node] && north[node] && north[node + 1] && east[node + cols] {
                add(&[(0, 1.0), (1, -1.0), (cols, -1.0), (cols + 1, 1.0)], 2.0);
            }
        }
        matrix
    }

    /// The weights on the unknowns that give the value at `at`, from the nodes that are seen from
    /// `eye`. They give any plane back exactly. Empty where no node is seen.
    pub(super) fn reading(&self, eye: Coord, at: Coord, mesh: &Mesh) -> Weights {
        // Beside a barrier the outer nodes must be able to give a slope.
        const LEAST_WEIGHT: f64 = 0.01;
        let (mut weights, is_whole) = self.lattice.stencil(eye, &mesh.walls);
        weights.retain(|&(node, _)| self.is_held[node]);
        if !is_whole {
            weights.iter_mut().for_each(|(_, weight)| *weight += LEAST_WEIGHT);
        }
        let weights = crate::surface::normalised(weights);
        let offset = |node: usize| (self.lattice.place(node) - at) / self.lattice.step;
        let mean =
            weights.iter().fold(Coord::zero(), |sum, &(node, weight)| sum + offset(node) * weight);
        // The floor serves nodes that lie on one line.
        let [mut xx, mut xy, mut yy] = [1e-9, 0.0, 1e-9];
        for &(node, weight) in &weights {
            let Coord { x, y } = offset(node) - mean;
            xx += weight * x * x;
            xy += weight * x * y;
            yy += weight * y * y;
        }
        let tilt = Coord { x: xy * mean.y - yy * mean.x, y: xy * mean.x - xx * mean.y }
            / (xx * yy - xy * xy);
        let tilted = |(node, weight): (usize, f64)| {
            let Coord { x, y } = offset(node) - mean;
            (self.unknown(node), weight * (1.0 + tilt.x * x + tilt.y * y))
        };
        weights.into_iter().map(tilted).collect()
    }
}
