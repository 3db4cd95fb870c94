//! Kriging of the true skew, under the stations' sampling covariance.

use skewmap_surface::{FieldModel, Kriging, Surface};

use super::estimator::{Estimator, FitInput};
use crate::covariance::pooled;
use crate::{Error, Field, FitDetails, Parameters, check_size};

pub(super) struct WithNoise;

fn field(input: &FitInput) -> Result<FieldModel, Error> {
    check_size("kriging", input.network.count(), 3)?;
    match input.parameters.field {
        Some(model) => Ok(model),
        None => Ok(FieldModel::estimate(
            &input.samples,
            input.columns,
            input.network.covariance().as_ref(),
        )?),
    }
}

impl Estimator for WithNoise {
    fn fit(&self, input: FitInput, details: &mut FitDetails) -> Result<Box<dyn Surface>, Error> {
        let (network, model) = (input.network, field(&input)?);
        let FieldModel { sill, range_km, nugget } = model;
        let noise =
            if sill > 0.0 { network.covariance() } else { pooled(&network.covariance(), nugget) };
        let kriging = Kriging::fit(input.samples, input.columns, noise, model)?;
        let trend = kriging.coefficients();
        details.mean = (sill == 0.0 && trend.len() == 1).then_some(trend[0]);
        details.field =
            Some(Field { sill, range_km: (sill > 0.0).then_some(range_km), nugget, trend });
        if input.describe {
            let sites: Vec<_> =
                (0..network.count()).map(|station| network.samples.site(station)).collect();
            details.variances = kriging.variances(&sites);
        }
        Ok(Box::new(kriging))
    }

    fn needs_tuning(&self, parameters: &Parameters) -> bool {
        parameters.field.is_none()
    }

    fn tune(&self, input: FitInput) -> Result<Parameters, Error> {
        Ok(Parameters { field: Some(field(&input)?), ..input.parameters })
    }
}
