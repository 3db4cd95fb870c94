//! The thin-plate smoother on a lattice with cut links.
//!
//! On a whole lattice a cosine transform applies it. Here it is a Chebyshev polynomial in the
//! Laplacian of the links that remain, so a barrier reflects as the lattice's own edge does.

use skewmap_interrupt::checkpoint;
use std::f64::consts::PI;

use super::lattice::CutLattice;
use crate::lanes::with_simd;
use crate::nodes::Block;

/// The Laplacian's eigenvalues lie from zero to this.
const SPECTRUM: f64 = 8.0;

/// The links within a rectangle of nodes, as 1 or 0. Each list has a blank row before and after.
pub(super) struct Links {
    cols: usize,
    east: Vec<f64>,
    north: Vec<f64>,
}

impl Links {
    pub(super) fn within(lattice: &CutLattice, block: Block) -> Self {
        let Block { cols, rows, .. } = block;
        let mut east = vec![0.0; cols * (rows + 2)];
        let mut north = east.clone();
        for row in 0..rows {
            for col in 0..cols {
                let node = (block.row + row) * lattice.cols + block.col + col;
                east[(row + 1) * cols + col] =
                    f64::from(u8::from(col + 1 < cols && lattice.east[node]));
                north[(row + 1) * cols + col] =
                    f64::from(u8::from(row + 1 < rows && lattice.north[node]));
            }
        }
        Self { cols, east, north }
    }

    /// Clenshaw's step: `older` becomes weight × values + scale × (Laplacian / 4 - 1) `newer` - `older`.
    #[inline(always)]
    fn step(&self, weight: f64, values: &[f64], scale: f64, newer: &[f64], older: &mut [f64]) {
        checkpoint();
        let (cols, count) = (self.cols, values.len());
        let [south, west, own, east, north] =
            [0, cols - 1, cols, cols + 1, 2 * cols].map(|first| &newer[first..first + count]);
        let [to_west, to_east] = [cols - 1, cols].map(|first| &self.east[first..first + count]);
        let [to_south, to_north] = [0, cols].map(|first| &self.north[first..first + count]);
        let older = &mut older[cols..cols + count];
        for i in 0..count {
            let across = to_west[i] * (own[i] - west[i]) + to_east[i] * (own[i] - east[i]);
            let along = to_south[i] * (own[i] - south[i]) + to_north[i] * (own[i] - north[i]);
            let shifted = (across + along) * (2.0 / SPECTRUM) - own[i];
            older[i] = weight * values[i] + scale * shifted - older[i];
        }
    }
}

/// The coefficients of the polynomial.
pub(super) struct Filter(Vec<f64>);

impl Filter {
    /// A wave that is `steps` long keeps half its height, once it is read by a cubic B-spline.
    pub(super) fn new(steps: usize) -> Self {
        // The terms fall by a factor of 20 in every `steps` of them.
        let terms = 6 * steps;
        let kept = |eigenvalue: f64| {
            // The squared wave number, which the Laplacian understates.
            let squared = eigenvalue * (1.0 + eigenvalue / 16.0);
            let blur = (-squared / 6.0).exp();
            1.0 / blur / (1.0 + (squared * (steps as f64 / (2.0 * PI)).powi(2)).powi(2))
        };
        let mut coefficients = vec![0.0; terms];
        for node in 0..terms {
            let angle = PI * (node as f64 + 0.5) / terms as f64;
            let value = kept(0.5 * SPECTRUM * (1.0 + angle.cos()));
            for (order, coefficient) in coefficients.iter_mut().enumerate() {
                *coefficient += 2.0 / terms as f64 * value * (order as f64 * angle).cos();
            }
        }
        // The first is set so that a constant comes through exactly.
        let at_zero = |(order, term): (usize, &f64)| if order % 2 == 0 { *term } else { -term };
        coefficients[0] = 1.0 - coefficients.iter().enumerate().skip(1).map(at_zero).sum::<f64>();
        Self(coefficients)
    }

    pub(super) fn apply(&self, links: &Links, values: &[f64]) -> Vec<f64> {
        let mut newer = vec![0.0; links.east.len()];
        let mut older = newer.clone();
        for (order, &weight) in self.0.iter().enumerate().rev() {
            let scale = if order == 0 { 1.0 } else { 2.0 };
            with_simd(
                #[inline(always)]
                || links.step(weight, values, scale, &newer, &mut older),
            );
            std::mem::swap(&mut newer, &mut older);
        }
        newer[links.cols..][..values.len()].to_vec()
    }
}
