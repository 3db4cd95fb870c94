//! A raster in memory.

use geo::{BoundingRect, Coord, LineString, MultiPolygon, Rect};
use skewmap_isolines::{Mask, Raster};
use skewmap_surface::{Grid, Tile, rasterise};

/// Values row by row, NaN where there are none.
#[derive(Debug, Clone)]
pub(crate) struct Field {
    pub(crate) values: Vec<f32>,
    pub(crate) cols: usize,
    pub(crate) geotransform: [f64; 6],
}

/// A function that fills one tile.
pub(crate) type Fill<'a> = dyn Fn(&Tile) -> Vec<f32> + Sync + 'a;

/// Lines reach a boundary only if the cells this far beyond it have values.
pub(crate) const CONTOUR_MARGIN: f64 = 1.0;

pub(crate) fn mask_of(polygons: &MultiPolygon, grid: &Grid, margin: f64) -> Mask {
    Mask::new(polygons, grid.geotransform(), (grid.cols, grid.rows), margin)
}

/// Whole rows of a grid, with nothing computed for tiles that the mask does not touch.
pub(crate) fn fill_rows(rows: &Tile, mask: Option<&Mask>, fill: &Fill) -> Vec<f32> {
    let mut values = rasterise(rows, |tile| match mask {
        Some(mask)
            if !mask.touches(tile.col..tile.col + tile.cols, tile.row..tile.row + tile.rows) =>
        {
            vec![f32::NAN; tile.cols * tile.rows]
        }
        _ => fill(tile),
    });
    mask.inspect(|mask| mask.apply(&mut values, rows.cols, rows.row));
    values
}

impl Field {
    /// The cells of `grid` that contouring within `boundary` needs.
    pub(crate) fn of(grid: &Grid, boundary: Option<&MultiPolygon>, fill: &Fill) -> Self {
        let mask = boundary.map(|polygons| mask_of(polygons, grid, CONTOUR_MARGIN));
        Self {
            values: fill_rows(&grid.whole(), mask.as_ref(), fill),
            cols: grid.cols,
            geotransform: grid.geotransform(),
        }
    }

    pub(crate) fn rows(&self) -> usize {
        self.values.len() / self.cols
    }

    /// Of a north-up field with square cells.
    pub(crate) fn grid(&self) -> Grid {
        let [west, cell, _, north, ..] = self.geotransform;
        Grid { west, north, cell, cols: self.cols, rows: self.rows() }
    }

    pub(crate) fn as_raster(&self) -> Raster<'_> {
        Raster { values: &self.values, cols: self.cols, geotransform: self.geotransform }
    }

    fn corner(&self, col: usize, row: usize) -> Coord {
        let [x0, a, b, y0, c, d] = self.geotransform;
        Coord { x: x0 + a * col as f64 + b * row as f64, y: y0 + c * col as f64 + d * row as f64 }
    }

    pub(crate) fn extent(&self) -> Rect {
        let corners = [(0, 0), (self.cols, 0), (0, self.rows()), (self.cols, self.rows())]
            .map(|(col, row)| self.corner(col, row));
        LineString(corners.to_vec()).bounding_rect().unwrap_or(Rect::new(corners[0], corners[3]))
    }

    pub(crate) fn range(&self) -> Option<(f32, f32)> {
        range(&self.values)
    }

    /// A part of it, with only the cells that `keep` picks by their number in the whole.
    pub(crate) fn part(
        &self,
        cols: std::ops::Range<usize>,
        rows: std::ops::Range<usize>,
        keep: impl Fn(usize) -> bool,
    ) -> Self {
        let cells = rows.clone().flat_map(|row| cols.clone().map(move |col| row * self.cols + col));
        let (corner, [_, a, b, _, c, d]) = (self.corner(cols.start, rows.start), self.geotransform);
        let values =
            cells.map(|cell| if keep(cell) { self.values[cell] } else { f32::NAN }).collect();
        Self { values, cols: cols.len(), geotransform: [corner.x, a, b, corner.y, c, d] }
    }

    /// With at most `side` cells along a side. Each takes the middle one of those it covers, or any
    /// that has a value.
    pub(crate) fn coarsened(&self, side: usize) -> Self {
        // An odd step has a middle cell.
        let step = self.cols.max(self.rows()).div_ceil(side) | 1;
        let (cols, rows) = (self.cols.div_ceil(step), self.rows().div_ceil(step));
        let value = |cell: usize| {
            let (left, top) = (cell % cols * step, cell / cols * step);
            let at = |col: usize, row: usize| {
                self.values
                    [(top + row).min(self.rows() - 1) * self.cols + (left + col).min(self.cols - 1)]
            };
            let others = (0..step * step).map(|i| at(i % step, i / step));
            [at(step / 2, step / 2)]
                .into_iter()
                .chain(others)
                .find(|value| value.is_finite())
                .unwrap_or(f32::NAN)
        };
        let mut geotransform = self.geotransform;
        [1, 2, 4, 5].into_iter().for_each(|term| geotransform[term] *= step as f64);
        Self { values: (0..cols * rows).map(value).collect(), cols, geotransform }
    }
}

/// The least and the greatest of the values.
pub(crate) fn range(values: &[f32]) -> Option<(f32, f32)> {
    let finite = values.iter().filter(|value| value.is_finite());
    let (min, max) = finite.fold((f32::MAX, f32::MIN), |(min, max), &value| {
        (if value < min { value } else { min }, if value > max { value } else { max })
    });
    (min <= max).then_some((min, max))
}
