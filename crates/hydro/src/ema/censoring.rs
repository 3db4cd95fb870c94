//! The large-sample covariance of the expected-moments fit, given the perception thresholds
//! (Cohn, Lane and Stedinger 2001).

use faer::linalg::solvers::DenseSolveCore;
use faer::{Mat, mat};

use super::eight_points::{Factor, Matrix};
use super::iteration::tally;
use super::record::{Row, SkewError};
use crate::pearson3::Pearson3;
use crate::skew_error::bulletin_mse;
use crate::{Error, Moments};

/// PeakFQ's g₀: it evaluates no covariance at a skew nearer zero.
pub(super) const SMALL_SKEW: f64 = 0.06324555;

/// Standardised perception thresholds, each with its number of years.
pub(super) struct Censoring(Vec<((f64, f64), f64)>);

impl Censoring {
    pub(super) fn none(years: f64) -> Self {
        Self(vec![((f64::NEG_INFINITY, f64::INFINITY), years)])
    }

    pub(super) fn of(rows: &[Row], Moments { mean, sd, .. }: Moments) -> Self {
        let standard =
            |(lower, upper): (f64, f64)| ((lower - mean) / sd, (upper.max(lower) - mean) / sd);
        Self(tally(rows.iter().map(|row| standard(row.perception))))
    }

    fn years(&self) -> f64 {
        self.0.iter().map(|(_, years)| years).sum()
    }

    /// The unmeasured tails: their limits, and their share of all years.
    fn tails(&self) -> impl Iterator<Item = ((f64, f64), f64)> + '_ {
        let total = self.years();
        let both = self.0.iter().flat_map(move |&((lower, upper), years)| {
            [(f64::NEG_INFINITY, lower), (upper, f64::INFINITY)].map(|tail| (tail, years / total))
        });
        both.filter(|((from, to), _)| from < to)
    }

    /// The mean square error of a station's skew.
    pub(super) fn skew_mse(&self, skew: f64, rule: SkewError) -> Result<f64, Error> {
        if rule == SkewError::Bulletin {
            return Ok(bulletin_mse(self.years(), skew));
        }
        let capped = self.years().min(150.0);
        if capped == self.years() && self.hides_nothing(skew) {
            return Ok(bulletin_mse(capped, skew));
        }
        let ratio = self.skew_variance(skew)? / Self::none(capped).skew_variance(skew)?;
        Ok(bulletin_mse(capped, skew) * ratio)
    }

    /// Whether its thresholds lie so far out that the record is as good as uncensored.
    fn hides_nothing(&self, skew: f64) -> bool {
        // The covariance is taken at a skew a little beyond a small one, on either side.
        let distribution = Pearson3(skew.min(-SMALL_SKEW));
        self.tails().all(|((_, to), _)| to < 0.0 && distribution.below(to) < 1e-20)
    }

    fn skew_variance(&self, skew: f64) -> Result<f64, Error> {
        let at = |skew: f64| Ok(self.factor(skew)?.covariance()[2][2]);
        if skew.abs() > SMALL_SKEW {
            return at(skew);
        }
        // PeakFQ's weight is negative, which makes this a slight extrapolation.
        let weight = (skew - SMALL_SKEW) / (2.0 * SMALL_SKEW);
        Ok(weight * at(-SMALL_SKEW)? + (1.0 - weight) * at(SMALL_SKEW)?)
    }

    /// PeakFQ's HWN factor: 1 for an uncensored record.
    pub(super) fn share_of_skew_information(&self, skew: f64) -> f64 {
        let response = self.response(skew);
        response.determinant() / response.get(..2, ..2).determinant()
    }

    /// Ξ: how the estimating equations respond to the mean, the variance and the skew.
    fn response(&self, skew: f64) -> Mat<f64> {
        const STEP: f64 = 1e-4;
        let mut response = raw_by_central(skew);
        for ((from, to), share) in self.tails() {
            let probability = Pearson3(skew).within(from, to).probability;
            for parameter in (0..3).filter(|_| probability > 1e-6) {
                let [ahead, behind] = [STEP, -STEP].map(|step| {
                    let mut moved = [0.0, 1.0, skew];
                    moved[parameter] += step;
                    let (mean, sd) = (moved[0], moved[1].sqrt());
                    Pearson3(moved[2]).within((from - mean) / sd, (to - mean) / sd).moved(sd, mean)
                });
                (0..3).for_each(|k| {
                    response[(k, parameter)] -=
                        share * probability * (ahead[k] - behind[k]) / (2.0 * STEP)
                });
            }
        }
        response
    }

    /// The covariance of the three estimated raw moments.
    fn raw_covariance(&self, skew: f64) -> Mat<f64> {
        let (distribution, total) = (Pearson3(skew), self.years());
        let means = [0.0, 1.0, skew];
        let mut one_year = Mat::from_fn(3, 3, |i, j| -means[i] * means[j]);
        for &((lower, upper), years) in self.0.iter().filter(|((lower, upper), _)| lower < upper) {
            let middle = distribution.within(lower, upper);
            one_year += Mat::from_fn(3, 3, |i, j| {
                years / total * middle.probability * middle.moments[i + j + 2]
            });
        }
        for ((from, to), share) in self.tails() {
            let tail = distribution.within(from, to);
            one_year += Mat::from_fn(3, 3, |i, j| {
                share * tail.probability * tail.moments[i + 1] * tail.moments[j + 1]
            });
        }
        let gain = raw_by_central(skew) * self.response(skew).partial_piv_lu().inverse();
        &gain * one_year * gain.transpose() / total
    }

    /// The factor of the covariance of the fitted variance, mean and skew.
    pub(super) fn factor(&self, skew: f64) -> Result<Factor, Error> {
        let raw = self.raw_covariance(skew.abs().clamp(SMALL_SKEW, 1.41).copysign(skew));
        let inverse = raw_by_central(skew).partial_piv_lu().inverse();
        let linear = &inverse * &raw * inverse.transpose();
        let in_order = |matrix: &Mat<f64>, order: [usize; 3]| -> Matrix {
            order.map(|i| order.map(|j| matrix[(i, j)]))
        };
        let start = Factor::of(in_order(&linear, [1, 0, 2]))?;
        Ok(start.fitted_to(in_order(&raw, [0, 1, 2]), skew))
    }
}

/// R: the derivatives of the raw moments by the mean, variance and skew, at mean 0 and variance 1.
fn raw_by_central(skew: f64) -> Mat<f64> {
    mat![[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [3.0, 1.5 * skew, 1.0]]
}
