//! From values to the scale that they are fitted on, and back.

use std::f64::consts::{LN_10, SQRT_2};

/// Logarithms, bounds, both or neither.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct ValueScale {
    /// With this c, the fit is of log₁₀(value + c).
    pub log_offset: Option<f64>,
    /// No estimate is lower.
    pub lower: Option<f64>,
    /// None is higher.
    pub upper: Option<f64>,
}

impl ValueScale {
    /// An offset would let estimates fall below zero. Where none of the `values` does, zero is the lower
    /// bound unless another is given.
    #[must_use]
    pub fn for_values(self, values: &[f64]) -> Self {
        let has_offset = self.log_offset.is_some_and(|offset| offset > 0.0);
        let floor = (has_offset && values.iter().all(|&value| value >= 0.0)).then_some(0.0);
        Self { lower: self.lower.or(floor), ..self }
    }

    /// Whether a value is within the bounds.
    pub fn allows(self, value: f64) -> bool {
        self.lower.is_none_or(|lower| value >= lower)
            && self.upper.is_none_or(|upper| value <= upper)
    }

    /// None for a value that has no logarithm.
    pub fn to_fit(self, value: f64) -> Option<f64> {
        match self.log_offset {
            Some(offset) => (value + offset > 0.0).then(|| (value + offset).log10()),
            None => Some(value),
        }
    }

    /// An estimate in the values' own unit. From logarithms it is a median.
    pub fn to_value(self, fitted: f64) -> f64 {
        let value = self.log_offset.map_or(fitted, |offset| 10f64.powf(fitted) - offset);
        value.clamp(self.lower.unwrap_or(f64::NEG_INFINITY), self.upper.unwrap_or(f64::INFINITY))
    }

    /// The same for a tile's cells.
    pub fn to_values(self, mut cells: Vec<f32>) -> Vec<f32> {
        if self != Self::default() {
            for cell in &mut cells {
                *cell = self.to_value(f64::from(*cell)) as f32;
            }
        }
        cells
    }

    /// The root mean square error of an estimate in the values' own unit, from its `mse` in the fit's.
    /// The bounds play no part.
    pub fn standard_error(self, fitted: f64, mse: f64) -> f64 {
        if self.log_offset.is_none() {
            return if fitted.is_nan() { f64::NAN } else { mse.sqrt() };
        }
        // A log-normal Y of median m has E(Y - m)² = m² (e^(2s²) - 2 e^(s²/2) + 1).
        let squared = mse * LN_10 * LN_10;
        10f64.powf(fitted) * ((2.0 * squared).exp_m1() - 2.0 * (0.5 * squared).exp_m1()).sqrt()
    }

    /// The chance that the true value is above `threshold`, if the fit's error is normal.
    pub fn chance_above(self, threshold: f64, fitted: f64, mse: f64) -> f64 {
        if (fitted + mse).is_nan() {
            return f64::NAN;
        }
        if self.upper.is_some_and(|upper| threshold >= upper) {
            return 0.0;
        }
        match self.to_fit(threshold).filter(|_| self.allows(threshold)) {
            Some(level) => 0.5 * libm::erfc((level - fitted) / (SQRT_2 * mse.sqrt().max(1e-300))),
            None => 1.0,
        }
    }
}
