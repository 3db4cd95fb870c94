//! The thin-plate smoother on a regular lattice, and cubic reading between its nodes.

use std::f64::consts::PI;

use rayon::prelude::*;
use rustdct::DctPlanner;

use crate::lanes::{Lanes, anchored};
use crate::nodes::Block;

/// The most lattice steps in one smoothing length.
pub(super) const STEPS_PER_LENGTH: usize = 16;
/// Three smoothing lengths or more, where a node's influence has fallen to a millionth.
pub(super) const REACH: usize = 3 * STEPS_PER_LENGTH;

/// Smooths a lattice, and returns the coefficients of the cubic B-spline through the result.
///
/// A cosine transform diagonalises the bending-energy penalty: a wave of length w keeps
/// 1 / (1 + (L/w)⁴) of its height. L is `steps` long.
pub(super) fn smooth(values: Vec<f64>, cols: usize, steps: usize) -> Vec<f64> {
    // The gain undoes the B-spline's own blur.
    let gain = |per_step: f64| 3.0 / (2.0 + (2.0 * PI * per_step).cos());
    scale_waves(values, cols, [steps as f64; 2], gain)
}

/// `length` is L in steps across, and in steps down. A wave of so many cycles in a step has a `gain` too.
pub(super) fn scale_waves(
    mut values: Vec<f64>,
    cols: usize,
    length: [f64; 2],
    gain: fn(f64) -> f64,
) -> Vec<f64> {
    let rows = values.len() / cols;
    let mut planner = DctPlanner::new();
    let (across, down) = (planner.plan_dct2(cols), planner.plan_dct2(rows));
    let scratch = || vec![0.0; across.get_scratch_len().max(down.get_scratch_len())];
    // (L/w)² of a wave, and its gain with the transform's scale undone.
    let wave = |number: usize, size: usize, length: f64| {
        let per_step = number as f64 / (2 * size) as f64;
        ((per_step * length).powi(2), gain(per_step) * 2.0 / size as f64)
    };
    let waves_down: Vec<_> = (0..rows).map(|number| wave(number, rows, length[1])).collect();

    values.par_chunks_mut(cols).for_each_init(scratch, |scratch, row| {
        across.process_dct2_with_scratch(row, scratch);
    });
    let mut columns = transposed(values, cols);
    columns.par_chunks_mut(rows).enumerate().for_each_init(scratch, |scratch, (number, column)| {
        down.process_dct2_with_scratch(column, scratch);
        let (x, gain_x) = wave(number, cols, length[0]);
        for (height, (y, gain_y)) in column.iter_mut().zip(&waves_down) {
            *height *= gain_x * gain_y / (1.0 + (x + y) * (x + y));
        }
        down.process_dct3_with_scratch(column, scratch);
    });
    let mut values = transposed(columns, rows);
    values.par_chunks_mut(cols).for_each_init(scratch, |scratch, row| {
        across.process_dct3_with_scratch(row, scratch);
    });
    values
}

fn transposed(values: Vec<f64>, cols: usize) -> Vec<f64> {
    const BAND: usize = 16;
    let rows = values.len() / cols;
    let mut result = vec![0.0; values.len()];
    result.par_chunks_mut(BAND * rows).enumerate().for_each(|(band, out)| {
        for (row, source) in values.chunks(cols).enumerate() {
            for (column, &value) in out.chunks_mut(rows).zip(&source[band * BAND..]) {
                column[row] = value;
            }
        }
    });
    result
}

const SIDE: usize = 2 * (REACH + 8);

/// The coefficients that one raised node gives, for [`Stencil::response_to`].
pub(super) fn spike_response(steps: usize) -> Vec<f64> {
    let mut spike = vec![0.0; SIDE * SIDE];
    spike[SIDE / 2 * SIDE + SIDE / 2] = 1.0;
    smooth(spike, SIDE, steps)
}

/// The smallest size from `needed` on whose cosine transform is fast.
pub(super) fn fast_size(needed: usize) -> usize {
    let without = |mut size: usize, factor: usize| {
        while size.is_multiple_of(factor) {
            size /= factor;
        }
        size
    };
    (needed.max(1)..).find(|&size| [2, 3, 5].into_iter().fold(size, without) == 1).unwrap_or(needed)
}

/// The four by four coefficients that a cubic B-spline reads at one place.
#[derive(Clone, Copy)]
pub(crate) struct Stencil {
    /// The first column and row read.
    pub(super) col: usize,
    pub(super) row: usize,
    across: [f64; 4],
    down: [f64; 4],
}

impl Stencil {
    /// At a fractional column and row, each 1 or more.
    pub(crate) fn at(col: f64, row: f64) -> Self {
        let taps = |t: f64| {
            let bell = |t: f64| 2.0 / 3.0 - t * t * (1.0 - 0.5 * t);
            [(1.0 - t).powi(3) / 6.0, bell(t), bell(1.0 - t), t.powi(3) / 6.0]
        };
        let (whole_col, whole_row) = (col as usize, row as usize);
        Self {
            col: whole_col - 1,
            row: whole_row - 1,
            across: taps(col - whole_col as f64),
            down: taps(row - whole_row as f64),
        }
    }

    /// Each coefficient's column, row and weight.
    pub(crate) fn taps(self) -> impl Iterator<Item = (usize, usize, f64)> {
        let tap = move |i: usize| {
            (self.col + i % 4, self.row + i / 4, self.across[i % 4] * self.down[i / 4])
        };
        (0..16).map(tap)
    }

    pub(super) fn read(&self, coefficients: &[f64], cols: usize) -> f64 {
        self.sum(&coefficients[self.row * cols + self.col..], cols)
    }

    /// The weight of a node's raw value in the smoothed value here.
    pub(super) fn response_to(&self, response: &[f64], col: usize, row: usize) -> f64 {
        if self.col.abs_diff(col) > REACH || self.row.abs_diff(row) > REACH {
            return 0.0;
        }
        self.sum(&response[(SIDE / 2 + self.row - row) * SIDE + SIDE / 2 + self.col - col..], SIDE)
    }

    /// How the smoothed value here moves when the raw values of a block, row by row, move by `moves`.
    #[inline(always)]
    pub(super) fn response_to_block(&self, response: &[f64], block: Block, moves: &Lanes) -> f64 {
        let (right, bottom) = (block.col + block.cols - 1, block.row + block.rows - 1);
        let within = |own: usize, node: usize| own.abs_diff(node) <= REACH;
        let is_whole = within(self.col, block.col)
            & within(self.col, right)
            & within(self.row, block.row)
            & within(self.row, bottom);
        if !is_whole || (block.cols, block.rows) != (4, 4) {
            return self.response_node_by_node(response, block, moves);
        }
        // The sixteen stencils overlap in seven rows of the response, and run backwards through it.
        let corner = (SIDE / 2 + self.row - bottom) * SIDE + SIDE / 2 + self.col - right;
        let window = &response[corner..corner + 6 * SIDE + 7];
        let mut along = [[0.0; 4]; 7];
        for (row, sums) in along.iter_mut().enumerate() {
            let taps = &window[row * SIDE..row * SIDE + 7];
            *sums = four_taps(self.across, |tap, i| taps[tap + i]);
        }
        let along = std::hint::black_box(along);
        let mut backwards = *moves;
        backwards.reverse();
        let backwards = anchored(backwards);
        let mut totals = [0.0; 4];
        for row in 0..4 {
            let responses = four_taps(self.down, |tap, i| along[row + tap][i]);
            for i in 0..4 {
                totals[i] += responses[i] * backwards[4 * row + i];
            }
        }
        let [a, b, c, d] = std::hint::black_box(totals);
        (a + b) + (c + d)
    }

    fn response_node_by_node(&self, response: &[f64], block: Block, moves: &Lanes) -> f64 {
        let mut total = 0.0;
        for (row, moves) in (block.row..block.row + block.rows).zip(moves.chunks(block.cols)) {
            for (col, change) in (block.col..).zip(moves) {
                total += change * self.response_to(response, col, row);
            }
        }
        total
    }

    #[inline]
    fn sum(&self, from_corner: &[f64], cols: usize) -> f64 {
        let mut columns = [0.0; 4];
        for (row, weight) in self.down.iter().enumerate() {
            for (sum, value) in columns.iter_mut().zip(&from_corner[row * cols..row * cols + 4]) {
                *sum += weight * value;
            }
        }
        columns.iter().zip(self.across).map(|(sum, weight)| sum * weight).sum()
    }
}

/// Four weighted sums of four values each.
#[inline(always)]
fn four_taps(weights: [f64; 4], value: impl Fn(usize, usize) -> f64) -> [f64; 4] {
    let mut sums = [0.0; 4];
    for (i, sum) in sums.iter_mut().enumerate() {
        let term = |tap: usize| weights[tap] * value(tap, i);
        *sum = (term(0) + term(1)) + (term(2) + term(3));
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wave_keeps_the_stated_share_of_its_height() {
        let (cols, rows) = (192, 10);
        for wavelength in [8.0, 16.0, 32.0, 64.0] {
            let height = |col: f64| (2.0 * PI * (col + 0.5) / wavelength).cos();
            let wave = (0..cols * rows).map(|node| height((node % cols) as f64)).collect();
            let kept = 1.0 / (1.0 + (STEPS_PER_LENGTH as f64 / wavelength).powi(4));
            let smoothed = Stencil::at(63.3, 4.0).read(&smooth(wave, cols, STEPS_PER_LENGTH), cols);
            assert!((smoothed - kept * height(63.3)).abs() < 1e-4, "wavelength {wavelength}");
        }
    }
}
