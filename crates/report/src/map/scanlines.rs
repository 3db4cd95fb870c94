//! What lies within rings, found line by line: their hatching, and the places that are deepest inside.

use std::ops::Range;

use crate::svg::Point;

/// Along the page's edge, between the lines of hatching.
const HATCH_STEP: f64 = 7.0;
/// The side of the cells of an [`Area`].
const CELL: f64 = 4.0;

/// For each of the `rows`, the stretches of the line y = (row + ½) `step` that lie within the rings.
fn spans(rings: &[Vec<Point>], step: f64, rows: Range<i64>) -> Vec<Vec<(f64, f64)>> {
    let mut crossings = vec![Vec::new(); rows.clone().count()];
    let row_after = |y: f64| ((y / step - 0.5).ceil() as i64).clamp(rows.start, rows.end);
    for edge in rings.iter().flat_map(|ring| ring.windows(2)) {
        let [a, b] = [edge[0], edge[1]];
        for row in row_after(a.1.min(b.1))..row_after(a.1.max(b.1)) {
            let share = ((row as f64 + 0.5) * step - a.1) / (b.1 - a.1);
            crossings[(row - rows.start) as usize].push(a.0 + share * (b.0 - a.0));
        }
    }
    let in_pairs = |mut row: Vec<f64>| {
        row.sort_by(f64::total_cmp);
        row.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect()
    };
    crossings.into_iter().map(in_pairs).collect()
}

/// Diagonal lines within the rings, as far as they cross a rectangle.
pub(super) fn hatching(rings: &[Vec<Point>], corner: Point, size: Point) -> Vec<[Point; 2]> {
    let sheared: Vec<Vec<Point>> =
        rings.iter().map(|ring| ring.iter().map(|&(x, y)| (x, x + y)).collect()).collect();
    let first = ((corner.0 + corner.1) / HATCH_STEP) as i64;
    let rows = first..first + 2 + ((size.0 + size.1) / HATCH_STEP) as i64;
    let mut lines = Vec::new();
    for (row, stretches) in rows.clone().zip(spans(&sheared, HATCH_STEP, rows)) {
        let sum = (row as f64 + 0.5) * HATCH_STEP;
        lines.extend(stretches.into_iter().map(|(from, to)| [(from, sum - from), (to, sum - to)]));
    }
    lines
}

/// The part of a frame that lies within some rings, as coarse cells.
pub(super) struct Area {
    /// The column and row of the page that its cells start at.
    first: (i64, i64),
    cols: usize,
    inside: Vec<bool>,
}

impl Area {
    pub(super) fn within(rings: &[Vec<Point>], corner: Point, size: Point) -> Self {
        let mut low = (corner.0 + size.0, corner.1 + size.1);
        let mut high = corner;
        for &(x, y) in rings.iter().flatten() {
            low = (low.0.min(x).max(corner.0), low.1.min(y).max(corner.1));
            high = (high.0.max(x).min(corner.0 + size.0), high.1.max(y).min(corner.1 + size.1));
        }
        let first = ((low.0 / CELL) as i64, (low.1 / CELL) as i64);
        let cols = ((high.0 / CELL) as i64 + 1 - first.0).max(1) as usize;
        let mut inside = Vec::new();
        for stretches in spans(rings, CELL, first.1..((high.1 / CELL) as i64).max(first.1) + 1) {
            for col in 0..cols {
                let x = ((first.0 + col as i64) as f64 + 0.5) * CELL;
                inside.push(stretches.iter().any(|&(from, to)| (from..to).contains(&x)));
            }
        }
        Self { first, cols, inside }
    }

    fn middle(&self, cell: usize) -> Point {
        let col = self.first.0 + (cell % self.cols) as i64;
        let row = self.first.1 + (cell / self.cols) as i64;
        ((col as f64 + 0.5) * CELL, (row as f64 + 0.5) * CELL)
    }

    pub(super) fn holds(&self, (x, y): Point) -> bool {
        let col = (x / CELL).floor() as i64 - self.first.0;
        let row = (y / CELL).floor() as i64 - self.first.1;
        (0..self.cols as i64).contains(&col)
            && row >= 0
            && self.inside.get(row as usize * self.cols + col as usize) == Some(&true)
    }

    pub(super) fn without(mut self, other: &Self) -> Self {
        for cell in 0..self.inside.len() {
            self.inside[cell] = self.inside[cell] && !other.holds(self.middle(cell));
        }
        self
    }

    /// The middles of its cells, those farthest from its edge first.
    pub(super) fn deepest_places(&self) -> Vec<Point> {
        let cols = self.cols;
        let count = self.inside.len();
        let mut depths = vec![0_u32; count];
        let is_inner = |cell: usize| {
            cell >= cols && cell + cols < count && (1..cols - 1).contains(&(cell % cols))
        };
        // Two sweeps give the distance to the edge, in steps along rows and columns.
        for cell in (0..count).filter(|&cell| self.inside[cell]) {
            let before = if is_inner(cell) { depths[cell - 1].min(depths[cell - cols]) } else { 0 };
            depths[cell] = before + 1;
        }
        for cell in (0..count).rev().filter(|&cell| is_inner(cell)) {
            depths[cell] = depths[cell].min(depths[cell + 1].min(depths[cell + cols]) + 1);
        }
        let mut cells: Vec<usize> = (0..count).filter(|&cell| self.inside[cell]).collect();
        cells.sort_by_key(|&cell| std::cmp::Reverse(depths[cell]));
        cells.into_iter().map(|cell| self.middle(cell)).collect()
    }
}
