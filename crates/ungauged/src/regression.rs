//! One flood's equation, by least squares as USGS's WREG computes it (Eng, Chen and Kiang 2009).

use faer::linalg::solvers::{DenseSolveCore, Llt, Solve};
use faer::{Col, Mat};

use crate::gauge::sampling_factor;
use crate::matrices::{factorise, in_triangle};
use crate::mean;
use crate::network::Shared;

/// What a regression knows of one gauge.
#[derive(Clone)]
pub(crate) struct Observation {
    /// One, the logarithm of area, and the covariates.
    pub(crate) terms: Vec<f64>,
    pub(crate) log_flow: f64,
    pub(crate) sd: f64,
    pub(crate) skew: f64,
    /// K, for this flood.
    pub(crate) factor: f64,
    pub(crate) years: f64,
}

/// Consecutive observations whose errors go together, and not with any others'.
pub(crate) struct StormBlock {
    pub(crate) size: usize,
    /// The rows of a lower triangle.
    pub(crate) shared: Vec<Shared>,
}

#[derive(Clone, Copy)]
pub(crate) enum Squares<'a> {
    Ordinary,
    Weighted,
    Generalised(&'a [StormBlock]),
}

pub(crate) struct FloodRegression {
    /// The terms that it has: those that vary apart from the ones before them.
    pub(crate) columns: Vec<usize>,
    pub(crate) coefficients: Col<f64>,
    pub(crate) covariance: Mat<f64>,
    /// For ordinary least squares, this includes the sampling error.
    pub(crate) model_error: f64,
    /// The variance of prediction, averaged over the gauges.
    pub(crate) mean_variance: f64,
    /// Each gauge's weight in each coefficient.
    weights: Mat<f64>,
    /// Λ⁻¹ e.
    solved_residuals: Col<f64>,
    /// The diagonal of Λ⁻¹ - Λ⁻¹ X (X' Λ⁻¹ X)⁻¹ X' Λ⁻¹.
    precisions: Vec<f64>,
}

impl FloodRegression {
    pub(crate) fn fit(observations: &[Observation], squares: Squares) -> Self {
        let columns = independent_columns(observations);
        let count = observations.len();
        let data = Data {
            terms: Mat::from_fn(count, columns.len(), |i, j| observations[i].terms[columns[j]]),
            logs: Col::from_fn(count, |i| observations[i].log_flow),
        };
        let freedom = (count - columns.len()) as f64;
        let plain = data.solve(Errors::Independent(vec![1.0; count]));
        let mse = (plain.residuals.squared_norm_l2() / freedom).max(1e-12);
        let (model_error, solution) = match squares {
            Squares::Ordinary => (mse, data.solve(Errors::Independent(vec![mse; count]))),
            Squares::Weighted => weighted(&data, observations, mse),
            Squares::Generalised(blocks) => {
                let sds = Col::from_fn(count, |i| observations[i].sd);
                let smooth_sds = &data.terms * (&plain.weights * sds);
                generalised(&data, observations, &smooth_sds, blocks, mse)
            }
        };

        let Solution { covariance, weights, solved_terms, errors, .. } = &solution;
        let leverage = |i: usize| data.terms.row(i) * covariance * data.terms.row(i).transpose();
        let mut precisions = errors.inverse_diagonal();
        for (i, precision) in precisions.iter_mut().enumerate() {
            *precision -= solved_terms.row(i) * weights.col(i);
        }
        Self {
            columns,
            model_error,
            mean_variance: model_error + mean((0..count).map(leverage)),
            precisions,
            coefficients: solution.coefficients,
            covariance: solution.covariance,
            weights: solution.weights,
            solved_residuals: solution.solved_residuals,
        }
    }

    /// The logarithm and its variance of prediction, perhaps `without` the observation of some number.
    pub(crate) fn predict(&self, terms: &[f64], without: Option<usize>) -> (f64, f64) {
        let terms = self.own_terms(terms);
        let mut log = terms.transpose() * &self.coefficients;
        let mut variance = self.model_error + terms.transpose() * &self.covariance * &terms;
        // A gauge that alone has some class cannot be left out of that class's coefficient.
        if let Some(gauge) = without.filter(|&gauge| self.precisions[gauge] > 1e-6) {
            let weight = terms.transpose() * self.weights.col(gauge);
            log -= weight * self.solved_residuals[gauge] / self.precisions[gauge];
            variance += weight * weight / self.precisions[gauge];
        }
        (log, variance)
    }

    /// Each observation's in a prediction.
    pub(crate) fn weights_at(&self, terms: &[f64]) -> Vec<f64> {
        (self.weights.transpose() * self.own_terms(terms)).iter().copied().collect()
    }

    fn own_terms(&self, terms: &[f64]) -> Col<f64> {
        Col::from_fn(self.columns.len(), |j| terms[self.columns[j]])
    }
}

/// By Gram and Schmidt.
fn independent_columns(observations: &[Observation]) -> Vec<usize> {
    let mut columns = Vec::new();
    let mut basis: Vec<Col<f64>> = Vec::new();
    for column in 0..observations[0].terms.len() {
        let mut rest = Col::from_fn(observations.len(), |i| observations[i].terms[column]);
        let length = rest.norm_l2();
        for direction in &basis {
            rest -= direction * (direction.transpose() * &rest);
        }
        if rest.norm_l2() > 1e-6 * length {
            columns.push(column);
            basis.push(&rest / rest.norm_l2());
        }
    }
    columns
}

/// Tasker's (1980): one sampling variance for a year of record, and the rest of the `mse` is the model's.
fn weighted(data: &Data, observations: &[Observation], mse: f64) -> (f64, Solution) {
    let mean_of = |value: fn(&Observation) -> f64| mean(observations.iter().map(value));
    let yearly = mean_of(|own| own.sd).powi(2)
        * sampling_factor(mean_of(|own| own.factor), mean_of(|own| own.skew));
    let model_error = (mse - yearly * mean_of(|own| own.years.recip())).max(0.0);
    let variances = observations.iter().map(|own| model_error + yearly / own.years).collect();
    (model_error, data.solve(Errors::Independent(variances)))
}

/// Stedinger and Tasker's (1985). The model error makes e' Λ⁻¹ e equal its degrees of freedom, or is zero.
fn generalised(
    data: &Data,
    observations: &[Observation],
    smooth_sds: &Col<f64>,
    blocks: &[StormBlock],
    mse: f64,
) -> (f64, Solution) {
    // A line through the gauges' spreads can pass below them all.
    let least_sd = 0.5 * observations.iter().map(|own| own.sd).fold(f64::MAX, f64::min);
    let sds: Vec<f64> = smooth_sds.iter().map(|sd| sd.max(least_sd)).collect();
    let freedom = (data.terms.nrows() - data.terms.ncols()) as f64;
    let mut model_error = mse;
    let mut steps = 0;
    loop {
        let solution = data.solve(Errors::correlated(observations, &sds, blocks, model_error));
        let squares = solution.residuals.transpose() * &solution.solved_residuals;
        // Newton's method on the reciprocal of the squares, which is nearly straight.
        let step =
            squares * (squares / freedom - 1.0) / solution.solved_residuals.squared_norm_l2();
        let next = (model_error + step).max(0.0);
        steps += 1;
        if (next - model_error).abs() < 1e-6 * mse || steps == 50 {
            return (model_error, solution);
        }
        model_error = next;
    }
}

/// Λ, the covariance of the gauges' errors.
enum Errors {
    Independent(Vec<f64>),
    /// The factor of each block.
    Correlated(Vec<Llt<f64>>),
}

impl Errors {
    fn correlated(
        all: &[Observation],
        sds: &[f64],
        blocks: &[StormBlock],
        model_error: f64,
    ) -> Self {
        let mut first = 0;
        let mut factors = Vec::new();
        for block in blocks {
            factors.push(factorise(block.size, |i, j| {
                let Shared { correlation, years } = block.shared[in_triangle(i, j)];
                let a = &all[first + i];
                let b = &all[first + j];
                let shape = 1.0
                    + 0.5 * (a.factor * a.skew + b.factor * b.skew)
                    + 0.5 * a.factor * b.factor * (correlation + 0.75 * a.skew * b.skew);
                let size = sds[first + i] * sds[first + j] * years / (a.years * b.years);
                correlation * size * shape + if i == j { model_error } else { 0.0 }
            }));
            first += block.size;
        }
        Self::Correlated(factors)
    }

    fn solve(&self, mut right: Mat<f64>) -> Mat<f64> {
        match self {
            Self::Independent(variances) => {
                for (mut row, &variance) in right.row_iter_mut().zip(variances) {
                    row /= variance;
                }
            }
            Self::Correlated(factors) => {
                let mut first = 0;
                for factor in factors {
                    factor.solve_in_place(right.subrows_mut(first, factor.L().nrows()));
                    first += factor.L().nrows();
                }
            }
        }
        right
    }

    fn inverse_diagonal(&self) -> Vec<f64> {
        match self {
            Self::Independent(variances) => variances.iter().map(|own| own.recip()).collect(),
            Self::Correlated(factors) => {
                let mut diagonal = Vec::new();
                for factor in factors {
                    diagonal.extend(factor.inverse().diagonal().column_vector().iter());
                }
                diagonal
            }
        }
    }
}

struct Data {
    terms: Mat<f64>,
    logs: Col<f64>,
}

struct Solution {
    errors: Errors,
    /// Λ⁻¹ X.
    solved_terms: Mat<f64>,
    covariance: Mat<f64>,
    weights: Mat<f64>,
    coefficients: Col<f64>,
    residuals: Col<f64>,
    solved_residuals: Col<f64>,
}

impl Data {
    fn solve(&self, errors: Errors) -> Solution {
        let solved_terms = errors.solve(self.terms.clone());
        let information = self.terms.transpose() * &solved_terms;
        let covariance = factorise(information.nrows(), |i, j| information[(i, j)]).inverse();
        let weights = &covariance * solved_terms.transpose();
        let coefficients = &weights * &self.logs;
        let residuals = &self.logs - &self.terms * &coefficients;
        let solved_residuals = errors.solve(residuals.as_mat().to_owned()).col(0).to_owned();
        Solution {
            errors,
            solved_terms,
            covariance,
            weights,
            coefficients,
            residuals,
            solved_residuals,
        }
    }
}
