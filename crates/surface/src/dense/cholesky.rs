//! The factor of a positive definite matrix, and the inverse of that factor.

use faer::{Col, ColRef, Mat, MatRef};
use skewmap_interrupt::checkpoint;

use super::blocked::{factor, gram_of_lower, invert_lower};
use super::{LOWER, UPPER, product};

/// Reads the lower triangle only.
pub fn is_positive_definite(matrix: Mat<f64>) -> bool {
    Cholesky::new(matrix).is_some()
}

/// The factor L of a positive definite matrix L Lᵀ.
#[derive(Clone)]
pub(crate) struct Cholesky(Mat<f64>);

impl Cholesky {
    /// Reads the lower triangle only. None unless the matrix is positive definite.
    pub(crate) fn new(mut matrix: Mat<f64>) -> Option<Self> {
        factor(matrix.as_mut())?;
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

    /// Cᵀ L Lᵀ C: the covariance of the sums that `columns` weigh.
    pub(crate) fn of_sums(&self, columns: MatRef<f64>) -> Mat<f64> {
        let half = product(self.0.transpose(), UPPER, columns);
        half.transpose() * &half
    }

    pub(crate) fn into_inverse(self) -> InverseFactor {
        let mut matrix = self.0;
        invert_lower(matrix.as_mut());
        for column in 1..matrix.ncols() {
            matrix.col_as_slice_mut(column)[..column].fill(0.0);
        }
        InverseFactor(matrix)
    }
}

/// L⁻¹, with zeros above the diagonal.
#[derive(Clone)]
pub(crate) struct InverseFactor(Mat<f64>);

impl InverseFactor {
    pub(crate) fn column(&self, number: usize) -> ColRef<'_, f64> {
        self.0.col(number)
    }

    /// L⁻¹ times `columns`.
    pub(crate) fn whiten(&self, columns: MatRef<f64>) -> Mat<f64> {
        product(self.0.as_ref(), LOWER, columns)
    }

    /// L⁻ᵀ times `columns`.
    pub(crate) fn unwhiten(&self, columns: MatRef<f64>) -> Mat<f64> {
        product(self.0.transpose(), UPPER, columns)
    }

    /// The diagonal of (L Lᵀ)⁻¹.
    pub(crate) fn inverse_diagonal(&self) -> Vec<f64> {
        (0..self.0.ncols()).map(|i| self.0.get(i.., i).squared_norm_l2()).collect()
    }

    /// The lower triangle of (L Lᵀ)⁻¹.
    pub(crate) fn lower_of_inverse(&self) -> Mat<f64> {
        let mut gram = Mat::zeros(self.0.nrows(), self.0.nrows());
        gram_of_lower(gram.as_mut(), self.0.as_ref());
        gram
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dense::blocked::SMALL;
    use crate::dense::mirrored;

    #[test]
    fn the_blocked_factor_and_inverse_undo_the_matrix() {
        for size in [1, 23, 25, 200, SMALL + 1, 2 * SMALL + 37] {
            let entry = |i: usize, j: usize| (-(i.abs_diff(j) as f64).sqrt() / 3.0).exp();
            let matrix = Mat::from_fn(size, size, entry);
            let inverse = Cholesky::new(matrix.clone()).unwrap().into_inverse();
            let whole = mirrored(inverse.lower_of_inverse());
            assert!((&whole * &matrix - Mat::<f64>::identity(size, size)).norm_max() < 1e-10);
            assert!((whole[(0, 0)] - inverse.inverse_diagonal()[0]).abs() < 1e-10);
        }
    }

    #[test]
    fn a_matrix_that_fails_in_a_late_block_has_no_factor() {
        let mut matrix = Mat::<f64>::identity(2 * SMALL, 2 * SMALL);
        matrix[(SMALL + 5, 3)] = 1.5;
        assert!(Cholesky::new(matrix).is_none());
    }
}
