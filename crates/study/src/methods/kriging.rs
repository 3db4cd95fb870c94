//! Kriging of the true skew under the stations' sampling covariance, averaged over its parameters.

use skewmap_surface::{FieldMixture, KrigingAverage, Surface};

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
            None => FieldMixture::estimate(samples, columns, noise.as_ref())?,
        };
        let kriging = KrigingAverage::fit(samples, columns, noise.as_ref(), &mixture)?;
        details.field = Some(Field::of(&mixture, kriging.coefficients()));
        details.mixture = Some(mixture);
        if input.describe {
            let sites: Vec<_> = (0..network.count()).map(|station| samples.site(station)).collect();
            details.variances = kriging.variances(&sites);
        }
        Ok(Box::new(kriging))
    }

    fn needs_tuning(&self, parameters: &Parameters) -> bool {
        parameters.field.is_none()
    }

    fn tune(&self, input: FitInput) -> Result<Parameters, Error> {
        check_size("kriging", input.network.count(), 3)?;
        let mixture = FieldMixture::estimate(
            &input.samples,
            input.columns,
            input.network.covariance().as_ref(),
        )?;
        Ok(Parameters { field: Some(mixture), ..input.parameters })
    }
}
