//! Regression of skew on basin characteristics.

mod bayesian;
mod equation;
mod least_squares;
mod measures;
mod subsets;

pub use equation::{Coefficient, Equation, PseudoAnova};
use skewmap_surface::{Regression, Surface};
use subsets::{SIGNIFICANCE, best_subset};

use crate::{Error, Network};

/// How the stations' errors are treated.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum LeastSquares {
    /// All alike, and independent.
    Ordinary,
    /// By record length, and independent.
    Weighted,
    /// By record length, and correlated.
    Bayesian,
}

/// The equation is left out unless `describe` is set.
pub(crate) fn fit(
    method: LeastSquares,
    network: &Network,
    columns: &[usize],
    describe: bool,
) -> Result<(Regression, Option<Equation>), Error> {
    let terms = columns.len() + 1;
    if network.count() <= terms {
        return Err(skewmap_surface::Error::TooFewStations {
            method: "the regression",
            needed: terms + 1,
            found: network.count(),
        }
        .into());
    }
    let estimate = |columns: &[usize]| match method {
        LeastSquares::Bayesian => bayesian::fit(network, columns, describe),
        LeastSquares::Weighted => least_squares::fit(network, columns, true),
        LeastSquares::Ordinary => least_squares::fit(network, columns, false),
    };
    let (fit, mut equation) = estimate(columns)?;
    if describe && !columns.is_empty() {
        let constant = estimate(&[])?.1.model_error_variance;
        equation.pseudo_r2 =
            (constant > 0.0).then(|| 1.0 - equation.model_error_variance / constant);
        if let Some(anova) = &mut equation.pseudo_anova {
            anova.model = anova.stations as f64 * (constant - equation.model_error_variance);
        }
    }
    Ok((fit, describe.then_some(equation)))
}

/// The best subset of the network's covariates. With `describe`, each is sure to be significant in the
/// equation as it is reported.
pub(crate) fn choose_covariates(
    method: LeastSquares,
    network: &Network,
    describe: bool,
) -> Vec<usize> {
    if network.count() <= 2 {
        return Vec::new();
    }
    if method != LeastSquares::Bayesian {
        return match least_squares::fit(network, &[], method == LeastSquares::Weighted) {
            Ok((constant, _)) => best_subset(network, &constant.samples().weights, None),
            Err(_) => Vec::new(),
        };
    }
    let mut columns = bayesian::best_subset(network).unwrap_or_default();
    // The search takes the model error from the constant, so a term near the limit can still fail.
    while describe && !columns.is_empty() {
        let Ok((_, equation)) = bayesian::fit(network, &columns, true) else { break };
        let p_value = |&term: &usize| equation.coefficients[term + 1].p_value.unwrap_or(1.0);
        match (0..columns.len()).max_by(|a, b| p_value(a).total_cmp(&p_value(b))) {
            Some(weakest) if p_value(&weakest) >= SIGNIFICANCE => _ = columns.remove(weakest),
            _ => break,
        }
    }
    columns
}
