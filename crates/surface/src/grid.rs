//! A north-up grid, and tiles of it.

use geo::{Coord, Rect};

/// A north-up grid. A node is a cell's centre.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Grid {
    /// The outer edge of the first column.
    pub west: f64,
    /// The outer edge of the first row.
    pub north: f64,
    /// The width of a cell, in the units of the coordinates.
    pub cell: f64,
    /// Its height.
    pub cell_height: f64,
    /// The number of columns.
    pub cols: usize,
    /// The number of rows.
    pub rows: usize,
}

impl Grid {
    /// With square cells.
    pub const fn square(west: f64, north: f64, cell: f64, cols: usize, rows: usize) -> Self {
        Self { west, north, cell, cell_height: cell, cols, rows }
    }

    /// The side of a square as large as a cell.
    pub fn mean_side(&self) -> f64 {
        (self.cell * self.cell_height).sqrt()
    }

    /// The outer edges.
    pub fn extent(&self) -> Rect {
        let east = self.west + self.cols as f64 * self.cell;
        let south = self.north - self.rows as f64 * self.cell_height;
        Rect::new((self.west, south), (east, self.north))
    }

    /// The grid's placement in GDAL's order.
    pub fn geotransform(&self) -> [f64; 6] {
        [self.west, self.cell, 0.0, self.north, 0.0, -self.cell_height]
    }

    /// The same ground, or a little more, in cells that are `step` times as wide.
    #[must_use]
    pub fn coarser(self, step: usize) -> Self {
        Self {
            cell: self.cell * step as f64,
            cell_height: self.cell_height * step as f64,
            cols: self.cols.div_ceil(step),
            rows: self.rows.div_ceil(step),
            ..self
        }
    }

    /// Points about and within it, as far as a smoothed surface must reach.
    pub fn cover(&self) -> Vec<Coord> {
        const STEPS: u32 = 32;
        let along =
            |step: u32, cells: usize| f64::from(step) / f64::from(STEPS) * cells as f64 - 0.5;
        let mut points = Vec::new();
        for row in 0..=STEPS {
            for col in 0..=STEPS {
                points.push(self.whole().node(along(col, self.cols), along(row, self.rows)));
            }
        }
        points
    }

    /// The whole grid as one tile.
    pub fn whole(&self) -> Tile {
        Tile { grid: *self, col: 0, row: 0, cols: self.cols, rows: self.rows }
    }
}

/// A rectangle of a grid's cells.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tile {
    /// The grid that it is a part of.
    pub grid: Grid,
    /// Its first column in the grid.
    pub col: usize,
    /// Its first row in the grid.
    pub row: usize,
    /// Its width in cells.
    pub cols: usize,
    /// Its height in cells.
    pub rows: usize,
}

impl Tile {
    /// The place of a node, counted from the tile's first; fractions lie between nodes.
    pub fn node(&self, col: f64, row: f64) -> Coord {
        Coord {
            x: self.grid.west + (self.col as f64 + col + 0.5) * self.grid.cell,
            y: self.grid.north - (self.row as f64 + row + 0.5) * self.grid.cell_height,
        }
    }

    /// The cell centres, row by row from the north.
    pub fn centres(&self) -> impl Iterator<Item = Coord> + '_ {
        (0..self.rows)
            .flat_map(move |row| (0..self.cols).map(move |col| self.node(col as f64, row as f64)))
    }

    /// Cuts the tile into smaller ones, row by row.
    pub fn split(&self, cols: usize, rows: usize) -> Vec<Tile> {
        let corners = (0..self.rows)
            .step_by(rows)
            .flat_map(|row| (0..self.cols).step_by(cols).map(move |col| (col, row)));
        corners
            .map(|(col, row)| Tile {
                grid: self.grid,
                col: self.col + col,
                row: self.row + row,
                cols: cols.min(self.cols - col),
                rows: rows.min(self.rows - row),
            })
            .collect()
    }
}
