//! The same smoother for a raster that exists already.

use std::collections::VecDeque;

use super::filter::scale_waves;

/// Smooths rows of `cols` values, so that a wave of length w keeps 1 / (1 + (L/w)⁴) of its height.
/// `cell_km` is a cell's width and height, and L is by default four cells. Cells without a value stay so.
pub fn smooth_cells(values: &mut [f32], cols: usize, cell_km: [f64; 2], length_km: Option<f64>) {
    let length_km = length_km.unwrap_or(4.0 * (cell_km[0] * cell_km[1]).sqrt());
    let length = cell_km.map(|side| length_km / side);
    // The transform mirrors the raster at its edges, which would flatten a slope there.
    let plane = plane_of(values, cols);
    let on_plane =
        |cell: usize| plane[0] + plane[1] * (cell % cols) as f64 + plane[2] * (cell / cols) as f64;
    let mut rest: Vec<f64> =
        values.iter().enumerate().map(|(cell, &value)| f64::from(value) - on_plane(cell)).collect();
    fill_gaps(&mut rest, cols);
    let rest = scale_waves(rest, cols, length, |_| 1.0);
    for (cell, value) in values.iter_mut().enumerate().filter(|(_, value)| value.is_finite()) {
        *value = (on_plane(cell) + rest[cell]) as f32;
    }
}

/// The least-squares constant, and the slopes along a row and a column.
fn plane_of(values: &[f32], cols: usize) -> [f64; 3] {
    let known = || {
        let cells = values.iter().enumerate().filter(|(_, value)| value.is_finite());
        cells.map(|(cell, &value)| [(cell % cols) as f64, (cell / cols) as f64, f64::from(value)])
    };
    let count = known().count() as f64;
    let mean = known().fold([0.0; 3], |sum, own| [0, 1, 2].map(|i| sum[i] + own[i] / count));
    // The floor serves a raster of one row or column.
    let [mut xx, mut xy, mut yy, mut xv, mut yv] = [1e-6, 0.0, 1e-6, 0.0, 0.0];
    for own in known() {
        let [x, y, value] = [0, 1, 2].map(|i| own[i] - mean[i]);
        xx += x * x;
        xy += x * y;
        yy += y * y;
        xv += x * value;
        yv += y * value;
    }
    let determinant = (xx * yy - xy * xy).max(1e-12 * xx * yy);
    let across = (yy * xv - xy * yv) / determinant;
    let down = (xx * yv - xy * xv) / determinant;
    [mean[2] - across * mean[0] - down * mean[1], across, down]
}

/// Each gap takes the value of the nearest cell that has one.
fn fill_gaps(values: &mut [f64], cols: usize) {
    let count = values.len();
    let beside = |cell: usize| {
        let west = (!cell.is_multiple_of(cols)).then(|| cell - 1);
        let east = (cell % cols + 1 < cols).then_some(cell + 1);
        let below = Some(cell + cols).filter(|&other| other < count);
        [west, east, cell.checked_sub(cols), below].into_iter().flatten()
    };
    let is_on_rim =
        |&cell: &usize| values[cell].is_finite() && beside(cell).any(|i| !values[i].is_finite());
    let mut waiting: VecDeque<usize> = (0..count).filter(is_on_rim).collect();
    while let Some(cell) = waiting.pop_front() {
        for other in beside(cell) {
            if !values[other].is_finite() {
                values[other] = values[cell];
                waiting.push_back(other);
            }
        }
    }
}
