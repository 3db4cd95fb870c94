//! How the correlation of two gauges' floods falls with the distance between them.

use serde::Serialize;

pub(crate) const KM_PER_MILE: f64 = 1.609_344;

/// atanh ρ = a + exp(b + c D), with D in miles, as USGS regional skew studies give it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct Correlation {
    /// The level at great distances.
    pub a: f64,
    /// The logarithm of the excess at no distance.
    pub b: f64,
    /// The excess's rate of change, per mile; negative.
    pub c: f64,
}

impl Correlation {
    /// About the median of five regions of the United States, which `docs/methods.md` names.
    pub const TYPICAL: Self = Self { a: 0.05, b: -0.1, c: -0.007 };

    /// The distance beyond which nothing is left of the excess.
    pub(crate) fn reach_km(self) -> f64 {
        (self.b.max(0.0) + 25.0) * KM_PER_MILE / self.c.abs()
    }

    /// The correlation of concurrent log peaks.
    pub fn at_km(self, km: f64) -> f64 {
        (self.a + (self.b + self.c * km / KM_PER_MILE).exp()).tanh()
    }
}
