//! How a field's correlation falls with distance. Each formula and range is that of R gstat's `vgm`.

use std::sync::{Arc, Mutex, PoisonError};

use crate::lanes::{self, Lanes, each};

/// The correlation at x = distance / range.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    /// exp(-x).
    Exponential,
    /// 1 - 1.5 x + 0.5 x³, and zero beyond 1.
    Spherical,
    /// exp(-x²).
    Gaussian,
    /// 2^(1-ν) / Γ(ν) x^ν K_ν(x), of this smoothness ν. At 0.5 it is the exponential.
    Matern(f64),
}

impl Shape {
    /// The range at which it reaches about as far as the exponential of range 1.
    pub(super) fn like_unit_range(self) -> f64 {
        match self {
            Self::Exponential => 1.0,
            Self::Spherical => 2.7,
            Self::Gaussian => 1.4,
            Self::Matern(smoothness) => (0.5 / smoothness).sqrt(),
        }
    }
}

/// A shape that is ready to be evaluated.
#[derive(Clone)]
pub(super) enum Correlation {
    Exponential,
    Spherical,
    Gaussian,
    /// A Matérn of smoothness 1.5 or 2.5: exp(-x) (1 + x + this x²).
    HalfOrder(f64),
    Matern(Arc<MaternTable>),
}

impl Correlation {
    pub(super) fn of(shape: Shape) -> Self {
        match shape {
            Shape::Exponential | Shape::Matern(0.5) => Self::Exponential,
            Shape::Spherical => Self::Spherical,
            Shape::Gaussian => Self::Gaussian,
            Shape::Matern(1.5) => Self::HalfOrder(0.0),
            Shape::Matern(2.5) => Self::HalfOrder(1.0 / 3.0),
            Shape::Matern(smoothness) => Self::Matern(MaternTable::of(smoothness)),
        }
    }

    /// At squared distances.
    #[inline(always)]
    pub(super) fn at(&self, squared: Lanes, range: f64) -> Lanes {
        let rate = 1.0 / range;
        match self {
            Self::Exponential => lanes::exp(each(|i| -rate * squared[i].sqrt())),
            Self::Gaussian => lanes::exp(each(|i| -rate * rate * squared[i])),
            Self::Spherical => {
                let x = each(|i| rate * squared[i].sqrt());
                each(|i| if x[i] < 1.0 { 1.0 - x[i] * (1.5 - 0.5 * x[i] * x[i]) } else { 0.0 })
            }
            Self::HalfOrder(last) => {
                let x = each(|i| rate * squared[i].sqrt());
                let decay = lanes::exp(each(|i| -x[i]));
                each(|i| decay[i] * (1.0 + x[i] * (1.0 + last * x[i])))
            }
            Self::Matern(table) => {
                let logs = lanes::ln(each(|i| rate * rate * squared[i]));
                each(|i| table.at(0.5 * logs[i]))
            }
        }
    }

    /// Whether a polynomial can follow it over a ball whose centre is so far `away`. Both are in ranges.
    pub(super) fn is_smooth(&self, away: f64, radius: f64) -> bool {
        match self {
            Self::Exponential | Self::HalfOrder(_) | Self::Matern(_) => true,
            Self::Spherical => (away - 1.0).abs() > 1.05 * radius,
            Self::Gaussian => radius < 0.5 || away - radius > 6.0,
        }
    }
}

/// The Matérn correlation and its slope, at even steps of ln x. Cubics between them err by under
/// 1e-11, and take a hundredth of the time of a Bessel function.
pub(super) struct MaternTable {
    smoothness: f64,
    entries: Vec<[f64; 2]>,
}

impl MaternTable {
    /// Below this ln x two places are one, and above the last the correlation is under 1e-40.
    const FIRST: f64 = -25.0;
    const LAST: f64 = 5.0;
    const STEPS_PER_UNIT: f64 = 256.0;

    /// An estimate asks for the same few tables hundreds of times.
    fn of(smoothness: f64) -> Arc<Self> {
        const MOST_KEPT: usize = 8;
        static KEPT: Mutex<Vec<Arc<MaternTable>>> = Mutex::new(Vec::new());
        let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(table) = kept.iter().find(|table| table.smoothness == smoothness) {
            return table.clone();
        }
        let table = Arc::new(Self::new(smoothness));
        kept.truncate(MOST_KEPT);
        kept.insert(0, table.clone());
        table
    }

    fn new(smoothness: f64) -> Self {
        let scale = (1.0 - smoothness).exp2() / libm::tgamma(smoothness);
        let bessel = |order: f64, x: f64| puruspe::besselik(order.abs(), x).1;
        let mut entries = Vec::new();
        for step in 0..=((Self::LAST - Self::FIRST) * Self::STEPS_PER_UNIT) as u32 {
            let x = (Self::FIRST + f64::from(step) / Self::STEPS_PER_UNIT).exp();
            let factor = scale * x.powf(smoothness);
            // The derivative of x^ν K_ν(x) is -x^ν K_(ν-1)(x).
            let slope = -factor * x * bessel(smoothness - 1.0, x) / Self::STEPS_PER_UNIT;
            entries.push([factor * bessel(smoothness, x), slope]);
        }
        Self { smoothness, entries }
    }

    #[inline(always)]
    fn at(&self, log: f64) -> f64 {
        let place = (log - Self::FIRST) * Self::STEPS_PER_UNIT;
        if place < 0.0 {
            return 1.0;
        }
        let step = place as usize;
        let Some(&[[from, from_slope], [to, to_slope]]) =
            self.entries.get(step..).and_then(<[_]>::first_chunk)
        else {
            return 0.0;
        };
        let t = place - step as f64;
        let rise = to - from;
        let cubic = from_slope + to_slope - 2.0 * rise;
        from + t * (from_slope + t * (rise - from_slope - cubic + t * cubic))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_matches_the_closed_forms() {
        for step in -120..45 {
            let x = (0.1037 * f64::from(step)).exp();
            for (smoothness, polynomial) in [(1.5, 1.0 + x), (2.5, 1.0 + x + x * x / 3.0)] {
                let found = MaternTable::of(smoothness).at(x.ln());
                assert!((found - polynomial * (-x).exp()).abs() < 1e-11, "{smoothness} at {x}");
            }
        }
    }
}
