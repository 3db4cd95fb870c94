//! A square lattice in the plane, without the links that a barrier crosses.

use geo::Coord;

use super::walls::Walls;
use crate::Weights;
use crate::smooth::Stencil;

/// Nodes are numbered row by row from the south-west.
pub(super) struct CutLattice {
    /// The first node, in steps.
    first: Coord,
    pub(super) step: f64,
    pub(super) cols: usize,
    pub(super) rows: usize,
    /// Whether each node is linked to the next in its row.
    pub(super) east: Vec<bool>,
    /// Whether it is to the next in its column.
    pub(super) north: Vec<bool>,
    /// Whether a barrier may pass among the nodes of a stencil that has this one.
    is_near: Vec<bool>,
}

impl CutLattice {
    pub(super) fn new(first: Coord, step: f64, cols: usize, rows: usize, walls: &Walls) -> Self {
        let nodes = 0..cols * rows;
        let mut lattice = Self {
            east: nodes.clone().map(|node| node % cols < cols - 1).collect(),
            north: nodes.clone().map(|node| node / cols < rows - 1).collect(),
            is_near: vec![false; cols * rows],
            first,
            step,
            cols,
            rows,
        };
        lattice.mark_near(walls);
        for node in nodes {
            if lattice.is_near[node] {
                let is_open =
                    |other: usize| !walls.block(lattice.place(node), lattice.place(other));
                let east = lattice.east[node] && is_open(node + 1);
                let north = lattice.north[node] && is_open(node + cols);
                lattice.east[node] = east;
                lattice.north[node] = north;
            }
        }
        lattice
    }

    fn mark_near(&mut self, walls: &Walls) {
        const STEPS: f64 = 4.0;
        let within = |from: f64, to: f64, size: usize| {
            ((from.min(to) - STEPS) as usize)..((from.max(to) + STEPS + 1.0) as usize).min(size)
        };
        for wall in walls.all() {
            let from = self.in_steps(wall.start);
            let to = self.in_steps(wall.end);
            for row in within(from.y, to.y, self.rows) {
                let x_at = |y: f64| {
                    from.x + ((y - from.y) / (to.y - from.y)).clamp(0.0, 1.0) * (to.x - from.x)
                };
                let cols = if from.y == to.y {
                    within(from.x, to.x, self.cols)
                } else {
                    within(x_at(row as f64 - STEPS), x_at(row as f64 + STEPS), self.cols)
                };
                for col in cols {
                    self.is_near[row * self.cols + col] = true;
                }
            }
        }
    }

    pub(super) fn place(&self, node: usize) -> Coord {
        (self.first + Coord { x: (node % self.cols) as f64, y: (node / self.cols) as f64 })
            * self.step
    }

    /// A place as a fractional column and row.
    pub(super) fn in_steps(&self, at: Coord) -> Coord {
        at / self.step - self.first
    }

    /// The nearest place that has a whole stencil, in steps.
    pub(super) fn held_within(&self, at: Coord) -> Coord {
        let Coord { x, y } = self.in_steps(at);
        Coord {
            x: x.clamp(1.0, self.cols as f64 - 2.001),
            y: y.clamp(1.0, self.rows as f64 - 2.001),
        }
    }

    /// The weights of a cubic B-spline on the nodes about a place that can be seen from it; and whether
    /// that is all of them.
    pub(super) fn stencil(&self, at: Coord, walls: &Walls) -> (Weights, bool) {
        let held = self.held_within(at);
        let stencil = Stencil::at(held.x, held.y);
        let mut weights: Weights =
            stencil.taps().map(|(col, row, weight)| (row * self.cols + col, weight)).collect();
        let whole = weights.len();
        if self.is_near[weights[0].0] || held != self.in_steps(at) {
            weights.retain(|&(node, _)| !walls.block(at, self.place(node)));
        }
        let is_whole = weights.len() == whole;
        (weights, is_whole)
    }

    /// The nodes that a node is linked to.
    pub(super) fn linked(&self, node: usize) -> impl Iterator<Item = usize> + use<> {
        let west = node.checked_sub(1).filter(|&other| self.east[other]);
        let south = node.checked_sub(self.cols).filter(|&other| self.north[other]);
        [
            self.east[node].then_some(node + 1),
            self.north[node].then_some(node + self.cols),
            west,
            south,
        ]
        .into_iter()
        .flatten()
    }
}
