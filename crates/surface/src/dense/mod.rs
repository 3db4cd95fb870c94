//! Dense algebra that the spline and kriging share.
//!
//! faer runs on one thread here. Work is shared out in blocks of columns whose size is fixed, so
//! that the rounding does not depend on the number of threads.

mod blocked;
mod cholesky;

pub use cholesky::is_positive_definite;
pub(crate) use cholesky::{Cholesky, InverseFactor};
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::reborrow::Reborrow;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use rayon::prelude::*;
use skewmap_interrupt::checkpoint;

use crate::far_field::{Kernel, evaluate};
use crate::lanes::Places;
use crate::space::Position;

const BLOCK: usize = 192;

const FULL: BlockStructure = BlockStructure::Rectangular;
const LOWER: BlockStructure = BlockStructure::TriangularLower;
const UPPER: BlockStructure = BlockStructure::TriangularUpper;

/// Calls `work` on all threads with each block of columns and the number of its first.
pub(crate) fn for_column_blocks(mut matrix: MatMut<f64>, work: impl Fn(usize, MatMut<f64>) + Sync) {
    if matrix.ncols() <= BLOCK {
        checkpoint();
        return work(0, matrix);
    }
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

/// Completes a symmetric matrix from its lower triangle.
pub(crate) fn mirrored(mut lower: Mat<f64>) -> Mat<f64> {
    for column in 0..lower.ncols() {
        let (left, right) = lower.as_mut().split_at_col_mut(column + 1);
        right.row_mut(column).copy_from(left.rb().get(column + 1.., column).transpose());
    }
    lower
}

/// Cᵀ C.
pub(crate) fn gram(columns: MatRef<f64>) -> Mat<f64> {
    let mut lower = Mat::zeros(columns.ncols(), columns.ncols());
    add_outer_products(lower.as_mut(), columns.transpose(), 1.0);
    mirrored(lower)
}

/// Adds `scale` C Cᵀ to a `lower` triangle.
pub(crate) fn add_outer_products(lower: MatMut<f64>, columns: MatRef<f64>, scale: f64) {
    checkpoint();
    let rows = columns.transpose();
    triangular::matmul(lower, LOWER, Accum::Add, columns, FULL, rows, FULL, scale, Par::Seq);
}

/// A symmetric matrix, given by its `lower` triangle, times `columns`.
pub(crate) fn symmetric_product(lower: MatRef<f64>, columns: MatRef<f64>) -> Mat<f64> {
    product(lower, LOWER, columns)
        + product(lower.transpose(), BlockStructure::StrictTriangularUpper, columns)
}

/// That `part` of a matrix, times `columns`.
fn product(matrix: MatRef<f64>, part: BlockStructure, columns: MatRef<f64>) -> Mat<f64> {
    checkpoint();
    let mut result = Mat::zeros(matrix.nrows(), columns.ncols());
    triangular::matmul(&mut result, FULL, Accum::Add, matrix, part, columns, FULL, 1.0, Par::Seq);
    result
}
