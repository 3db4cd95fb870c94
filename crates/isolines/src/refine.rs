//! A finer copy of a coarse raster, whose lines are round.
//!
//! Rounding each line by itself could make it cross the next. The lines of any one surface cannot.

use rayon::prelude::*;

use crate::Raster;

/// The copy has at most so many cells.
const MOST_CELLS: usize = 16_000_000;
/// Its cells along the side of one of the raster's. An odd number keeps one at each centre.
const STEPS: [usize; 4] = [9, 7, 5, 3];

/// Cubic between the cell centres (Catmull and Rom 1974), and never beyond the four values around, so
/// that no new peak or pit appears. None for a raster that is fine already.
pub(crate) fn refined(raster: &Raster) -> Option<Raster> {
    let fits = |steps: &usize| steps * steps * raster.values.len() <= MOST_CELLS;
    let steps = STEPS.into_iter().find(fits)?;
    let cols = raster.cols * steps;
    let mut values = vec![f32::NAN; cols * raster.rows() * steps];
    let locate = |fine: usize| {
        let place = (fine as f64 + 0.5) / steps as f64 - 0.5;
        (place.floor() as isize, taps(place - place.floor()))
    };
    values.par_chunks_mut(cols).enumerate().for_each(|(fine_row, values)| {
        let (row, down) = locate(fine_row);
        for (fine_col, value) in values.iter_mut().enumerate() {
            let Some(own) = raster.get(fine_col / steps, fine_row / steps) else { continue };
            let (col, across) = locate(fine_col);
            let (mut sum, mut least, mut most) = (0.0, own, own);
            for (j, of_row) in (-1..).zip(down) {
                for (i, of_col) in (-1..).zip(across) {
                    let node =
                        Some(raster.extended(col + i, row + j)).filter(|node| node.is_finite());
                    let node = node.unwrap_or(own);
                    sum += of_row * of_col * f64::from(node);
                    if (0..2).contains(&i) && (0..2).contains(&j) {
                        least = least.min(node);
                        most = most.max(node);
                    }
                }
            }
            *value = (sum as f32).clamp(least, most);
        }
    });
    let mut geotransform = raster.geotransform;
    for term in [1, 2, 4, 5] {
        geotransform[term] /= steps as f64;
    }
    Some(Raster { values, cols, geotransform })
}

/// The weights of four nodes, at a share `t` of the way from the second to the third.
fn taps(t: f64) -> [f64; 4] {
    let inner = |t: f64| 1.0 - t * t * (2.5 - 1.5 * t);
    let outer = |t: f64| -0.5 * t * (1.0 - t) * (1.0 - t);
    [outer(t), inner(t), inner(1.0 - t), outer(1.0 - t)]
}
