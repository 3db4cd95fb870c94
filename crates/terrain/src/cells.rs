//! The cells of a model, inside a frame of empty ones. So each cell that has a value has eight neighbours.

use std::ops::Range;

use geo::Coord;

/// The step in columns and rows to each neighbour, clockwise from the east. A direction is a place in
/// this list.
pub(crate) const STEPS: [(isize, isize); 8] =
    [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];

/// Threads take so many rows at a time, whatever their number, so that sums do not depend on it.
const BAND_ROWS: usize = 64;

/// A cell's size on the ground. In a model in degrees it differs from row to row.
#[derive(Debug, Clone, Copy)]
pub struct CellSize {
    /// Along its row.
    pub width_m: f64,
    /// Along its column.
    pub height_m: f64,
}

impl CellSize {
    pub(crate) fn area_km2(self) -> f64 {
        self.width_m * self.height_m / 1e6
    }

    /// One over the distance to each neighbour, in metres.
    pub(crate) fn inverse_distances(self) -> [f32; 8] {
        let diagonal = self.width_m.hypot(self.height_m);
        let [along, down, across] =
            [self.width_m, self.height_m, diagonal].map(|metres| metres.recip() as f32);
        [along, across, down, across, along, across, down, across]
    }
}

/// Cells are numbered row by row, the frame's too.
pub(crate) struct Cells {
    pub(crate) cols: usize,
    /// One for each row.
    pub(crate) sizes: Vec<CellSize>,
    offsets: [isize; 8],
}

impl Cells {
    /// Puts the frame around `values`, which have a row for each of `sizes`.
    pub(crate) fn framing(values: &mut Vec<f32>, sizes: &[CellSize]) -> Self {
        let rows = sizes.len();
        let inner_cols = values.len() / rows;
        let cols = inner_cols + 2;
        let count = cols * (rows + 2);
        assert!(u32::try_from(count).is_ok(), "cells are numbered in 32 bits");
        values.reserve_exact(count - values.len());
        values.resize(count, f32::NAN);
        for row in (0..rows).rev() {
            let start = (row + 1) * cols + 1;
            values.copy_within(row * inner_cols..(row + 1) * inner_cols, start);
            values[start - 1] = f32::NAN;
            values[start + inner_cols] = f32::NAN;
        }
        values[..cols].fill(f32::NAN);
        Self {
            cols,
            sizes: [&sizes[..1], sizes, &sizes[rows - 1..]].concat(),
            offsets: STEPS.map(|(col, row)| row * cols as isize + col),
        }
    }

    pub(crate) fn rows(&self) -> usize {
        self.sizes.len()
    }

    pub(crate) fn count(&self) -> usize {
        self.cols * self.rows()
    }

    /// The rows within the frame, in bands.
    pub(crate) fn bands(&self) -> Vec<Range<usize>> {
        let end = self.rows() - 1;
        (1..end).step_by(BAND_ROWS).map(|first| first..end.min(first + BAND_ROWS)).collect()
    }

    /// A row's cells within the frame.
    pub(crate) fn of_row(&self, row: usize) -> Range<usize> {
        row * self.cols + 1..(row + 1) * self.cols - 1
    }

    #[inline]
    pub(crate) fn neighbour(&self, cell: usize, direction: u8) -> usize {
        cell.wrapping_add_signed(self.offsets[usize::from(direction)])
    }

    #[inline]
    pub(crate) fn neighbours(&self, cell: usize) -> [usize; 8] {
        std::array::from_fn(|direction| cell.wrapping_add_signed(self.offsets[direction]))
    }

    pub(crate) fn size_of(&self, cell: usize) -> CellSize {
        self.sizes[cell / self.cols]
    }

    /// A cell's first corner, as a column and a row of the model without its frame.
    pub(crate) fn corner(&self, cell: usize) -> Coord {
        Coord { x: (cell % self.cols) as f64 - 1.0, y: (cell / self.cols) as f64 - 1.0 }
    }

    pub(crate) fn centre(&self, cell: usize) -> Coord {
        self.corner(cell) + Coord { x: 0.5, y: 0.5 }
    }

    /// None beyond the model.
    pub(crate) fn at(&self, place: Coord) -> Option<usize> {
        let is_within = (0.0..(self.cols - 2) as f64).contains(&place.x)
            && (0.0..(self.rows() - 2) as f64).contains(&place.y);
        is_within.then(|| (place.y as usize + 1) * self.cols + place.x as usize + 1)
    }
}
