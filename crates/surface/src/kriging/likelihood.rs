//! The restricted likelihood of a model of the field (Harville 1977).

use faer::{Col, Mat, MatRef};

use super::field::{FieldModel, total_covariance};
use crate::dense::{Cholesky, gram_of_lower};
use crate::{Error, Samples};

/// Stations few enough for one covariance matrix.
pub(super) struct Block {
    pub(super) samples: Samples,
    pub(super) design: Mat<f64>,
    pub(super) noise: Mat<f64>,
}

/// A way in which a model can change.
#[derive(Clone, Copy)]
pub(super) enum Change {
    /// In the logarithm of its nugget.
    Nugget,
    /// In the logarithm of its sill.
    Sill,
    /// Into this model, over a small step of some other parameter.
    Towards(FieldModel, f64),
}

/// -2 ln of a likelihood, with its slope and curvature along some changes.
pub(super) struct Deviance {
    pub(super) value: f64,
    pub(super) gradient: Col<f64>,
    pub(super) curvature: Mat<f64>,
}

impl Block {
    /// With P = Λ⁻¹ - Λ⁻¹X (XᵀΛ⁻¹X)⁻¹ XᵀΛ⁻¹ and V a derivative of Λ, the slope is tr(PV) - yᵀPVPy. The
    /// curvature is the average information yᵀP V₁ P V₂ P y (Gilmour, Thompson and Cullis 1995).
    /// Without any `changes` it takes a third of the time.
    pub(super) fn deviance(
        &self,
        model: FieldModel,
        changes: &[Change],
    ) -> Result<Deviance, Error> {
        let count = self.samples.count();
        let field = model.field_covariance(&self.samples);
        let total = total_covariance(field.as_ref(), model.nugget, self.noise.as_ref());
        let factor = Cholesky::new(total).ok_or(Error::SingularCovariance)?;
        let design = factor.whiten(self.design.clone());
        let normal = Cholesky::of_independent(design.transpose() * &design)
            .ok_or(Error::DependentCovariates)?;
        // Orthonormal columns that span the whitened trend.
        let basis = normal.whiten(design.transpose().to_owned()).transpose().to_owned();
        let residuals_of = |columns: Mat<f64>| {
            let whitened = factor.whiten(columns);
            &whitened - &basis * (basis.transpose() * &whitened)
        };
        // P ignores a constant, which would only cost digits.
        let values = &self.samples.values;
        let residuals = residuals_of(Mat::from_fn(count, 1, |i, _| values[i] - values[0]));
        let value =
            factor.log_determinant() + normal.log_determinant() + residuals.squared_norm_l2();
        if changes.is_empty() {
            return Ok(Deviance { value, gradient: Col::zeros(0), curvature: Mat::zeros(0, 0) });
        }

        let charges = factor.unwhiten(residuals).col(0).to_owned();
        let trend = factor.unwhiten(basis.clone());
        let mut projector = gram_of_lower(factor.inverse_factor().as_ref());
        projector -= &trend * trend.transpose();
        let mut moved = Mat::zeros(count, changes.len());
        let mut gradient = Col::zeros(changes.len());
        for (i, change) in changes.iter().enumerate() {
            let along = |derivative: MatRef<f64>| {
                let columns = projector.col_iter().zip(derivative.col_iter());
                (columns.map(|(a, b)| a.transpose() * b).sum::<f64>(), derivative * &charges)
            };
            let (trace, column) = match *change {
                Change::Nugget => (
                    model.nugget * projector.diagonal().column_vector().sum(),
                    &charges * model.nugget,
                ),
                Change::Sill => along(field.as_ref()),
                Change::Towards(other, step) => {
                    let mut difference = other.field_covariance(&self.samples);
                    difference -= &field;
                    let (trace, column) = along(difference.as_ref());
                    (trace / step, column / step)
                }
            };
            gradient[i] = trace - column.transpose() * &charges;
            moved.col_mut(i).copy_from(column);
        }
        let moved = residuals_of(moved);
        Ok(Deviance { value, gradient, curvature: moved.transpose() * &moved })
    }
}
