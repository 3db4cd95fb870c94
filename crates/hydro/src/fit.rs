//! A station's fitted frequency curve.

use crate::ema::record::Record;
use crate::skew_error::bulletin_mse;
use crate::{Moments, Screened};

/// A regional skew with its mean square error.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RegionalSkew {
    /// The skew.
    pub skew: f64,
    /// Its mean square error.
    pub mse: f64,
}

impl RegionalSkew {
    /// Each skew weighted by the other's error (Bulletin 17B, equation 5).
    pub fn weigh(self, station_skew: f64, station_mse: f64) -> f64 {
        (self.mse * station_skew + station_mse * self.skew) / (self.mse + station_mse)
    }
}

/// What a station's own record gives.
#[derive(Debug, Clone)]
pub struct Fit {
    /// The curve with the station's own skew.
    pub moments: Moments,
    /// The mean square error of that skew.
    pub skew_mse: f64,
    /// The number of systematic peaks.
    pub years: usize,
    /// The historic period (17B), or the pseudo record length bounded by `years` and the span (17C).
    pub effective_years: f64,
    /// The number of historic peaks.
    pub historic_peaks: usize,
    /// 17B counts neither zeros nor flows below the gauge base here; 17C counts both.
    pub low_outliers: usize,
    /// The flow that parts low outliers from the rest.
    pub low_threshold: Option<f64>,
    /// The number of high outliers (17B).
    pub high_outliers: usize,
    /// The first and last years analysed.
    pub span: (i32, i32),
    /// The share of years that `moments` describe: below 1 where plain moments leave out zeros.
    pub flowing_share: f64,
    pub(crate) record: Option<Record>,
}

impl Fit {
    /// The flow with an annual `exceedance` probability, on one of this station's curves.
    pub fn flow(&self, curve: Moments, exceedance: f64) -> f64 {
        if exceedance >= self.flowing_share {
            return 0.0;
        }
        10f64.powf(curve.log_flow(exceedance / self.flowing_share))
    }

    /// A fit without outliers, whose skew is worth `effective_years`.
    pub(crate) fn plain(moments: Moments, peaks: &Screened, effective_years: f64) -> Self {
        let year = |peak: Option<&crate::Peak>| peak.map_or(0, |peak| peak.year);
        Self {
            moments,
            skew_mse: bulletin_mse(effective_years, moments.skew),
            years: peaks.systematic().count(),
            effective_years,
            historic_peaks: peaks.flows(true).count(),
            low_outliers: 0,
            low_threshold: None,
            high_outliers: 0,
            span: (year(peaks.kept.first()), year(peaks.kept.last())),
            flowing_share: 1.0,
            record: None,
        }
    }
}

/// How uncertain one flood is. Flows are in the unit of the peaks.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Limits {
    /// The lower confidence limit.
    pub lower: Option<f64>,
    /// The upper confidence limit.
    pub upper: Option<f64>,
    /// The variance of the flood's logarithm (17C).
    pub variance: Option<f64>,
    /// The expected-probability flood (17B).
    pub expected: Option<f64>,
}
