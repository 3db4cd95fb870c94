//! The three regressions as methods of mapping.

use skewmap_surface::Surface;

use super::estimator::{Estimator, FitInput};
use crate::regression::{self, LeastSquares};
use crate::{Error, FitDetails, Network};

impl Estimator for LeastSquares {
    fn fit(&self, input: FitInput, details: &mut FitDetails) -> Result<Box<dyn Surface>, Error> {
        let (fit, equation) =
            regression::fit(*self, input.network, input.columns, input.is_described())?;
        if input.columns.is_empty() {
            details.mean = Some(fit.coefficients()[0]);
        }
        details.regression = equation;
        Ok(Box::new(fit))
    }

    fn choose_covariates(&self, network: &Network, describe: bool) -> Vec<usize> {
        regression::choose_covariates(*self, network, describe)
    }
}
