//! Smaller copies of a raster.

use std::ops::Range;

use crate::Raster;

/// A part of a raster, with only the cells that `keep` picks by their number in the whole.
/// Neither range may be empty.
pub fn crop(
    raster: &Raster,
    cols: Range<usize>,
    rows: Range<usize>,
    keep: impl Fn(usize) -> bool,
) -> Raster {
    let mut values = Vec::with_capacity(cols.len() * rows.len());
    for row in rows.clone() {
        for cell in cols.clone().map(|col| row * raster.cols + col) {
            values.push(if keep(cell) { raster.values[cell] } else { f32::NAN });
        }
    }
    let corner = raster.corner(cols.start, rows.start);
    let [_, a, b, _, c, d] = raster.geotransform;
    Raster { values, cols: cols.len(), geotransform: [corner.x, a, b, corner.y, c, d] }
}

/// A copy with at most `side` cells along a side. Each takes the middle one of those it covers, or
/// any that has a value.
pub fn coarsen(raster: &Raster, side: usize) -> Raster {
    // An odd step has a middle cell.
    let step = raster.cols.max(raster.rows()).div_ceil(side) | 1;
    let (last_col, last_row) = (raster.cols - 1, raster.rows() - 1);
    let mut values = Vec::new();
    for top in (0..=last_row).step_by(step) {
        for left in (0..=last_col).step_by(step) {
            let at = |col: usize, row: usize| {
                raster.get((left + col).min(last_col), (top + row).min(last_row))
            };
            let any = || (0..step * step).find_map(|i| at(i % step, i / step));
            values.push(at(step / 2, step / 2).or_else(any).unwrap_or(f32::NAN));
        }
    }
    let mut geotransform = raster.geotransform;
    for term in [1, 2, 4, 5] {
        geotransform[term] *= step as f64;
    }
    Raster { values, cols: raster.cols.div_ceil(step), geotransform }
}
