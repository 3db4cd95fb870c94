//! Kriging of the true skew under the stations' sampling covariance, averaged over its parameters.

use skewmap_surface::{KrigingAverage, PatchedKriging, Surface};

use super::estimator::{Estimator, FitInput};
use crate::{Error, Field, FitDetails, Parameters, check_size};

pub(super) struct WithNoise;

impl Estimator for WithNoise {
    fn fit(&self, input: FitInput, details: &mut FitDetails) -> Result<Box<dyn Surface>, Error> {
        let FitInput { network, samples, columns, .. } = &input;
        check_size("kriging", network.count(), 3)?;
        let noise = network.covariance();
        let mixture = match input.parameters.field.clone() {
            Some(mixture) => mixture,
            None => network.estimate_field(samples, columns, &noise)?,
        };
        let described = if input.describe { network.count() } else { 0 };
        let sites: Vec<_> = (0..described).map(|station| samples.site(station)).collect();
        let (surface, trend): (Box<dyn Surface>, _) = if network.is_large {
            let kriging = PatchedKriging::fit(
                samples.clone(),
                columns,
                &|stations| noise.among(stations),
                &mixture,
            )?;
            details.variances = kriging.variances(&sites);
            let trend = kriging.coefficients();
            (Box::new(kriging), trend)
        } else {
            let kriging = KrigingAverage::fit(samples, columns, noise.whole().as_ref(), &mixture)?;
            details.variances = kriging.variances(&sites);
            let trend = kriging.coefficients();
            (Box::new(kriging), trend)
        };
        details.field = Some(Field::of(&mixture, trend));
        details.mixture = Some(mixture);
        Ok(surface)
    }

    fn needs_tuning(&self, parameters: &Parameters) -> bool {
        parameters.field.is_none()
    }

    fn tune(&self, input: FitInput) -> Result<Parameters, Error> {
        let network = input.network;
        check_size("kriging", network.count(), 3)?;
        let mixture =
            network.estimate_field(&input.samples, input.columns, &network.covariance())?;
        Ok(Parameters { field: Some(mixture), ..input.parameters })
    }
}
