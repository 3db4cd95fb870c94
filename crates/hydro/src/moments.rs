//! The mean, standard deviation and skew of log peaks, and the floods that they imply.

use crate::pearson3::Pearson3;
use crate::{Error, frequency_factor};

/// A log-Pearson III frequency curve.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moments {
    /// Mean of the logarithms.
    pub mean: f64,
    /// Their standard deviation.
    pub sd: f64,
    /// Their skew coefficient.
    pub skew: f64,
}

impl Moments {
    /// Sample moments (Bulletin 17B, equations 2 to 4).
    pub fn of(logs: &[f64]) -> Result<Self, Error> {
        Self::weighted(&logs.iter().map(|&log| (log, 1.0)).collect::<Vec<_>>())
    }

    /// Moments of values that each stand for so many years (Bulletin 17B, appendix 6).
    pub(crate) fn weighted(values: &[(f64, f64)]) -> Result<Self, Error> {
        if values.len() < 3 {
            return Err(Error::TooFewPeaks);
        }
        let sum = |about: f64, power: i32| {
            values.iter().map(|(x, years)| years * (x - about).powi(power)).sum::<f64>()
        };
        let n = sum(0.0, 0);
        let mean = sum(0.0, 1) / n;
        let sd = (sum(mean, 2) / (n - 1.0)).sqrt();
        let skew = n * sum(mean, 3) / ((n - 1.0) * (n - 2.0) * sd.powi(3));
        if sd > 1e-9 { Ok(Self { mean, sd, skew }) } else { Err(Error::NoSpread) }
    }

    /// The flow exceeded once in so many years, on average.
    pub fn flood(&self, return_period: f64) -> f64 {
        10f64.powf(self.log_flow(1.0 / return_period))
    }

    /// The chance that a year's flood has a larger logarithm.
    pub(crate) fn exceedance(&self, log_flow: f64) -> f64 {
        Pearson3(self.skew).above((log_flow - self.mean) / self.sd)
    }

    /// The logarithm of the flow with an annual `exceedance` probability.
    pub fn log_flow(&self, exceedance: f64) -> f64 {
        self.mean + self.sd * frequency_factor(1.0 - exceedance, self.skew)
    }
}
