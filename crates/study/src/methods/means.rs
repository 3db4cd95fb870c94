//! Weighted means: of all stations, within a radius, and by quadrangle.

use skewmap_surface::{Neighbourhood, QuadrangleMeans, Regression, Smoothed, Smoothing, Surface};

use super::estimator::{Estimator, FitInput};
use crate::correlation::KM_PER_MILE;
use crate::{Error, FitDetails};

/// Bulletin 17B's radius for the stations of a region.
const RADIUS_KM: f64 = 100.0 * KM_PER_MILE;

pub(super) struct OfAll;
pub(super) struct WithinRadius;
pub(super) struct ByQuadrangle;

impl Estimator for OfAll {
    fn fit(&self, input: FitInput, details: &mut FitDetails) -> Result<Box<dyn Surface>, Error> {
        let mean = Regression::fit(input.samples, &[])?;
        details.mean = Some(mean.coefficients()[0]);
        Ok(Box::new(mean))
    }
}

impl Estimator for WithinRadius {
    fn fit(&self, input: FitInput, details: &mut FitDetails) -> Result<Box<dyn Surface>, Error> {
        let radius_km = Some(input.parameters.radius_km.unwrap_or(RADIUS_KM));
        input.local_mean(Neighbourhood { count: None, radius_km }, 0.0, details)
    }
}

impl Estimator for ByQuadrangle {
    fn fit(&self, input: FitInput, details: &mut FitDetails) -> Result<Box<dyn Surface>, Error> {
        details.smoothing_km = input.smoothing_km();
        let means = QuadrangleMeans::new(input.samples, input.network.to_lon_lat.clone());
        details.quadrangles = means.quadrangles();
        let Some(length_km) = details.smoothing_km else { return Ok(Box::new(means)) };
        let smoothing = Smoothing::new(means.samples(), length_km);
        Ok(Box::new(Smoothed::new(Box::new(means), smoothing, input.cover)?))
    }
}
