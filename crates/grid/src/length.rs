//! A length on the ground.

use crate::error::{Error, Rule};

/// A length on the ground. It is checked where it is used: from a micrometre to a million km.
///
/// # Example
///
/// ```
/// use skewmap_grid::Length;
///
/// assert_eq!(Length::miles(100.0), Length::km(160.9344));
/// assert_eq!(Length::metres(500.0), Length::km(0.5));
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Length(pub(crate) f64);

impl Length {
    /// So many kilometres.
    pub fn km(km: f64) -> Self {
        Self(km)
    }

    /// So many metres.
    pub fn metres(metres: f64) -> Self {
        Self(metres / 1000.0)
    }

    /// So many statute miles.
    pub fn miles(miles: f64) -> Self {
        Self(miles * 1.609_344)
    }

    pub(crate) fn checked_km(self, what: &'static str) -> Result<f64, Error> {
        Rule { least: 1e-9, most: 1e6, text: "from 1e-9 to 1e6 km" }.check(what, self.0)
    }
}
