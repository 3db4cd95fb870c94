//! Kriging of the true skew under the stations' sampling covariance, averaged over its parameters.

use skewmap_surface::{KrigingProblem, Surface};

use super::estimator::{Estimator, FitInput};
use crate::{Error, Field, FitDetails, Network, Parameters, check_size};

pub(super) struct WithNoise;

impl Estimator for WithNoise {
    fn fit(&self, input: FitInput, details: &mut FitDetails) -> Result<Box<dyn Surface>, Error> {
        let FitInput { network, samples, columns, .. } = &input;
        check_count(network)?;
        let noise = network.covariance();
        let problem = KrigingProblem {
            progress: input.progress,
            ..network.kriging(samples, columns, &noise)
        };
        let mixture = match input.parameters.field.clone() {
            Some(mixture) => mixture,
            None => problem.estimate(input.parameters.variogram)?,
        };
        let (surface, trend) = problem.fit(&mixture)?;
        if input.is_described() {
            details.variances = surface.variances_at_stations().unwrap_or_default();
        }
        details.is_in_patches = problem.is_large;
        details.field = Some(Field::of(&mixture, trend));
        details.mixture = Some(mixture);
        Ok(surface)
    }

    fn needs_tuning(&self, parameters: &Parameters) -> bool {
        parameters.field.is_none()
    }

    fn tune(&self, input: FitInput) -> Result<Parameters, Error> {
        let network = input.network;
        check_count(network)?;
        let noise = network.covariance();
        let problem = network.kriging(&input.samples, input.columns, &noise);
        let mixture = problem.estimate(input.parameters.variogram)?;
        Ok(Parameters { field: Some(mixture), ..input.parameters })
    }
}

/// Without record lengths no errors are correlated, and there is no most.
fn check_count(network: &Network) -> Result<(), Error> {
    const FEWEST: usize = 3;
    if network.has_years() {
        check_size("kriging with record lengths", network.count().max(FEWEST), FEWEST)?;
    }
    check_size("kriging", network.count().min(FEWEST), FEWEST)
}
