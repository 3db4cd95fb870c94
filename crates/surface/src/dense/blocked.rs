//! The cubic work on a lower triangle, in place and in blocks that the threads share.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::matmul::{matmul, triangular};
use faer::reborrow::{Reborrow, ReborrowMut};
use faer::{Accum, Mat, MatMut, MatRef, Par};
use skewmap_interrupt::checkpoint;

use super::{BLOCK, FULL, LOWER, UPPER, add_outer_products, for_column_blocks};

/// A smaller matrix is left to one thread.
pub(super) const SMALL: usize = 2 * BLOCK;

/// Factors a block of columns, takes it from the rest on all threads, and goes on with that rest.
pub(super) fn factor(mut matrix: MatMut<f64>) -> Option<()> {
    while matrix.nrows() > SMALL {
        let (mut corner, _, mut below, mut rest) = matrix.split_at_mut(BLOCK, BLOCK);
        factor(corner.rb_mut())?;
        for_column_blocks(below.rb_mut().transpose_mut(), |_, rows| {
            corner.solve_lower_triangular_in_place(rows);
        });
        for_column_blocks(rest.rb_mut(), |first, block| {
            let width = block.ncols();
            let (own, later) = below.rb().get(first.., ..).split_at_row(width);
            let (diagonal, under) = block.get_mut(first.., ..).split_at_row_mut(width);
            add_outer_products(diagonal, own, -1.0);
            matmul(under, Accum::Add, later, own.transpose(), -1.0, Par::Seq);
        });
        matrix = rest;
    }
    checkpoint();
    let scratch = cholesky_in_place_scratch::<f64>(matrix.nrows(), Par::Seq, Default::default());
    let mut buffer = MemBuffer::new(scratch);
    let stack = MemStack::new(&mut buffer);
    cholesky_in_place(matrix, Default::default(), Par::Seq, stack, Default::default()).ok()?;
    Some(())
}

/// The inverse of [A 0; B C] is [A⁻¹ 0; -C⁻¹BA⁻¹ C⁻¹].
pub(super) fn invert_lower(mut matrix: MatMut<f64>) {
    const FEW: usize = 24;
    let size = matrix.nrows();
    if size <= FEW {
        // From the last column back, so that the rows below are inverted already.
        for j in (0..size).rev() {
            let pivot = matrix[(j, j)].recip();
            matrix[(j, j)] = pivot;
            for i in (j + 1..size).rev() {
                let sum: f64 = (j + 1..=i).map(|k| matrix[(i, k)] * matrix[(k, j)]).sum();
                matrix[(i, j)] = -pivot * sum;
            }
        }
        return;
    }
    let half = (size / 2).next_multiple_of(12);
    let (mut a, _, b, mut c) = matrix.split_at_mut(half, half);
    for_halves(size, || invert_lower(a.rb_mut()), || invert_lower(c.rb_mut()));
    let mut right = Mat::zeros(b.nrows(), b.ncols());
    for_column_blocks(right.as_mut().transpose_mut(), |first, block| {
        let rows = b.rb().subrows(first, block.ncols());
        let block = block.transpose_mut();
        triangular::matmul(block, FULL, Accum::Add, rows, FULL, a.rb(), LOWER, 1.0, Par::Seq);
    });
    for_column_blocks(b, |first, block| {
        let columns = right.subcols(first, block.ncols());
        triangular::matmul(
            block,
            FULL,
            Accum::Replace,
            c.rb(),
            LOWER,
            columns,
            FULL,
            -1.0,
            Par::Seq,
        );
    });
}

/// Adds the lower triangle of Mᵀ M, for a lower triangular M, to zeros.
pub(super) fn gram_of_lower(gram: MatMut<f64>, lower: MatRef<f64>) {
    checkpoint();
    let size = lower.nrows();
    if size <= SMALL {
        let upper = lower.transpose();
        return triangular::matmul(
            gram,
            LOWER,
            Accum::Add,
            upper,
            UPPER,
            lower,
            LOWER,
            1.0,
            Par::Seq,
        );
    }
    let (a, _, b, c) = lower.split_at(size / 2, size / 2);
    let (mut first, _, below, last) = gram.split_at_mut(size / 2, size / 2);
    rayon::join(
        || {
            gram_of_lower(first.rb_mut(), a);
            add_outer_products(first, b.transpose(), 1.0);
        },
        || {
            gram_of_lower(last, c);
            for_column_blocks(below, |first, block| {
                let (upper, columns) = (c.transpose(), b.subcols(first, block.ncols()));
                triangular::matmul(
                    block,
                    FULL,
                    Accum::Add,
                    upper,
                    UPPER,
                    columns,
                    FULL,
                    1.0,
                    Par::Seq,
                );
            });
        },
    );
}

/// Does both, on two threads if they are the halves of a matrix that is not small.
fn for_halves(size: usize, first: impl FnOnce() + Send, second: impl FnOnce() + Send) {
    if size > SMALL {
        rayon::join(first, second);
    } else {
        first();
        second();
    }
}
