//! Dense algebra that the spline and kriging share.
//!
//! faer runs on one thread here. Work is shared out in blocks of columns whose size is fixed, so
//! that the rounding does not depend on the number of threads.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::{Accum, Col, ColRef, Mat, MatMut, MatRef, Par};
use rayon::prelude::*;
use skewmap_interrupt::checkpoint;

use crate::far_field::{Kernel, evaluate};
use crate::lanes::Places;
use crate::space::Position;

const BLOCK: usize = 192;

/// Calls `work` on all threads with each block of columns and the number of its first.
pub(crate) fn for_column_blocks(mut matrix: MatMut<f64>, work: impl Fn(usize, MatMut<f64>) + Sync) {
    let mut blocks = Vec::new();
    while matrix.ncols() > 0 {
        let width = BLOCK.min(matrix.ncols());
        let (block, rest) = matrix.split_at_col_mut(width);
        blocks.push(block);
        matrix = rest;
    }
    blocks
        .into_par_iter()
        .enumerate()
        .with_max_len(1)
        .inspect(|_| checkpoint())
        .for_each(|(i, block)| work(i * BLOCK, block));
}

/// The kernel between each of `rows` and each of `columns`.
pub(crate) fn kernel_matrix(
    kernel: &impl Kernel,
    rows: &[Position],
    columns: &[Position],
) -> Mat<f64> {
    checkpoint();
    let places = Places::chunks(rows);
    let mut matrix = Mat::zeros(rows.len(), columns.len());
    for (column, &from) in columns.iter().enumerate() {
        evaluate(kernel, from, &places, matrix.col_as_slice_mut(column));
    }
    matrix
}

/// The factor L of a positive definite matrix L Lᵀ.
#[derive(Clone)]
pub(crate) struct Cholesky(Mat<f64>);

impl Cholesky {
    /// Reads the lower triangle only. None unless the matrix is positive definite.
    pub(crate) fn new(mut matrix: Mat<f64>) -> Option<Self> {
        checkpoint();
        let scratch =
            cholesky_in_place_scratch::<f64>(matrix.nrows(), Par::Seq, Default::default());
        let mut buffer = MemBuffer::new(scratch);
        let stack = MemStack::new(&mut buffer);
        cholesky_in_place(matrix.as_mut(), Default::default(), Par::Seq, stack, Default::default())
            .ok()?;
        Some(Self(matrix))
    }

    /// The factor of a Gram matrix, unless one column all but follows from those before it.
    pub(crate) fn of_independent(gram: Mat<f64>) -> Option<Self> {
        let squares = gram.diagonal().column_vector().to_owned();
        let factor = Self::new(gram)?;
        (0..squares.nrows())
            .all(|i| factor.0[(i, i)].powi(2) > 1e-12 * squares[i])
            .then_some(factor)
    }

    pub(crate) fn log_determinant(&self) -> f64 {
        2.0 * self.0.diagonal().column_vector().iter().map(|pivot| pivot.ln()).sum::<f64>()
    }

    /// L⁻¹ times `columns`.
    pub(crate) fn whiten(&self, mut columns: Mat<f64>) -> Mat<f64> {
        checkpoint();
        self.0.solve_lower_triangular_in_place(&mut columns);
        columns
    }

    /// L⁻ᵀ times `columns`.
    pub(crate) fn unwhiten(&self, mut columns: Mat<f64>) -> Mat<f64> {
        checkpoint();
        self.0.transpose().solve_upper_triangular_in_place(&mut columns);
        columns
    }

    pub(crate) fn solve(&self, column: ColRef<f64>) -> Col<f64> {
        self.unwhiten(self.whiten(column.as_mat().to_owned())).col(0).to_owned()
    }

    /// L⁻¹, with zeros above the diagonal.
    pub(crate) fn inverse_factor(&self) -> Mat<f64> {
        let size = self.0.nrows();
        let mut inverse = Mat::identity(size, size);
        for_column_blocks(inverse.as_mut(), |first, block| {
            self.0
                .get(first.., first..)
                .solve_lower_triangular_in_place(block.get_mut(first.., ..));
        });
        inverse
    }
}

/// Mᵀ M for a lower triangular M.
pub(crate) fn gram_of_lower(lower: MatRef<f64>) -> Mat<f64> {
    checkpoint();
    use BlockStructure::{TriangularLower as Lower, TriangularUpper as Upper};
    let size = lower.nrows();
    let mut gram = Mat::zeros(size, size);
    triangular::matmul(
        &mut gram,
        Lower,
        Accum::Replace,
        lower.transpose(),
        Upper,
        lower,
        Lower,
        1.0,
        Par::Seq,
    );
    Mat::from_fn(size, size, |i, j| gram[(i.max(j), i.min(j))])
}
