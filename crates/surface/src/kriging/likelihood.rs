//! The restricted likelihood of a model of the field (Harville 1977).

use std::ops::Range;

use faer::{Col, ColRef, Mat, Side};
use rayon::prelude::*;
use skewmap_interrupt::checkpoint;

use super::field::{FieldColumns, FieldModel, total_covariance};
use crate::dense::{Cholesky, add_outer_products};
use crate::lanes::with_simd;
use crate::{Error, Samples};

/// The columns of the derivatives that a thread takes at once.
const RUN: usize = 256;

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

impl Deviance {
    pub(super) fn add(&mut self, other: &Self) {
        self.value += other.value;
        self.gradient += &other.gradient;
        self.curvature += &other.curvature;
    }

    /// That of a block's other stations, given those whose own is `part`.
    pub(super) fn given(self, part: &Self) -> Self {
        let mut curvature = self.curvature - &part.curvature;
        // More stations never tell less, though chance can make the average information say so.
        if let Ok(eigen) = curvature.self_adjoint_eigen(Side::Lower) {
            let size = curvature.nrows();
            let root =
                Mat::from_fn(size, size, |i, j| eigen.U()[(i, j)] * eigen.S()[j].max(0.0).sqrt());
            curvature = &root * root.transpose();
        }
        Self { value: self.value - part.value, gradient: self.gradient - &part.gradient, curvature }
    }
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
        let field = model.lower_covariance(&self.samples);
        let total = total_covariance(field, model.nugget, self.noise.as_ref());
        let factor = Cholesky::new(total).ok_or(Error::SingularCovariance)?;
        let design = factor.whiten(self.design.clone());
        let normal = Cholesky::of_independent(design.transpose() * &design)
            .ok_or(Error::DependentCovariates)?;
        // Orthonormal columns that span the whitened trend.
        let basis = normal.whiten(design.transpose().to_owned()).transpose().to_owned();
        let without_trend =
            |whitened: Mat<f64>| &whitened - &basis * (basis.transpose() * &whitened);
        // P ignores a constant, which would only cost digits.
        let values = &self.samples.values;
        let residuals =
            without_trend(factor.whiten(Mat::from_fn(count, 1, |i, _| values[i] - values[0])));
        let value =
            factor.log_determinant() + normal.log_determinant() + residuals.squared_norm_l2();
        if changes.is_empty() {
            return Ok(Deviance { value, gradient: Col::zeros(0), curvature: Mat::zeros(0, 0) });
        }

        let charges = factor.unwhiten(residuals).col(0).to_owned();
        let trend = factor.unwhiten(basis.clone());
        let inverse = factor.into_inverse();
        let mut projector = inverse.lower_of_inverse();
        add_outer_products(projector.as_mut(), trend.as_ref(), -1.0);
        let derivatives = Derivatives::new(model, changes, &self.samples);
        let of_run =
            |first: usize| derivatives.over(first..count.min(first + RUN), &projector, &charges);
        let runs: Vec<_> = (0..count).into_par_iter().step_by(RUN).map(of_run).collect();
        let mut traces = Col::zeros(changes.len());
        let mut moved = Mat::zeros(count, changes.len());
        for (own_traces, own_moved) in runs {
            traces += own_traces;
            moved += own_moved;
        }
        let gradient = traces - moved.transpose() * &charges;
        let moved = without_trend(inverse.whiten(moved.as_ref()));
        Ok(Deviance { value, gradient, curvature: moved.transpose() * &moved })
    }
}

/// The derivatives V of Λ along some changes. They are made a column at a time, and never held.
struct Derivatives<'a> {
    model: FieldModel,
    changes: &'a [Change],
    field: FieldColumns,
    /// For each change that is towards another model, that model's.
    others: Vec<Option<FieldColumns>>,
}

impl<'a> Derivatives<'a> {
    fn new(model: FieldModel, changes: &'a [Change], samples: &Samples) -> Self {
        let other = |change: &Change| match *change {
            Change::Towards(other, _) => Some(FieldColumns::new(other, samples)),
            Change::Nugget | Change::Sill => None,
        };
        Self {
            model,
            changes,
            field: FieldColumns::new(model, samples),
            others: changes.iter().map(other).collect(),
        }
    }

    /// What some `columns` of the lower triangles, and their mirror images, add to each tr(PV) and to
    /// each V times the `charges`.
    fn over(
        &self,
        columns: Range<usize>,
        projector: &Mat<f64>,
        charges: &Col<f64>,
    ) -> (Col<f64>, Mat<f64>) {
        checkpoint();
        let count = charges.nrows();
        let mut traces = Col::zeros(self.changes.len());
        let mut products = Mat::zeros(count, self.changes.len());
        let (mut own, mut difference) = (vec![0.0; count], vec![0.0; count]);
        for j in columns {
            if self.model.sill > 0.0 {
                self.field.write(j, &mut own);
            }
            for (i, (change, other)) in self.changes.iter().zip(&self.others).enumerate() {
                let (column, scale) = match (*change, other) {
                    (Change::Towards(_, step), Some(other)) => {
                        other.write(j, &mut difference);
                        add_multiple(&mut difference[j..], -1.0, &own[j..]);
                        (&difference[j..], step.recip())
                    }
                    (Change::Nugget, _) => (&[1.0][..], self.model.nugget),
                    _ => (&own[j..], 1.0),
                };
                let below = ColRef::from_slice(&column[1..]).transpose();
                let rows = j + 1..j + column.len();
                let trace =
                    column[0] * projector[(j, j)] + 2.0 * (below * projector.get(rows.clone(), j));
                traces[i] += scale * trace;
                products[(j, i)] += scale * (below * charges.get(rows));
                add_multiple(&mut products.col_as_slice_mut(i)[j..], scale * charges[j], column);
            }
        }
        (traces, products)
    }
}

fn add_multiple(sums: &mut [f64], factor: f64, terms: &[f64]) {
    with_simd(
        #[inline(always)]
        || {
            for (sum, term) in sums.iter_mut().zip(terms) {
                *sum += factor * term;
            }
        },
    );
}
