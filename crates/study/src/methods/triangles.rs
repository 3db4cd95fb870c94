//! Linear, natural-neighbour and nearest-neighbour interpolation.

use skewmap_surface::{Surface, Tessellation, Triangles};

use super::estimator::{Estimator, FitInput};
use crate::{Error, FitDetails};

impl Estimator for Tessellation {
    fn fit(&self, input: FitInput, details: &mut FitDetails) -> Result<Box<dyn Surface>, Error> {
        let barriers = &input.network.barriers;
        if !barriers.is_empty() {
            return Ok(Triangles::nearest_around(input.samples, barriers)?);
        }
        let triangles = Triangles::fit(input.samples, *self)?;
        details.merged = triangles.merged().map(<[usize]>::to_vec).collect();
        Ok(Box::new(triangles))
    }
}
