//! Interpolation of a smooth function over a block, from its values at Chebyshev nodes.

use std::f64::consts::PI;
use std::iter::once;

use faer::Mat;

use crate::lanes::with_simd;
use crate::nodes::Block;
use crate::space::{Position, squared_chord};

/// Nodes along a side. For a function with a kink two radii away, the error falls 3.7-fold with each.
pub(crate) const ORDER: usize = 12;
pub(crate) const NODES: usize = ORDER * ORDER;

/// Gives the position of a fractional column and row.
pub(crate) type Place<'a> = &'a dyn Fn(f64, f64) -> Position;

/// A block's Chebyshev nodes, row by row, and the ball that holds them.
pub(crate) struct Frame<const SIDE: usize = ORDER> {
    pub(crate) block: Block,
    /// The nodes on (-1, 1), each with its barycentric weight (Berrut and Trefethen 2004).
    unit: [(f64, f64); SIDE],
    pub(crate) nodes: Vec<Position>,
    pub(crate) centre: Position,
    pub(crate) radius: f64,
}

impl<const SIDE: usize> Frame<SIDE> {
    pub(crate) fn new(block: Block, place: Place) -> Self {
        let unit = std::array::from_fn(|i| {
            let (sin, cos) = (PI * (i as f64 + 0.5) / SIDE as f64).sin_cos();
            (cos, if i % 2 == 0 { sin } else { -sin })
        });
        let (across, down) = Span::of(block);
        let mut nodes = Vec::with_capacity(SIDE * SIDE);
        for row in down.nodes(unit) {
            nodes.extend(across.nodes(unit).map(|col| place(col, row)));
        }
        let centre = place(across.middle, down.middle);
        let radius = nodes.iter().map(|&at| squared_chord(centre, at)).fold(0.0, f64::max).sqrt();
        Self { block, unit, nodes, centre, radius }
    }

    /// Carries `values` from this block's nodes to those of a part of it.
    pub(crate) fn at_nodes_of<const OTHER: usize, const N: usize>(
        &self,
        part: &Frame<OTHER>,
        values: &[[f64; N]],
    ) -> Vec<[f64; N]> {
        let (cols, rows) = self.bases_at_nodes_of(part);
        interpolate(values, &cols, &rows)
    }

    /// The same as a matrix, with a column for each of the part's nodes.
    pub(crate) fn shares_in_nodes_of(&self, part: &Self) -> Mat<f64> {
        let (cols, rows) = self.bases_at_nodes_of(part);
        Mat::from_fn(SIDE * SIDE, SIDE * SIDE, |own, other| {
            rows[other / SIDE][own / SIDE] * cols[other % SIDE][own % SIDE]
        })
    }

    fn bases_at_nodes_of<const OTHER: usize>(&self, part: &Frame<OTHER>) -> Bases<SIDE> {
        let (across, down) = Span::of(part.block);
        self.bases(across.nodes(part.unit), down.nodes(part.unit))
    }

    /// Carries `values` from the nodes to the cells, row by row.
    pub(crate) fn at_cells<const N: usize>(&self, values: &[[f64; N]]) -> Vec<[f64; N]> {
        let (cols, rows) = self.cell_bases();
        interpolate(values, &cols, &rows)
    }

    /// Carries `values` from the nodes to a fractional column and row.
    pub(crate) fn at<const N: usize>(
        &self,
        (col, row): (f64, f64),
        values: &[[f64; N]],
    ) -> [f64; N] {
        let (cols, rows) = self.bases(once(col), once(row));
        interpolate(values, &cols, &rows)[0]
    }

    pub(crate) fn cell_bases(&self) -> Bases<SIDE> {
        let Block { col, row, cols, rows } = self.block;
        self.bases((col..col + cols).map(|col| col as f64), (row..row + rows).map(|row| row as f64))
    }

    fn bases(
        &self,
        cols: impl Iterator<Item = f64>,
        rows: impl Iterator<Item = f64>,
    ) -> Bases<SIDE> {
        let (across, down) = Span::of(self.block);
        let cols = cols.map(|col| across.basis(self.unit, col));
        (cols.collect(), rows.map(|row| down.basis(self.unit, row)).collect())
    }
}

/// The Lagrange bases of some columns, and of some rows. A node's share at a place is the product of
/// one of each.
type Bases<const SIDE: usize> = (Vec<[f64; SIDE]>, Vec<[f64; SIDE]>);

/// A block's columns or rows, to the outer edges of its cells.
#[derive(Clone, Copy)]
struct Span {
    middle: f64,
    half: f64,
}

impl Span {
    fn of(block: Block) -> (Self, Self) {
        let span = |first: usize, count: usize| {
            let half = count as f64 / 2.0;
            Self { middle: first as f64 - 0.5 + half, half }
        };
        (span(block.col, block.cols), span(block.row, block.rows))
    }

    fn nodes<const SIDE: usize>(self, unit: [(f64, f64); SIDE]) -> impl Iterator<Item = f64> {
        unit.into_iter().map(move |(node, _)| self.middle + self.half * node)
    }

    fn basis<const SIDE: usize>(self, unit: [(f64, f64); SIDE], at: f64) -> [f64; SIDE] {
        let within = (at - self.middle) / self.half;
        let mut terms = [0.0; SIDE];
        for (term, (node, weight)) in terms.iter_mut().zip(unit) {
            *term = weight / if within == node { 1e-100 } else { within - node };
        }
        let scale = terms.iter().sum::<f64>().recip();
        terms.map(|term| term * scale)
    }
}

fn interpolate<const SIDE: usize, const N: usize>(
    values: &[[f64; N]],
    cols: &[[f64; SIDE]],
    rows: &[[f64; SIDE]],
) -> Vec<[f64; N]> {
    let mut along_rows = vec![[0.0; N]; SIDE * cols.len()];
    let mut result = vec![[0.0; N]; cols.len() * rows.len()];
    with_simd(
        #[inline(always)]
        || {
            for (col, basis) in cols.iter().enumerate() {
                for (row, values) in values.chunks_exact(SIDE).enumerate() {
                    let mut sums = [0.0; N];
                    for (value, share) in values.iter().zip(basis) {
                        sums = std::array::from_fn(|sum| sums[sum] + share * value[sum]);
                    }
                    along_rows[row * cols.len() + col] = sums;
                }
            }
            for (out, basis) in result.chunks_mut(cols.len()).zip(rows) {
                for (row, share) in along_rows.chunks(cols.len()).zip(basis) {
                    for (out, value) in out.as_flattened_mut().iter_mut().zip(row.as_flattened()) {
                        *out += share * value;
                    }
                }
            }
        },
    );
    result
}
