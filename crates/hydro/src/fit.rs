//! A station's fitted frequency curve, by any of the three methods.

use crate::skew_error::bulletin_mse;
use crate::{Error, Moments, Screened, SkewOption, Specification, b17b, ema};

/// How a station's skew is computed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AtSite {
    /// Bulletin 17C: the multiple Grubbs-Beck test and the expected moments algorithm.
    B17c,
    /// Bulletin 17B: outlier tests, historic weighting and the conditional probability adjustment.
    B17b,
    /// Plain sample moments.
    Moments,
}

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
    pub(crate) record: Option<ema::Record>,
}

impl Fit {
    /// Fits the kept peaks by the method that they were screened for.
    pub fn new(peaks: &Screened, specification: &Specification) -> Result<Self, Error> {
        let fit = match peaks.method {
            AtSite::B17c => ema::fit(peaks, specification)?,
            AtSite::B17b => b17b::fit(peaks, specification)?,
            AtSite::Moments => {
                let logs: Vec<f64> = peaks.systematic().map(|(_, flow)| flow.log10()).collect();
                Self::plain(Moments::of(&logs)?, peaks, logs.len() as f64)
            }
        };
        let sound =
            fit.moments.skew.abs() <= 9.0 && fit.moments.sd > 0.0 && fit.skew_mse.is_finite();
        if sound { Ok(fit) } else { Err(Error::NoSolution) }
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
            record: None,
        }
    }

    /// The curve with a regional skew brought in. Under 17C the skew enters the iteration, so a
    /// censored record's mean and standard deviation move too.
    pub fn curve(&self, option: SkewOption, regional: RegionalSkew) -> Result<Moments, Error> {
        let Moments { skew, .. } = self.moments;
        match (option, &self.record) {
            (SkewOption::Station, _) => Ok(self.moments),
            (SkewOption::Regional, Some(record)) => {
                record.refit(self, RegionalSkew { mse: 0.0, ..regional })
            }
            (SkewOption::Weighted, Some(record)) => record.refit(self, regional),
            (SkewOption::Regional, None) => Ok(Moments { skew: regional.skew, ..self.moments }),
            (SkewOption::Weighted, None) => {
                Ok(Moments { skew: regional.weigh(skew, self.skew_mse), ..self.moments })
            }
        }
    }
}
