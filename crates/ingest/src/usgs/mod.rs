//! The USGS formats that are not plain tables.

pub(crate) mod psf;
pub(crate) mod results;
pub(crate) mod water_data;
pub(crate) mod watstore;

use crate::Origin;

/// Each line with its place in the file.
fn numbered_lines<'a>(name: &str, text: &'a str) -> impl Iterator<Item = (Origin, &'a str)> {
    let source: std::sync::Arc<str> = format!("{name}, line").into();
    text.lines()
        .zip(1..)
        .map(move |(line, number)| (Origin { source: source.clone(), number }, line))
}

/// A finite number, with Fortran's `D` exponent allowed.
fn number(text: &str) -> Option<f64> {
    text.replace(['D', 'd'], "e").parse().ok().filter(|value: &f64| value.is_finite())
}
