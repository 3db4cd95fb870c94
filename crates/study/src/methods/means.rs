//! Weighted means: of all stations, within a radius, and by quadrangle.

use skewmap_surface::{Idw, Neighbourhood, QuadrangleMeans, Regression, Surface};

use super::estimator::{Estimator, FitInput, smoothed};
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
        details.radius_km = radius_km;
        let raw = Idw::new(input.samples, Neighbourhood { count: None, radius_km }, 0.0);
        smoothed(raw, input.parameters.smooth, input.cover, details)
    }
}

impl Estimator for ByQuadrangle {
    fn fit(&self, input: FitInput, details: &mut FitDetails) -> Result<Box<dyn Surface>, Error> {
        let means = QuadrangleMeans::new(input.samples, input.network.to_lon_lat.clone());
        details.quadrangles = means.quadrangles();
        smoothed(means, input.parameters.smooth, input.cover, details)
    }
}
