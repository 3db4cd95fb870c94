//! Symmetric matrices that are given by their lower triangles.

use faer::linalg::solvers::Llt;
use faer::{Mat, Side};

/// The place of an entry with `j <= i` among the rows of a lower triangle.
#[inline]
pub(crate) fn in_triangle(i: usize, j: usize) -> usize {
    i * (i + 1) / 2 + j
}

/// The Cholesky factor of a covariance, whose `entry` is asked for with `j <= i`. A correlation that is
/// fitted to pairs need not hold for all gauges at once, so the diagonal is raised until it does.
pub(crate) fn factorise(size: usize, entry: impl Fn(usize, usize) -> f64) -> Llt<f64> {
    let mut matrix = Mat::zeros(size, size);
    for i in 0..size {
        for j in 0..=i {
            matrix[(j, i)] = entry(i, j);
        }
    }
    let mut raise = 1e-6;
    while raise < 1e6 {
        if let Ok(factor) = matrix.llt(Side::Upper) {
            return factor;
        }
        for i in 0..size {
            matrix[(i, i)] += raise;
        }
        raise *= 4.0;
    }
    unreachable!("the entries are finite, and so large a diagonal outweighs them")
}
