//! Each station's true value predicted from the others, without fitting again.
//!
//! The textbook shortcut predicts the observation, with the noise that it shares with its
//! neighbours. This predicts the true value, as the map would. With Q = Λ⁻¹ and k the field's
//! covariance with station i, the simple-kriging weights without i are b = Qk - Q eᵢ (Qk)ᵢ / Qᵢᵢ.
//! The trend without i has the estimator W - W eᵢ pᵀ / pᵢ, where p is column i of Ω (I - XW).

use faer::{Col, ColRef, Mat};

use super::single::Kriging;
use crate::dense::kernel_matrix;

/// Stations taken at once, which bounds the memory.
pub(super) const CHUNK: usize = 192;

impl Kriging {
    /// NaN for a station without which the trend cannot be found.
    pub(super) fn left_out(&self) -> Vec<f64> {
        let count = self.samples.count();
        let residuals =
            ColRef::from_slice(&self.samples.values) - &self.design * &self.coefficients;
        let charges = Col::from_fn(count, |i| self.field.terms[i].charges[0]);
        // bᵀ times the residuals and times each covariate needs only Q times those.
        let mut solved = self.factor.unwhiten(self.whitened_design.clone());
        solved.resize_with(count, self.trend.terms() + 1, |i, _| charges[i]);
        let field = self.field.covariance.model.field_covariance(&self.samples);
        let mut kriged = &field * &solved;
        if self.has_field() {
            let precision = self.precision();
            for i in 0..count {
                let own = precision.col(i).transpose() * field.col(i) / precision[(i, i)];
                let mut row = kriged.row_mut(i);
                row -= solved.row(i) * own;
            }
        }
        let terms = self.trend.terms();
        let predict = |i: usize| {
            let Some(pivot) = self.trend_pivot(i) else { return f64::NAN };
            let misfit =
                self.trend_weights.as_ref().map_or(charges[i], |weights| weights[i] * residuals[i]);
            let change = self.estimator.col(i) * (misfit / pivot);
            let unexplained = self.design.row(i) - kriged.get(i, ..terms);
            self.design.row(i) * &self.coefficients + kriged[(i, terms)] - unexplained * change
        };
        (0..count).map(predict).collect()
    }

    /// A column of weights on all stations for each of `stations`; NaN where there is no prediction.
    pub(super) fn left_out_weights(&self, stations: &[usize]) -> Mat<f64> {
        let mut weights = Mat::zeros(self.samples.count(), stations.len());
        if self.has_field() {
            let all: Vec<_> = self.field.terms.iter().map(|term| term.position).collect();
            let own: Vec<_> = stations.iter().map(|&station| all[station]).collect();
            weights = self.precision() * kernel_matrix(&self.field.covariance, &all, &own);
        }
        for (mut column, &i) in weights.col_iter_mut().zip(stations) {
            if self.has_field() {
                let own = column[i] / self.precision()[(i, i)];
                column -= self.precision().col(i) * own;
            }
            let unexplained = self.design.row(i) - column.as_ref().transpose() * &self.design;
            let of_trend = (unexplained * &self.estimator).transpose().to_owned();
            let mut removal = -(&self.weighted_design * self.estimator.col(i));
            match &self.trend_weights {
                Some(trend_weights) => removal[i] += trend_weights[i],
                None => removal += self.precision().col(i),
            }
            column += &of_trend - removal * (of_trend[i] / self.trend_pivot(i).unwrap_or(f64::NAN));
        }
        weights
    }

    /// pᵢ; None if the other stations cannot give the trend.
    fn trend_pivot(&self, i: usize) -> Option<f64> {
        let weight = self
            .trend_weights
            .as_ref()
            .map_or_else(|| self.precision()[(i, i)], |weights| weights[i]);
        let pivot = weight - self.weighted_design.row(i) * self.estimator.col(i);
        (pivot > 1e-9 * weight).then_some(pivot)
    }
}
