//! Interpolation of a smooth function over a block, from its values at Chebyshev nodes.

use std::f64::consts::PI;
use std::iter::once;
use std::sync::LazyLock;

use crate::nodes::Block;
use crate::space::{Position, squared_chord};

/// Nodes along a side. For a function with a kink two radii away, the error falls 3.7-fold with each.
pub(crate) const ORDER: usize = 12;
pub(crate) const NODES: usize = ORDER * ORDER;

/// Gives the position of a fractional column and row.
pub(crate) type Place<'a> = &'a dyn Fn(f64, f64) -> Position;

/// The Chebyshev nodes on (-1, 1), each with its barycentric weight (Berrut and Trefethen 2004).
static CHEBYSHEV: LazyLock<[(f64, f64); ORDER]> = LazyLock::new(|| {
    std::array::from_fn(|i| {
        let (sin, cos) = (PI * (i as f64 + 0.5) / ORDER as f64).sin_cos();
        (cos, if i % 2 == 0 { sin } else { -sin })
    })
});

/// A block's Chebyshev nodes, row by row, and the ball that holds them.
pub(crate) struct Frame {
    block: Block,
    pub(crate) nodes: Vec<Position>,
    pub(crate) centre: Position,
    pub(crate) radius: f64,
}

impl Frame {
    pub(crate) fn new(block: Block, place: Place) -> Self {
        let (across, down) = Span::of(block);
        let nodes: Vec<Position> = down
            .chebyshev()
            .flat_map(|row| across.chebyshev().map(move |col| place(col, row)))
            .collect();
        let centre = place(across.middle, down.middle);
        let radius = nodes.iter().map(|&at| squared_chord(centre, at)).fold(0.0, f64::max).sqrt();
        Self { block, nodes, centre, radius }
    }

    /// Carries `values` from this block's nodes to those of a part of it.
    pub(crate) fn at_nodes_of<const N: usize>(
        &self,
        part: Block,
        values: &[[f64; N]],
    ) -> Vec<[f64; N]> {
        let ((across, down), (part_across, part_down)) = (Span::of(self.block), Span::of(part));
        interpolate(
            values,
            &across.basis(part_across.chebyshev()),
            &down.basis(part_down.chebyshev()),
        )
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
        let (across, down) = Span::of(self.block);
        interpolate(values, &across.basis(once(col)), &down.basis(once(row)))[0]
    }

    /// The Lagrange bases of the block's columns, and of its rows. A node's share in a cell is the
    /// product of one of each.
    pub(crate) fn cell_bases(&self) -> (Vec<[f64; ORDER]>, Vec<[f64; ORDER]>) {
        let Block { col, row, cols, rows } = self.block;
        let (across, down) = Span::of(self.block);
        (
            across.basis((col..col + cols).map(|col| col as f64)),
            down.basis((row..row + rows).map(|row| row as f64)),
        )
    }
}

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

    fn chebyshev(self) -> impl Iterator<Item = f64> {
        CHEBYSHEV.iter().map(move |&(node, _)| self.middle + self.half * node)
    }

    /// The Lagrange basis at each of `places`.
    fn basis(self, places: impl Iterator<Item = f64>) -> Vec<[f64; ORDER]> {
        let lagrange = |at: f64| {
            let terms = CHEBYSHEV.map(|(node, weight)| {
                let gap = (at - self.middle) / self.half - node;
                weight / if gap == 0.0 { 1e-100 } else { gap }
            });
            let total: f64 = terms.iter().sum();
            terms.map(|term| term / total)
        };
        places.map(lagrange).collect()
    }
}

fn interpolate<const N: usize>(
    values: &[[f64; N]],
    cols: &[[f64; ORDER]],
    rows: &[[f64; ORDER]],
) -> Vec<[f64; N]> {
    let along_rows: Vec<[f64; N]> = values
        .chunks(ORDER)
        .flat_map(|row| {
            cols.iter().map(move |basis| {
                std::array::from_fn(|sum| row.iter().zip(basis).map(|(v, b)| v[sum] * b).sum())
            })
        })
        .collect();
    let mut result = vec![[0.0; N]; cols.len() * rows.len()];
    for (out, basis) in result.chunks_mut(cols.len()).zip(rows) {
        for (row, weight) in along_rows.chunks(cols.len()).zip(basis) {
            for (out, value) in out.as_flattened_mut().iter_mut().zip(row.as_flattened()) {
                *out += weight * value;
            }
        }
    }
    result
}
