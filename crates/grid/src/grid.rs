//! The cells to predict at.

use geo::{Coord, Rect};

use crate::error::{Error, Rule};
use crate::{Length, Points};

/// A raster of this many takes 4 GB.
const MOST_CELLS: usize = 1_000_000_000;

/// A north-up grid, in the coordinates of the points.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Grid(pub(crate) skewmap_surface::Grid);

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
        if cols * rows > MOST_CELLS as f64 {
            return Err(Error::TooManyCells { cells: cols * rows, limit: MOST_CELLS });
        }
        Ok(Self(skewmap_surface::Grid {
            west: low.x,
            north: low.y + rows * height,
            cell: width,
            cell_height: height,
            cols: cols as usize,
            rows: rows as usize,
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
        self.0.extent()
    }
}
