//! The grammar of `--variogram`: a shape, and any of its numbers by name.

use skewmap_surface::{Variogram, VariogramShape, check_variogram};

use super::field::{Span, Value};
use super::value::named;
use crate::settings::Length;

/// With gstat's names for them.
const SHAPES: [(&str, VariogramShape); 9] = [
    ("exponential", VariogramShape::Exponential),
    ("exp", VariogramShape::Exponential),
    ("spherical", VariogramShape::Spherical),
    ("sph", VariogramShape::Spherical),
    ("gaussian", VariogramShape::Gaussian),
    ("gau", VariogramShape::Gaussian),
    ("matern", VariogramShape::Matern),
    ("matérn", VariogramShape::Matern),
    ("mat", VariogramShape::Matern),
];

impl Value for Variogram {
    const REMEDY: &str = "give exponential, spherical, gaussian or matern, and any of nugget, sill, range, \
        azimuth, ratio and smoothness, as in spherical,nugget=0.05,range=900m";

    fn parse(text: &str) -> Option<Self> {
        read(text).ok()
    }

    fn text(&self) -> String {
        self.to_string()
    }

    fn is_allowed(&self, _: Span) -> bool {
        *self != Self::default() && check_variogram(self).is_ok()
    }

    fn fault(text: &str) -> Option<String> {
        read(text).and_then(|read| check_variogram(&read).map_err(|fault| fault.to_string())).err()
    }
}

fn read(text: &str) -> Result<Variogram, String> {
    let mut variogram = Variogram::default();
    for part in text.split(',').map(str::trim).filter(|part| !part.is_empty()) {
        let Some((name, value)) = part.split_once('=') else {
            let shape =
                named(&part.to_lowercase(), &SHAPES).ok_or(format!("{part:?} is no shape"))?;
            if variogram.shape.replace(shape).is_some() {
                return Err("it has two shapes".into());
            }
            continue;
        };
        let name = name.trim().to_lowercase();
        let mut number = f64::parse(value).ok_or(format!("the {name} {value:?} is not a number"));
        let field = match name.as_str() {
            "nugget" => &mut variogram.nugget,
            "sill" | "psill" => &mut variogram.sill,
            "azimuth" => &mut variogram.azimuth,
            "ratio" => &mut variogram.ratio,
            "smoothness" | "kappa" | "nu" => &mut variogram.smoothness,
            "range" => {
                let length = Length::parse(value.trim()).map(Length::km);
                number = length.ok_or(format!("the range {value:?} is not a length with its unit"));
                &mut variogram.range_km
            }
            _ => return Err(format!("a variogram has no {name:?}")),
        };
        if field.replace(number?).is_some() {
            return Err(format!("the {name} is given twice"));
        }
    }
    Ok(variogram)
}
