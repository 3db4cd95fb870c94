//! Each station's true value predicted from the others, without fitting again.
//!
//! The textbook shortcut predicts the observation, with the noise that it shares with its
//! neighbours. This predicts the true value, as the map would. With Q = Λ⁻¹ and k the field's
//! covariance with station i, the simple-kriging weights without i are b = Qk - Q eᵢ (Qk)ᵢ / Qᵢᵢ.
//! Under independent noise the two agree, and b = eᵢ - Q eᵢ / Qᵢᵢ.
//! The trend without i has the estimator W - W eᵢ pᵀ / pᵢ, where p is column i of Ω (I - XW).

use faer::{Col, ColRef, Mat};

use super::single::Kriging;
use crate::dense::{kernel_matrix, symmetric_product};

impl Kriging {
    /// NaN for a station without which the trend cannot be found.
    pub(super) fn left_out(&self) -> Vec<f64> {
        let terms = self.trend.terms();
        let kriged = self.kriged_from_others();
        let residuals = self.residuals();
        let predict = |i: usize| {
            let Some(pivot) = self.trend_pivot(i) else { return f64::NAN };
            let weights = self.trend_weights.as_ref();
            let misfit = weights.map_or(self.charge(i), |weights| weights[i] * residuals[i]);
            let mut prediction = self.samples.values[i] - residuals[i] + kriged[(i, terms)];
            for term in 0..terms {
                let unexplained = self.design[(i, term)] - kriged[(i, term)];
                prediction -= unexplained * self.estimator[(term, i)] * misfit / pivot;
            }
            prediction
        };
        (0..self.samples.count()).map(predict).collect()
    }

    fn residuals(&self) -> Col<f64> {
        ColRef::from_slice(&self.samples.values) - &self.design * &self.coefficients
    }

    /// A row for each station: its bᵀ times each covariate, and last times the residuals. That needs
    /// only Q times those.
    pub(super) fn kriged_from_others(&self) -> Mat<f64> {
        let count = self.samples.count();
        let terms = self.trend.terms();
        if !self.has_field() {
            return Mat::zeros(count, terms + 1);
        }
        let mut solved = self.solved_design.clone();
        solved.resize_with(count, terms + 1, |i, _| self.charge(i));
        let (mut kriged, mut own);
        if self.own_variances.is_some() {
            let residuals = self.residuals();
            kriged = self.design.clone();
            kriged.resize_with(count, terms + 1, |i, _| residuals[i]);
            own = Col::ones(count);
        } else {
            let field = self.field.covariance.model.lower_covariance(&self.samples);
            kriged = symmetric_product(field.as_ref(), solved.as_ref());
            // (Qk)ᵢ is the sum of row i of the products of Q's and K's entries.
            let mut products = self.inverse.lower_of_inverse();
            faer::zip!(&mut products, &field).for_each(|faer::unzip!(q, k)| *q *= k);
            own = symmetric_product(products.as_ref(), Mat::ones(count, 1).as_ref())
                .col(0)
                .to_owned();
        }
        for (own, precision) in own.iter_mut().zip(&self.precisions) {
            *own /= precision;
        }
        kriged -= own.as_diagonal() * solved;
        kriged
    }

    /// The variance of each of [`Self::left_out`] against the true value; None under correlated noise.
    pub(super) fn left_out_variances(&self) -> Option<Vec<f64>> {
        let own_variances = self.own_variances.as_ref()?;
        let of_trend = self.variances_of_trend(self.solved_design.as_ref());
        let variance = |(i, own): (usize, &f64)| {
            let precision = self.precisions[i];
            // Only a trend that is shared with other stations has weights here.
            let of_observation = match self.trend_weights {
                Some(_) => (1.0 + of_trend[i] / precision) / precision,
                None => self.trend_pivot(i).map_or(f64::NAN, f64::recip),
            };
            let noise = own - self.field.covariance.model.nugget;
            (of_observation - noise).clamp(0.0, f64::INFINITY)
        };
        Some(own_variances.iter().enumerate().map(variance).collect())
    }

    /// A column of weights on all stations for each of `stations`; NaN where there is no prediction.
    pub(super) fn left_out_weights(&self, stations: &[usize]) -> Mat<f64> {
        let count = self.samples.count();
        let own_columns =
            || Mat::from_fn(count, stations.len(), |i, j| self.inverse.column(stations[j])[i]);
        let precision =
            self.own_variances.as_ref().map(|_| self.inverse.unwhiten(own_columns().as_ref()));
        let mut weights = match &precision {
            _ if !self.has_field() => Mat::zeros(count, stations.len()),
            Some(precision) => Mat::from_fn(count, stations.len(), |i, j| {
                f64::from(u8::from(i == stations[j]))
                    - precision[(i, j)] / self.precisions[stations[j]]
            }),
            None => self.weights_under_correlation(stations),
        };
        for (j, (mut column, &i)) in weights.col_iter_mut().zip(stations).enumerate() {
            let unexplained = self.design.row(i) - column.as_ref().transpose() * &self.design;
            let of_trend = (unexplained * &self.estimator).transpose().to_owned();
            let mut removal = -(&self.weighted_design * self.estimator.col(i));
            if let Some(trend_weights) = &self.trend_weights {
                removal[i] += trend_weights[i];
            } else if let Some(precision) = &precision {
                removal += precision.col(j);
            }
            column += &of_trend - removal * (of_trend[i] / self.trend_pivot(i).unwrap_or(f64::NAN));
        }
        weights
    }

    /// b is L⁻ᵀ times the part of L⁻¹k that is at right angles to L⁻¹eᵢ.
    fn weights_under_correlation(&self, stations: &[usize]) -> Mat<f64> {
        let all = self.field.positions();
        let own: Vec<_> = stations.iter().map(|&station| all[station]).collect();
        let field = kernel_matrix(&self.field.covariance, &all, &own);
        let mut whitened = self.inverse.whiten(field.as_ref());
        for (mut column, &i) in whitened.col_iter_mut().zip(stations) {
            let unit = self.inverse.column(i);
            let along = unit.transpose() * column.as_ref() / self.precisions[i];
            column -= unit * along;
        }
        self.inverse.unwhiten(whitened.as_ref())
    }

    /// pᵢ; None if the other stations cannot give the trend.
    fn trend_pivot(&self, i: usize) -> Option<f64> {
        let weight = self.trend_weights.as_ref().unwrap_or(&self.precisions)[i];
        let pivot = weight - self.weighted_design.row(i) * self.estimator.col(i);
        (pivot > 1e-9 * weight).then_some(pivot)
    }
}
