//! The choices of an analysis, and the fit.

use skewmap_hydro::{AtSite, Codes, Fit, RegionalSkew, Screening, Specification, screen};

use crate::error::check;
use crate::{Curve, Error, Record};

/// How log-Pearson III is fitted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Bulletin 17C: the multiple Grubbs-Beck test and the expected moments algorithm.
    B17c,
    /// Bulletin 17B: outlier tests, historic weighting and the conditional probability adjustment.
    B17b,
    /// Plain sample moments.
    Moments,
}

/// By default Bulletin 17C with the station's own skew, and 90% limits, from 10 years or more.
///
/// # Example
///
/// ```
/// use skewmap_floods::{Analysis, Method, Record};
///
/// let record = Record::new([310.0, 420.0, 380.0, 950.0, 510.0, 290.0, 640.0, 470.0, 1200.0, 350.0])?;
/// let curve = Analysis::new().method(Method::B17b).regional_skew(-0.1, 0.302).fit(&record)?;
/// // Each skew is weighted by the other's error (Bulletin 17B, equation 5).
/// let weighted = (0.302 * curve.skew - 0.1 * curve.skew_mse) / (0.302 + curve.skew_mse);
/// assert!((curve.weighted_skew.unwrap() - weighted).abs() < 1e-12);
/// # Ok::<(), skewmap_floods::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Analysis {
    method: Method,
    regional: Option<RegionalSkew>,
    confidence: f64,
    min_years: usize,
    low_threshold: Option<f64>,
    historic_period: Option<f64>,
}

impl Default for Analysis {
    fn default() -> Self {
        Self {
            method: Method::B17c,
            regional: None,
            confidence: 0.9,
            min_years: 10,
            low_threshold: None,
            historic_period: None,
        }
    }
}

impl Analysis {
    /// With the defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Fits by this method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Weighs the station's skew with a regional one of this mean square error.
    pub fn regional_skew(self, skew: f64, mse: f64) -> Self {
        Self { regional: Some(RegionalSkew { skew, mse }), ..self }
    }

    /// The two-sided level of the limits: 0.9 gives those of 5% and 95%.
    pub fn confidence(self, confidence: f64) -> Self {
        Self { confidence, ..self }
    }

    /// Refuses a record with fewer gauged peaks.
    pub fn min_years(self, min_years: usize) -> Self {
        Self { min_years, ..self }
    }

    /// Takes the peaks below this flow as low outliers, in place of the test.
    pub fn low_threshold(self, flow: f64) -> Self {
        Self { low_threshold: Some(flow), ..self }
    }

    /// The years in which the historic peaks were the largest. Without it, Bulletin 17B leaves them out.
    /// Bulletin 17C does not use it: each run of them stands for the years until the gauged record resumes.
    pub fn historic_period(self, years: f64) -> Self {
        Self { historic_period: Some(years), ..self }
    }

    /// Screens the peaks, and fits the curve.
    ///
    /// # Errors
    ///
    /// If a choice is out of its range, the record is too short, or its peaks allow no fit.
    pub fn fit(&self, record: &Record) -> Result<Curve, Error> {
        self.check_choices()?;
        let historic = record.peaks.iter().position(|peak| peak.codes.has(Codes::HISTORIC));
        if let Some(peak) = historic.filter(|_| !record.has_years) {
            return Err(Error::HistoricWithoutYears { peak });
        }
        let method = match self.method {
            Method::B17c => AtSite::B17c,
            Method::B17b => AtSite::B17b,
            Method::Moments => AtSite::Moments,
        };
        let specification = Specification {
            low_threshold: self.low_threshold,
            historic_period: self.historic_period,
            ..Specification::default()
        };
        let peaks = screen(&record.peaks, method, &specification, Screening::default());
        let years = peaks.systematic().count();
        if years < self.min_years {
            return Err(Error::ShortRecord { needed: self.min_years, found: years });
        }
        let fit = Fit::new(&peaks, &specification).map_err(Error::of_fit)?;
        Curve::new(fit, &peaks, self.regional, self.confidence)
    }

    fn check_choices(&self) -> Result<(), Error> {
        check("confidence", self.confidence, 0.5..=0.999)?;
        if let Some(RegionalSkew { skew, mse }) = self.regional {
            check("regional skew", skew, -9.0..=9.0)?;
            check("regional skew's mean square error", mse, 0.0..=1e6)?;
        }
        if let Some(flow) = self.low_threshold {
            check("low threshold", flow, 0.0..=1e15)?;
        }
        if let Some(years) = self.historic_period {
            check("historic period", years, 1.0..=20_000.0)?;
        }
        Ok(())
    }
}
