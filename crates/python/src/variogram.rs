//! A variogram as a dictionary.

use pyo3::prelude::*;
use skewmap_grid::{Variogram, VariogramShape};

use crate::work::value_error;

const SHAPES: [VariogramShape; 4] = [
    VariogramShape::Exponential,
    VariogramShape::Spherical,
    VariogramShape::Gaussian,
    VariogramShape::Matern,
];

/// The parts of `--variogram`, with the range in km.
#[derive(FromPyObject, IntoPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Parts {
    shape: Option<String>,
    smoothness: Option<f64>,
    nugget: Option<f64>,
    sill: Option<f64>,
    range: Option<f64>,
    azimuth: Option<f64>,
    ratio: Option<f64>,
}

impl Parts {
    pub(crate) fn of(variogram: Variogram) -> Self {
        let Variogram { shape, smoothness, nugget, sill, range_km, azimuth, ratio, .. } = variogram;
        let shape = shape.map(|shape| shape.name().to_owned());
        Self { shape, smoothness, nugget, sill, range: range_km, azimuth, ratio }
    }

    pub(crate) fn variogram(&self) -> PyResult<Variogram> {
        let mut variogram = Variogram::default();
        if let Some(name) = &self.shape {
            variogram.shape = SHAPES.into_iter().find(|shape| shape.name() == name);
            if variogram.shape.is_none() {
                let names = SHAPES.map(VariogramShape::name).join(", ");
                return Err(value_error(format!(
                    "the shape is {name:?}, and must be one of {names}"
                )));
            }
        }
        variogram.smoothness = self.smoothness;
        variogram.nugget = self.nugget;
        variogram.sill = self.sill;
        variogram.range_km = self.range;
        variogram.azimuth = self.azimuth;
        variogram.ratio = self.ratio;
        Ok(variogram)
    }
}
