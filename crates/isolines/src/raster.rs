//! A raster in memory.

use geo::{Coord, MapCoords, MultiPolygon, Rect};

use crate::{Error, TouchedCells};

/// Values row by row, NaN where there is none. A value belongs to its cell's centre.
#[derive(Debug, Clone)]
pub struct Raster {
    pub(crate) values: Vec<f32>,
    pub(crate) cols: usize,
    pub(crate) geotransform: [f64; 6],
}

/// The least and the greatest of the finite values.
pub fn value_range(values: &[f32]) -> Option<(f32, f32)> {
    // Running extremes side by side let the compiler use vector instructions.
    const LANES: usize = 16;
    let (mut lows, mut highs) = ([f32::MAX; LANES], [f32::MIN; LANES]);
    let (whole, rest) = values.as_chunks::<LANES>();
    let mut last = [f32::NAN; LANES];
    last[..rest.len()].copy_from_slice(rest);
    for chunk in whole.iter().chain([&last]) {
        for lane in 0..LANES {
            // Infinities become NaN, which loses every comparison.
            let value = chunk[lane] + chunk[lane] * 0.0;
            lows[lane] = if value < lows[lane] { value } else { lows[lane] };
            highs[lane] = if value > highs[lane] { value } else { highs[lane] };
        }
    }
    let (min, max) =
        (lows.into_iter().fold(f32::MAX, f32::min), highs.into_iter().fold(f32::MIN, f32::max));
    (min <= max).then_some((min, max))
}

impl Raster {
    /// Rows of `cols` values. The geotransform is in GDAL's order: for square cells with the first
    /// row in the north, `[west, cell, 0.0, north, 0.0, -cell]`.
    ///
    /// # Errors
    ///
    /// If the values do not fill whole rows, or the cells have no size.
    ///
    /// # Example
    ///
    /// ```
    /// # use skewmap_isolines::Raster;
    /// let raster = Raster::new(vec![1.0, 2.0, 3.0, f32::NAN], 2, [0.0, 10.0, 0.0, 20.0, 0.0, -10.0])?;
    /// assert_eq!(raster.get(0, 1), Some(3.0));
    /// assert_eq!(raster.range(), Some((1.0, 3.0)));
    /// assert_eq!(raster.extent().width(), 20.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn new(values: Vec<f32>, cols: usize, geotransform: [f64; 6]) -> Result<Self, Error> {
        if values.is_empty() || !values.len().is_multiple_of(cols) {
            return Err(Error::Shape { values: values.len(), cols });
        }
        let [x0, a, b, y0, c, d] = geotransform;
        // The least width of a cell, which must survive being added to the cell's place.
        let width = (a * d - b * c).abs() / a.hypot(c).max(b.hypot(d));
        let is_bounded = geotransform.iter().all(|term| term.abs() < 1e30);
        if !(is_bounded && width > 1e-30 && width > 1e-14 * x0.hypot(y0)) {
            return Err(Error::Geotransform(geotransform));
        }
        Ok(Self { values, cols, geotransform })
    }

    /// The values, row by row.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The values, to be changed. NaN takes a cell off the map.
    pub fn values_mut(&mut self) -> &mut [f32] {
        &mut self.values
    }

    /// The values, without a copy.
    pub fn into_values(self) -> Vec<f32> {
        self.values
    }

    /// Takes the cells that `polygons` do not touch off the map.
    ///
    /// # Example
    ///
    /// ```
    /// # use skewmap_isolines::Raster;
    /// let mut raster = Raster::new(vec![1.0, 2.0, 3.0], 3, [0.0, 1.0, 0.0, 1.0, 0.0, -1.0])?;
    /// raster.keep_touched(&geo::Rect::new((0.0, 0.0), (1.1, 1.0)).to_polygon().into());
    /// assert_eq!(raster.range(), Some((1.0, 2.0)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn keep_touched(&mut self, polygons: &MultiPolygon) {
        const IN_CELLS: [f64; 6] = [0.0, 1.0, 0.0, 0.0, 0.0, 1.0];
        let polygons = polygons.map_coords(|at| self.in_cells(at));
        let touched = TouchedCells::new(&polygons, IN_CELLS, (self.cols, self.rows()), 0.0);
        touched.apply(&mut self.values, self.cols, 0);
    }

    /// The length of a row.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.values.len() / self.cols
    }

    /// Where the cells lie, in GDAL's order.
    pub fn geotransform(&self) -> [f64; 6] {
        self.geotransform
    }

    /// The value of a cell, counted from zero; None if it has none, or is not in the raster.
    pub fn get(&self, col: usize, row: usize) -> Option<f32> {
        if col >= self.cols || row >= self.rows() {
            return None;
        }
        Some(self.values[row * self.cols + col]).filter(|value| value.is_finite())
    }

    /// The least and the greatest value; None if no cell has one.
    pub fn range(&self) -> Option<(f32, f32)> {
        value_range(&self.values)
    }

    /// The rectangle that holds all cells.
    pub fn extent(&self) -> Rect {
        let (mut low, mut high) = (self.corner(0, 0), self.corner(0, 0));
        for (col, row) in [(self.cols, 0), (0, self.rows()), (self.cols, self.rows())] {
            let at = self.corner(col, row);
            low = Coord { x: low.x.min(at.x), y: low.y.min(at.y) };
            high = Coord { x: high.x.max(at.x), y: high.y.max(at.y) };
        }
        Rect::new(low, high)
    }

    pub(crate) fn corner(&self, col: usize, row: usize) -> Coord {
        let [x0, a, b, y0, c, d] = self.geotransform;
        Coord { x: x0 + a * col as f64 + b * row as f64, y: y0 + c * col as f64 + d * row as f64 }
    }

    /// A place as a fractional column and row.
    pub(crate) fn in_cells(&self, at: Coord) -> Coord {
        let [x0, a, b, y0, c, d] = self.geotransform;
        let Coord { x, y } = at - Coord { x: x0, y: y0 };
        Coord { x: d * x - b * y, y: a * y - c * x } / (a * d - b * c)
    }

    /// Empty for a row that it does not have.
    pub(crate) fn row(&self, row: isize) -> &[f32] {
        let own = usize::try_from(row).ok().and_then(|row| self.values.chunks(self.cols).nth(row));
        own.unwrap_or_default()
    }

    #[inline]
    pub(crate) fn value(&self, col: isize, row: isize) -> Option<f32> {
        let (col, row) =
            (usize::try_from(col).ok().filter(|&col| col < self.cols)?, usize::try_from(row).ok()?);
        self.values.get(row * self.cols + col).copied().filter(|value| value.is_finite())
    }

    /// Carries the values one cell past the edge and into gaps, so that lines reach the outer side
    /// of the last cell. Farther out is below every level.
    #[inline]
    pub(crate) fn extended(&self, col: isize, row: isize) -> f32 {
        self.value(col, row).unwrap_or_else(|| self.mean_of_neighbours(col, row))
    }

    fn mean_of_neighbours(&self, col: isize, row: isize) -> f32 {
        let mean = |offsets: [(isize, isize); 4]| {
            let found = offsets.iter().filter_map(|(x, y)| self.value(col + x, row + y));
            let (sum, count) =
                found.fold((0.0, 0.0), |(sum, count), value| (sum + f64::from(value), count + 1.0));
            (count > 0.0).then(|| (sum / count) as f32)
        };
        mean([(-1, 0), (1, 0), (0, -1), (0, 1)])
            .or_else(|| mean([(-1, -1), (1, -1), (-1, 1), (1, 1)]))
            .unwrap_or(f32::NEG_INFINITY)
    }
}
