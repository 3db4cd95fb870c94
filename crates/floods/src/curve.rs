//! A fitted frequency curve, and its floods.

use skewmap_hydro::{Fit, Limits, Moments, RegionalSkew, Screened, SkewOption};

use crate::Error;
use crate::error::check;

/// What a record gives. The fields are named as the columns of `skewmap apply`.
#[derive(Debug, Clone)]
pub struct Curve {
    /// The number of gauged peaks that were used.
    pub years: usize,
    /// The record length that the skew is worth, with any historic years.
    pub effective_years: f64,
    /// The station's own skew.
    pub skew: f64,
    /// Its mean square error.
    pub skew_mse: f64,
    /// That skew weighted with the regional one, if one was given. The floods then use it.
    pub weighted_skew: Option<f64>,
    /// The mean of the logarithms, on the curve of the floods.
    pub mean: f64,
    /// Their standard deviation.
    pub sd: f64,
    /// The number of low outliers. Bulletin 17C counts dry years among them, and 17B does not.
    pub low_outliers: usize,
    /// The flow that parts them from the rest.
    pub low_threshold: Option<f64>,
    /// The number of high outliers (17B).
    pub high_outliers: usize,
    /// The number of historic peaks that were used.
    pub historic_peaks: usize,
    /// The peaks that were not used, by year.
    pub peaks_left_out: Vec<LeftOut>,
    fit: Fit,
    moments: Moments,
    /// Which skew the floods use, and the regional skew's error.
    weighting: (SkewOption, f64),
    confidence: f64,
}

/// A peak that an analysis does not use.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeftOut {
    /// Its year.
    pub year: i32,
    /// Why, for people.
    pub reason: String,
}

/// The flow that is passed once in so many years, on average. Flows are in the unit of the peaks.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Flood {
    /// That many years.
    pub return_period: f64,
    /// The flood.
    pub flow: f64,
    /// Its lower confidence limit. A record that is too short or too censored has none.
    pub lower: Option<f64>,
    /// Its upper confidence limit.
    pub upper: Option<f64>,
    /// The variance of its logarithm (17C).
    pub variance: Option<f64>,
    /// The expected-probability flood (17B).
    pub expected: Option<f64>,
}

impl Curve {
    pub(crate) fn new(
        fit: Fit,
        peaks: &Screened,
        regional: Option<RegionalSkew>,
        confidence: f64,
    ) -> Result<Self, Error> {
        let mut moments = fit.moments;
        let mut weighting = (SkewOption::Station, 0.0);
        if let Some(regional) = regional {
            moments = fit.curve(SkewOption::Weighted, regional).map_err(Error::of_fit)?;
            weighting = (SkewOption::Weighted, regional.mse);
        }
        let mut peaks_left_out = Vec::new();
        for (peak, omission) in &peaks.omitted {
            peaks_left_out.push(LeftOut { year: peak.year, reason: omission.to_string() });
        }
        Ok(Self {
            years: fit.years,
            effective_years: fit.effective_years,
            skew: fit.moments.skew,
            skew_mse: fit.skew_mse,
            weighted_skew: regional.map(|_| moments.skew),
            mean: moments.mean,
            sd: moments.sd,
            low_outliers: fit.low_outliers,
            low_threshold: fit.low_threshold,
            high_outliers: fit.high_outliers,
            historic_peaks: fit.historic_peaks,
            peaks_left_out,
            fit,
            moments,
            weighting,
            confidence,
        })
    }

    /// The floods of these return periods, in their order.
    ///
    /// # Errors
    ///
    /// If a period is not from 1.001 to 100,000 years.
    pub fn floods(&self, return_periods: &[f64]) -> Result<Vec<Flood>, Error> {
        let mut exceedances = Vec::new();
        for &years in return_periods {
            check("return period", years, 1.001..=1e5)?;
            exceedances.push(years.recip());
        }
        let limits = self.fit.limits(self.moments, self.weighting, &exceedances, self.confidence);
        let limits = limits.unwrap_or_else(|_| vec![Limits::default(); exceedances.len()]);
        let mut floods = Vec::new();
        for (&return_period, limits) in return_periods.iter().zip(limits) {
            let Limits { lower, upper, variance, expected } = limits;
            let flow = self.fit.flow(self.moments, return_period.recip());
            floods.push(Flood { return_period, flow, lower, upper, variance, expected });
        }
        Ok(floods)
    }
}
