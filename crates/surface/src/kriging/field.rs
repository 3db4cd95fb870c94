//! The model of the true values: a correlated field and a nugget about the trend.

use faer::{Col, Mat, MatRef};

use crate::dense::Cholesky;
use crate::far_field::{Kernel, clear_of_antipode, evaluate};
use crate::lanes::{self, Lanes, Places, each};
use crate::regression::Trend;
use crate::space::{Position, Space};
use crate::{Error, Samples};

/// True values at distance h have covariance sill × exp(-h / range), and variance sill + nugget.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FieldModel {
    /// Variance of the spatial field; zero leaves the trend alone.
    pub sill: f64,
    /// Distance at which the field's correlation falls to 1/e.
    pub range_km: f64,
    /// Variance peculiar to each site.
    pub nugget: f64,
}

pub(super) struct Covariance {
    pub(super) space: Space,
    pub(super) model: FieldModel,
}

impl Kernel for Covariance {
    #[inline(always)]
    fn at(&self, squared_chords: Lanes) -> Lanes {
        let squared = lanes::squared_arcs(self.space, squared_chords);
        let rate = -1.0 / self.model.range_km;
        let correlation = lanes::exp(each(|i| rate * squared[i].sqrt()));
        each(|i| self.model.sill * correlation[i])
    }

    fn is_smooth(&self, centre: Position, radius: f64, station: Position) -> bool {
        self.space != Space::Sphere || clear_of_antipode(centre, radius, station)
    }
}

/// Generalised least squares under Λ = field + nugget + noise, in terms whitened by Λ = L Lᵀ.
pub(super) struct Whitened {
    pub(super) factor: Cholesky,
    /// L⁻¹X.
    pub(super) design: Mat<f64>,
    /// The factor of XᵀΛ⁻¹X.
    pub(super) normal: Cholesky,
    pub(super) coefficients: Col<f64>,
    /// L⁻¹(y - Xβ).
    pub(super) residuals: Col<f64>,
}

impl Whitened {
    pub(super) fn new(
        samples: &Samples,
        trend: &Trend,
        noise: MatRef<f64>,
        model: FieldModel,
    ) -> Result<Self, Error> {
        let count = samples.count();
        let positions = samples.positions();
        let places = Places::chunks(&positions);
        let kernel = Covariance { space: samples.space, model };
        let mut matrix = Mat::zeros(count, count);
        for (j, &from) in positions.iter().enumerate() {
            let chunk = j / lanes::WIDTH;
            let column = matrix.col_as_slice_mut(j);
            evaluate(&kernel, from, &places[chunk..], &mut column[chunk * lanes::WIDTH..]);
            column[j..]
                .iter_mut()
                .zip(noise.get(j.., j).iter())
                .for_each(|(entry, noise)| *entry += noise);
            column[j] += model.nugget;
        }
        let factor = Cholesky::new(matrix).ok_or(Error::SingularCovariance)?;
        let design = factor.whiten(trend.design(samples));
        let values = factor.whiten(Mat::from_fn(count, 1, |i, _| samples.values[i]));
        let normal = Cholesky::of_independent(design.transpose() * &design)
            .ok_or(Error::DependentCovariates)?;
        let coefficients = normal.solve((design.transpose() * values.col(0)).as_ref());
        let residuals = values.col(0) - &design * &coefficients;
        Ok(Self { factor, design, normal, coefficients, residuals })
    }

    /// -2 ln of the restricted likelihood, less a constant (Harville 1977).
    pub(super) fn deviance(&self) -> f64 {
        self.factor.log_determinant()
            + self.normal.log_determinant()
            + self.residuals.squared_norm_l2()
    }
}
