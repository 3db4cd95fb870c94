//! Solves (A + λ I) x = y for many λ, after one reduction of A to a narrow band.
//!
//! A full tridiagonalisation spends half its time in matrix-vector products, which wait on
//! memory. Stopping at a band needs only matrix products (Bischof, Lang and Sun 2000).

use faer::linalg::matmul::matmul;
use faer::{Accum, Col, Mat, Par, concat};
use skewmap_interrupt::checkpoint;

use crate::dense::for_column_blocks;

/// Diagonals kept below the main one.
const WIDTH: usize = 32;

/// A column of the band, from the diagonal down.
type Column = [f64; WIDTH + 1];

/// QᵀA Q, banded, and Qᵀy for an orthogonal Q.
pub(super) struct Band {
    columns: Vec<Column>,
    right_side: Vec<f64>,
}

/// What GCV needs of x = (A + λ I)⁻¹ y.
pub(super) struct Shifted {
    /// yᵀx.
    pub(super) along: f64,
    /// xᵀx.
    pub(super) squared_norm: f64,
    /// λ times the trace of (A + λ I)⁻¹.
    pub(super) damping: f64,
}

impl Band {
    /// `matrix` is symmetric, and both its triangles are read.
    pub(super) fn reduce(mut matrix: Mat<f64>, mut right_side: Col<f64>) -> Self {
        let size = matrix.nrows();
        for top in (WIDTH..size.saturating_sub(1)).step_by(WIDTH) {
            let qr = matrix.get(top.., top - WIDTH..top).qr();
            let triangle = qr.thin_R();
            matrix.get_mut(top..top + triangle.nrows(), top - WIDTH..top).copy_from(triangle);

            // Q = I - V Uᵀ with U = V T⁻ᵀ, where T is the upper half of VᵀV, its diagonal halved.
            let basis = qr.Q_basis();
            let v = Mat::from_fn(size - top, triangle.nrows(), |i, j| {
                let reflects = qr.Q_coeff()[(j % qr.Q_coeff().nrows(), j)].is_finite();
                match i.cmp(&j) {
                    std::cmp::Ordering::Greater if reflects => basis[(i, j)],
                    std::cmp::Ordering::Equal if reflects => 1.0,
                    _ => 0.0,
                }
            });
            let mut t = v.transpose() * &v;
            (0..t.nrows()).for_each(|i| t[(i, i)] = 0.5 * t[(i, i)].max(1.0));
            let mut scaled = v.transpose().to_owned();
            t.transpose().solve_lower_triangular_in_place(&mut scaled);

            let along = &scaled * right_side.get(top..);
            matmul(
                right_side.get_mut(top..).as_mat_mut(),
                Accum::Add,
                &v,
                along.as_mat(),
                -1.0,
                Par::Seq,
            );
            let mut product = Mat::zeros(v.ncols(), size - top);
            for_column_blocks(product.as_mut(), |first, block| {
                let columns = matrix.get(top.., top + first..top + first + block.ncols());
                matmul(block, Accum::Replace, &scaled, columns, 1.0, Par::Seq);
            });
            let w = product.transpose() - &v * (&scaled * product.transpose()) * 0.5;
            let (left, right): (Mat<f64>, Mat<f64>) = (concat![[v, w]], concat![[w, v]]);
            for_column_blocks(matrix.get_mut(top.., top..), |first, block| {
                let rows = right.get(first..first + block.ncols(), ..);
                matmul(block, Accum::Add, &left, rows.transpose(), -1.0, Par::Seq);
            });
        }
        let column =
            |j: usize| std::array::from_fn(|i| if j + i < size { matrix[(j + i, j)] } else { 0.0 });
        Self {
            columns: (0..size).map(column).collect(),
            right_side: right_side.iter().copied().collect(),
        }
    }

    /// The mean eigenvalue.
    pub(super) fn scale(&self) -> f64 {
        self.columns.iter().map(|column| column[0]).sum::<f64>() / self.columns.len() as f64
    }

    /// None where rounding leaves the shifted matrix indefinite.
    pub(super) fn shifted(&self, lambda: f64) -> Option<Shifted> {
        checkpoint();
        // The damping is the slope of the log-determinant against ln λ.
        const STEP: f64 = 0.01;
        let (below, above) =
            (self.factor(lambda * (-STEP).exp())?, self.factor(lambda * STEP.exp())?);
        let damping =
            below.iter().zip(&above).map(|(low, high)| (high[0] / low[0]).ln()).sum::<f64>() / STEP;

        let factor = self.factor(lambda)?;
        let mut x = self.right_side.clone();
        for (j, column) in factor.iter().enumerate() {
            x[j] /= column[0];
            let solved = x[j];
            x[j + 1..].iter_mut().zip(&column[1..]).for_each(|(x, l)| *x -= l * solved);
        }
        let along = x.iter().map(|x| x * x).sum();
        for (j, column) in factor.iter().enumerate().rev() {
            x[j] = (x[j] - x[j + 1..].iter().zip(&column[1..]).map(|(x, l)| x * l).sum::<f64>())
                / column[0];
        }
        Some(Shifted { along, squared_norm: x.iter().map(|x| x * x).sum(), damping })
    }

    /// The band's Cholesky factor.
    fn factor(&self, lambda: f64) -> Option<Vec<Column>> {
        let mut columns = self.columns.clone();
        for j in 0..columns.len() {
            columns[j][0] += lambda;
            let scale = Some(columns[j][0]).filter(|&pivot| pivot > 0.0)?.sqrt().recip();
            let column = columns[j].map(|entry| entry * scale);
            columns[j] = column;
            for (later, offset) in columns[j + 1..].iter_mut().zip(1..=WIDTH) {
                later
                    .iter_mut()
                    .zip(&column[offset..])
                    .for_each(|(entry, l)| *entry -= l * column[offset]);
            }
        }
        Some(columns)
    }
}

#[cfg(test)]
mod tests {
    use faer::linalg::solvers::DenseSolveCore;

    use super::*;

    #[test]
    fn the_band_answers_as_the_full_matrix_does() {
        for size in [5, 33, 34, 70, 150] {
            let matrix =
                Mat::from_fn(size, size, |i, j| (-(i as f64 - j as f64).abs().sqrt() / 3.0).exp());
            let y = Col::from_fn(size, |i| (i as f64).sin());
            let shifted = Band::reduce(matrix.clone(), y.clone()).shifted(0.3).unwrap();
            let inverse =
                (matrix + Mat::<f64>::identity(size, size) * 0.3).partial_piv_lu().inverse();
            let x = &inverse * &y;
            assert!((shifted.along / (y.transpose() * &x) - 1.0).abs() < 1e-10, "size {size}");
            assert!((shifted.squared_norm / x.squared_norm_l2() - 1.0).abs() < 1e-10);
            assert!(
                (shifted.damping / (0.3 * inverse.diagonal().column_vector().sum()) - 1.0).abs()
                    < 1e-4
            );
        }
    }
}
