//! Regression of skew on basin characteristics.

mod bayesian;
mod equation;
mod least_squares;
mod measures;
mod subsets;

pub use equation::{Coefficient, Equation};
use skewmap_surface::Regression;
pub(crate) use subsets::best_subset;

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
    }
    Ok((fit, describe.then_some(equation)))
}
