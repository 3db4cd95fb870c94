//! The cells to predict at.

use std::ops::Range;

use geo::{Coord, Rect};
use skewmap_surface::Tile;

use crate::error::{Error, Rule};
use crate::{Length, Points};

/// A raster of this many takes 4 GB.
const MOST_CELLS: usize = 1_000_000_000;

/// A north-up grid, in the coordinates of the points.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Grid(pub(crate) Tile);

impl Grid {
    /// Cells with a side of `cell`, in the units of the coordinates. The extent keeps its south-west
    /// corner, and grows to whole cells.
    ///
    /// # Errors
    ///
    /// If a number is not finite, the cell is not above zero, or there would be over 10⁹ cells.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{Grid, geo::Rect};
    ///
    /// let grid = Grid::new(Rect::new((-92.0, 30.0), (-88.0, 34.9)), 0.5)?;
    /// assert_eq!((grid.cols(), grid.rows(), grid.extent().max().y), (8, 10, 35.0));
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn new(extent: Rect, cell: f64) -> Result<Self, Error> {
        Self::oblong(extent, cell, cell)
    }

    /// The same with cells of any `width` and `height`.
    ///
    /// # Errors
    ///
    /// As for [`Self::new`].
    pub fn oblong(extent: Rect, width: f64, height: f64) -> Result<Self, Error> {
        Rule::POSITIVE.check("cell", width)?;
        Rule::POSITIVE.check("cell", height)?;
        let (low, high) = (extent.min(), extent.max());
        for edge in [low.x, low.y, high.x, high.y] {
            Rule::FINITE.check("edge of the extent", edge)?;
        }
        let [cols, rows] = [extent.width() / width, extent.height() / height]
            .map(|cells| (cells - 1e-6).ceil().max(1.0));
        check_cells(cols * rows)?;
        let grid = skewmap_surface::Grid {
            west: low.x,
            north: low.y + rows * height,
            cell: width,
            cell_height: height,
            cols: cols as usize,
            rows: rows as usize,
        };
        Ok(Self(grid.whole()))
    }

    /// So many columns and rows, east and south of the outer `corner`. A grid of over 10⁹ cells can
    /// only be filled [in parts](Self::part).
    ///
    /// # Errors
    ///
    /// If a number is not finite, a cell's side is not above zero, or a count is not from 1 to 10⁹.
    pub fn from_north_west(
        corner: impl Into<Coord>,
        [width, height]: [f64; 2],
        [cols, rows]: [usize; 2],
    ) -> Result<Self, Error> {
        const COUNT: Rule = Rule { least: 1.0, most: 1e9, text: "from 1 to 1e9" };
        let corner = corner.into();
        let grid = skewmap_surface::Grid {
            west: Rule::FINITE.check("edge of the extent", corner.x)?,
            north: Rule::FINITE.check("edge of the extent", corner.y)?,
            cell: Rule::POSITIVE.check("cell", width)?,
            cell_height: Rule::POSITIVE.check("cell", height)?,
            cols: COUNT.check("number of columns", cols as f64)? as usize,
            rows: COUNT.check("number of rows", rows as f64)? as usize,
        };
        Ok(Self(grid.whole()))
    }

    /// Some of the columns and rows. A model gives them the very values that they have in the whole, so
    /// parts can be filled on different machines. Those that start at multiples of 128 waste no work.
    ///
    /// # Errors
    ///
    /// If a range is empty, or runs past the grid.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{Grid, Length, Points, Spline};
    ///
    /// let places = [(0.0, 0.0), (9.0, 1.0), (2.0, 8.0), (7.0, 7.0)];
    /// let model = Spline::new().fit(&Points::projected(places, [1.0, 2.0, 6.0, 5.0], Length::km(1.0))?)?;
    /// let grid = Grid::from_north_west((0.0, 9.0), [1.0, 1.0], [9, 9])?;
    /// assert_eq!(model.grid(&grid.part(4..9, 2..3)?)?.values(), &model.grid(&grid)?.values()[22..27]);
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn part(&self, cols: Range<usize>, rows: Range<usize>) -> Result<Self, Error> {
        for (range, size) in [(&cols, self.cols()), (&rows, self.rows())] {
            if range.is_empty() || range.end > size {
                let rule = "after its start, and within the grid";
                return Err(Error::Parameter {
                    what: "end of a part",
                    value: range.end as f64,
                    rule,
                });
            }
        }
        let Tile { grid, col, row, .. } = self.0;
        Ok(Self(Tile {
            grid,
            col: col + cols.start,
            row: row + rows.start,
            cols: cols.len(),
            rows: rows.len(),
        }))
    }

    /// The smallest grid that holds the points. For geographic points the cell becomes the same angle
    /// both ways, measured along a meridian.
    ///
    /// # Errors
    ///
    /// If the cell is not above zero, or there would be over 10⁹ cells.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{Grid, Length, Points};
    ///
    /// // A degree of latitude is 111.2 km.
    /// let points = Points::geographic([(10.0, 45.0), (12.0, 46.0)], [1.0, 2.0])?;
    /// assert_eq!(Grid::covering(&points, Length::km(1.0))?.rows(), 112);
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn covering(points: &Points, cell: Length) -> Result<Self, Error> {
        let (mut low, mut high) = (points.places()[0], points.places()[0]);
        for at in points.places() {
            low = Coord { x: low.x.min(at.x), y: low.y.min(at.y) };
            high = Coord { x: high.x.max(at.x), y: high.y.max(at.y) };
        }
        Self::new(
            Rect::new(low, high),
            cell.checked_km("cell")? / points.samples.space.km_per_unit(),
        )
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.0.cols
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.0.rows
    }

    /// The outer edges.
    pub fn extent(&self) -> Rect {
        self.alone().extent()
    }

    /// As a grid of its own, even if it is a part.
    pub(crate) fn alone(&self) -> skewmap_surface::Grid {
        let Tile { grid, cols, rows, .. } = self.0;
        let corner = self.0.node(-0.5, -0.5);
        skewmap_surface::Grid { west: corner.x, north: corner.y, cols, rows, ..grid }
    }
}

/// Refuses more cells than one raster should hold.
pub(crate) fn check_cells(cells: f64) -> Result<(), Error> {
    if cells > MOST_CELLS as f64 {
        return Err(Error::TooManyCells { cells, limit: MOST_CELLS });
    }
    Ok(())
}
