//! The thin-plate smoothing spline.

use skewmap_surface::{Lambda, Samples, Spline, SplineAround, Surface};

use super::estimator::{Estimator, FitInput};
use crate::{Error, FitDetails, Parameters};

pub(super) struct ThinPlate;

impl Estimator for ThinPlate {
    fn fit(&self, input: FitInput, details: &mut FitDetails) -> Result<Box<dyn Surface>, Error> {
        let barriers = &input.network.barriers;
        if !barriers.is_empty() {
            let spline = SplineAround::fit(input.samples, input.parameters.lambda, barriers)?;
            details.lambda = Some(spline.lambda());
            details.degrees_of_freedom = Some(spline.degrees_of_freedom());
            return Ok(Box::new(spline));
        }
        let spline = fit(input.samples, input.parameters.lambda, input.parameters.knots)?;
        details.lambda = Some(spline.lambda());
        details.degrees_of_freedom = Some(spline.degrees_of_freedom());
        details.knots = spline.knots();
        details.merged = spline.merged().map(<[usize]>::to_vec).collect();
        Ok(Box::new(spline))
    }

    fn needs_tuning(&self, parameters: &Parameters) -> bool {
        parameters.lambda == Lambda::Gcv
    }

    fn tune(&self, input: FitInput) -> Result<Parameters, Error> {
        let lambda = fit(input.samples, Lambda::Gcv, input.parameters.knots)?.lambda();
        Ok(Parameters { lambda: Lambda::Fixed(lambda), ..input.parameters })
    }
}

fn fit(samples: Samples, lambda: Lambda, knots: Option<usize>) -> Result<Spline, Error> {
    Ok(if knots.is_some() {
        Spline::fit_with_knots(samples, lambda, knots)?
    } else {
        Spline::fit(samples, lambda)?
    })
}
