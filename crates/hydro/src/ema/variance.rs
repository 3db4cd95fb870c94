//! The large-sample variance of the expected-moments skew, given the perception thresholds
//! (Cohn, Lane and Stedinger 2001), with PeakFQ's way of turning raw moments into a skew.

use faer::linalg::solvers::{DenseSolveCore, Solve};
use faer::{Col, Mat, Side, col, mat};

use super::iteration::tally;
use super::record::Row;
use crate::pearson3::Pearson3;
use crate::{Error, Moments};

/// The entries of a lower triangle of three rows.
const TRIANGLE: [(usize, usize); 6] = [(0, 0), (1, 0), (1, 1), (2, 0), (2, 1), (2, 2)];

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

    pub(super) fn skew_variance(&self, skew: f64) -> Result<f64, Error> {
        const NEAR_ZERO: f64 = 0.06324555;
        if skew.abs() >= NEAR_ZERO {
            return self.variance_at(skew);
        }
        // PeakFQ's weight is negative, which makes this a slight extrapolation.
        let weight = (skew - NEAR_ZERO) / (2.0 * NEAR_ZERO);
        Ok(weight * self.variance_at(-NEAR_ZERO)? + (1.0 - weight) * self.variance_at(NEAR_ZERO)?)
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

    /// Finds the factor L of the covariance of (variance, mean, skew) for which PeakFQ's
    /// eight-point rule gives back the covariance of the raw moments. The linear answer, from which
    /// Newton's method starts, can be out by more than half.
    fn variance_at(&self, skew: f64) -> Result<f64, Error> {
        let target = self.raw_covariance(skew.clamp(-1.41, 1.41));
        let inverse = raw_by_central(skew).partial_piv_lu().inverse();
        let central = &inverse * &target * inverse.transpose();
        let reordered = Mat::from_fn(3, 3, |i, j| central[([1, 0, 2][i], [1, 0, 2][j])]);
        let start = reordered.llt(Side::Lower).map_err(|_| Error::NoSolution)?;
        let mut factor = Col::from_fn(6, |entry| start.L()[TRIANGLE[entry]]);
        let misfit = |factor: &Col<f64>| {
            let covariance = eight_point_covariance(factor, skew);
            Col::from_fn(6, |entry| covariance[TRIANGLE[entry]] - target[TRIANGLE[entry]])
        };
        for _ in 0..100 {
            let here = misfit(&factor);
            if here.norm_l2() < 1e-11 * target.norm_l2() {
                break;
            }
            let mut slopes = Mat::zeros(6, 6);
            for (entry, mut column) in slopes.col_iter_mut().enumerate() {
                let mut moved = factor.clone();
                moved[entry] += 1e-7;
                column.copy_from((misfit(&moved) - &here) / 1e-7);
            }
            let step = slopes.partial_piv_lu().solve(&here);
            let shortened = (0..20).map(|halvings| &factor - &step * 0.5f64.powi(halvings));
            let Some(better) =
                shortened.into_iter().find(|next| misfit(next).norm_l2() < here.norm_l2())
            else {
                break;
            };
            factor = better;
        }
        Ok(factor.get(3..).squared_norm_l2())
    }
}

/// R: the derivatives of the raw moments by the mean, variance and skew, at mean 0 and variance 1.
fn raw_by_central(skew: f64) -> Mat<f64> {
    mat![[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [3.0, 1.5 * skew, 1.0]]
}

/// Two gamma quadrature points for the variance, times two normal ones each for the mean and skew.
fn eight_point_covariance(l: &Col<f64>, skew: f64) -> Mat<f64> {
    let shape = l[0].powi(-2).min(160.0);
    let root = (shape + 1.0).sqrt();
    let point = |corner: usize| {
        let [side, second, third] = [1, 2, 4].map(|bit| if corner & bit == 0 { 1.0 } else { -1.0 });
        let first = (1.0 + side * root) / shape.sqrt();
        let variance = 1.0 + l[0] * first;
        let mean = l[1] * first + l[2] * second;
        let skew = skew + l[3] * first + l[4] * second + l[5] * third;
        let cube = skew * variance.powf(1.5) + 3.0 * mean * variance + mean.powi(3);
        ((root - side) / (8.0 * root), col![mean, variance + mean * mean, cube])
    };
    let points: Vec<(f64, Col<f64>)> = (0..8).map(point).collect();
    let mean = [0, 1, 2].map(|k| points.iter().map(|(weight, raw)| weight * raw[k]).sum::<f64>());
    Mat::from_fn(3, 3, |i, j| {
        points.iter().map(|(weight, raw)| weight * (raw[i] - mean[i]) * (raw[j] - mean[j])).sum()
    })
}
