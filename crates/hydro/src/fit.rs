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
    pub(crate) record: Option<Record>,
}

impl Fit {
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
            record: None,
        }
    }
}
