//! The restricted likelihood of a field's nugget and sill (Harville 1977).

use faer::{Col, ColRef, Mat, MatRef};

use super::field::total_covariance;
use crate::dense::{Cholesky, gram_of_lower};
use crate::{Error, Samples};

/// Stations few enough for one covariance matrix.
pub(super) struct Block<'a> {
    pub(super) samples: &'a Samples,
    pub(super) design: Mat<f64>,
    pub(super) noise: MatRef<'a, f64>,
}

impl Block<'_> {
    /// -2 ln of the likelihood, with its slope and curvature in the `logs` of the nugget and any sill.
    ///
    /// With P = Λ⁻¹ - Λ⁻¹X (XᵀΛ⁻¹X)⁻¹ XᵀΛ⁻¹ and V a term of Λ, the slope is tr(PV) - yᵀPVPy. The
    /// curvature is the average information yᵀP V₁ P V₂ P y (Gilmour, Thompson and Cullis 1995).
    pub(super) fn likelihood(
        &self,
        correlation: &Mat<f64>,
        logs: &Col<f64>,
    ) -> Result<(f64, Col<f64>, Mat<f64>), Error> {
        let (count, size) = (self.samples.count(), logs.nrows());
        let (nugget, sill) = (logs[0].exp(), if size > 1 { logs[1].exp() } else { 0.0 });
        let factor =
            Cholesky::new(total_covariance(correlation.as_ref(), sill, nugget, self.noise))
                .ok_or(Error::SingularCovariance)?;
        let mut projector = gram_of_lower(factor.inverse_factor().as_ref());
        let weighted = self.design.transpose() * &projector;
        let normal =
            Cholesky::of_independent(&weighted * &self.design).ok_or(Error::DependentCovariates)?;
        let weighted = normal.whiten(weighted);
        projector -= weighted.transpose() * &weighted;

        // P ignores a constant, which would only cost digits.
        let values = Col::from_fn(count, |i| self.samples.values[i] - self.samples.values[0]);
        let charges = &projector * &values;
        let mut moved = Mat::zeros(count, size);
        let mut traces = vec![nugget * projector.diagonal().column_vector().sum()];
        moved.col_mut(0).copy_from(&charges * nugget);
        if size > 1 {
            moved.col_mut(1).copy_from(correlation * &charges * sill);
            let product = |(a, b): (ColRef<f64>, ColRef<f64>)| a.transpose() * b;
            traces.push(
                sill * projector.col_iter().zip(correlation.col_iter()).map(product).sum::<f64>(),
            );
        }
        let value =
            factor.log_determinant() + normal.log_determinant() + values.transpose() * &charges;
        let gradient = Col::from_fn(size, |i| traces[i] - moved.col(i).transpose() * &charges);
        let curvature = moved.transpose() * (&projector * &moved);
        Ok((value, gradient, curvature))
    }
}
