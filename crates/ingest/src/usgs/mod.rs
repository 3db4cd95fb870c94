//! The USGS formats that are not plain tables.

pub(crate) mod psf;
pub(crate) mod psf_paths;
pub(crate) mod results;
pub(crate) mod water_data;
pub(crate) mod watstore;

use crate::text::numbered_lines;

/// A finite number, with Fortran's `D` exponent allowed.
fn number(text: &str) -> Option<f64> {
    text.replace(['D', 'd'], "e").parse().ok().filter(|value: &f64| value.is_finite())
}
