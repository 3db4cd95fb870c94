//! A gauge's own frequency curve, and how uncertain that is.

use skewmap_hydro::{Fit, Moments, frequency_factor, normal};
use skewmap_study::{Gauge, TYPICAL_OVERLAP};

use crate::{DESIGN_PERIOD, FloodSite, LogCurve, LogFlood, Periods};

/// A gauge that the models learn from.
#[derive(Debug, Clone, PartialEq)]
pub struct FloodGauge {
    /// Its id.
    pub id: String,
    /// Its name.
    pub name: Option<String>,
    /// Its basin.
    pub site: FloodSite,
    /// Its own curve, with its weighted skew.
    pub curve: Moments,
    /// The mean square error of that skew.
    pub skew_mse: f64,
    /// Its record length.
    pub years: f64,
    /// The first and last years of each unbroken part of its record; empty if they are not known.
    pub runs: Vec<[i32; 2]>,
}

/// K, the frequency factor.
pub(crate) fn factor(period: f64, skew: f64) -> f64 {
    frequency_factor(1.0 - period.recip(), skew)
}

/// The variance that an uncertain skew adds to a logarithm. To first order, dK/dG = (z² - 1) / 6.
pub(crate) fn variance_from_skew(period: f64, sd: f64, skew_mse: f64) -> f64 {
    let deviate = normal::quantile(period.recip());
    (sd * (deviate * deviate - 1.0) / 6.0).powi(2) * skew_mse
}

/// The sampling variance of a flood's logarithm, in units of sd² / years (Bobée 1973).
pub(crate) fn sampling_factor(factor: f64, skew: f64) -> f64 {
    1.0 + factor * skew + 0.5 * factor * factor * (1.0 + 0.75 * skew * skew)
}

/// The curve with this `skew` that has these logarithms of the 2-year and the 100-year flood.
fn curve_through(common: f64, rare: f64, skew: f64) -> Moments {
    let sd = (rare - common) / (factor(DESIGN_PERIOD, skew) - factor(2.0, skew));
    Moments { mean: common - sd * factor(2.0, skew), sd, skew }
}

impl FloodGauge {
    /// Of a station with this `curve`. None without a record length.
    pub fn new(gauge: &Gauge, site: FloodSite, curve: Moments) -> Option<Self> {
        let analysis = gauge.analysis();
        let runs = match (&analysis.peaks, gauge.span()) {
            (Some(peaks), _) => {
                Self::runs_of(&Vec::from_iter(peaks.systematic().map(|peak| peak.0)))
            }
            (None, (Some(first), Some(last))) if first <= last => vec![[first, last]],
            (None, _) => Vec::new(),
        };
        Some(Self {
            id: gauge.station.id.to_string(),
            name: gauge.station.details().name.clone(),
            curve,
            skew_mse: (analysis.skew_mse?.recip() + site.skew.mse.recip()).recip(),
            years: analysis.years.or(analysis.effective_years)?,
            runs,
            site,
        })
    }

    /// One of a fit's curves as a curve of all years, dry ones too. None if the 2-year flood is zero.
    pub fn curve_of(fit: &Fit, curve: Moments) -> Option<Moments> {
        let common = fit.flow(curve, 0.5).log10();
        let rare = fit.flow(curve, DESIGN_PERIOD.recip()).log10();
        (common.is_finite() && rare.is_finite() && rare > common)
            .then(|| curve_through(common, rare, curve.skew))
    }

    /// The unbroken parts of some rising years.
    pub(crate) fn runs_of(years: &[i32]) -> Vec<[i32; 2]> {
        years.chunk_by(|a, b| *b <= a + 1).map(|run| [run[0], run[run.len() - 1]]).collect()
    }

    /// Its own floods.
    pub fn floods(&self, periods: &Periods) -> LogCurve {
        LogCurve(periods.years().iter().map(|&period| self.flood(period)).collect())
    }

    pub(crate) fn flood(&self, period: f64) -> LogFlood {
        let Moments { mean, sd, skew } = self.curve;
        let factor = factor(period, skew);
        let of_moments = sd * sd * sampling_factor(factor, skew) / self.years;
        LogFlood {
            log: mean + factor * sd,
            variance: of_moments + variance_from_skew(period, sd, self.skew_mse),
        }
    }

    /// The curve with the regional skew that has its 2-year and 100-year floods. Its own mean and spread
    /// would not go with that skew: a few low years widen the one and lower the other.
    pub(crate) fn with_regional_skew(&self) -> Moments {
        let common = self.curve.log_flow(0.5);
        curve_through(common, self.curve.log_flow(DESIGN_PERIOD.recip()), self.site.skew.skew)
    }

    /// The years that both have records of.
    pub(crate) fn common_years(&self, other: &Self) -> f64 {
        if self.runs.is_empty() || other.runs.is_empty() {
            return TYPICAL_OVERLAP * self.years.min(other.years);
        }
        let mut common = 0;
        for own in &self.runs {
            for others in &other.runs {
                common += (own[1].min(others[1]) - own[0].max(others[0]) + 1).max(0);
            }
        }
        f64::from(common) * self.filled_share() * other.filled_share()
    }

    /// Below 1 where only the ends of a broken record are known.
    fn filled_share(&self) -> f64 {
        let length: i32 = self.runs.iter().map(|[first, last]| last - first + 1).sum();
        (self.years / f64::from(length.max(1))).min(1.0)
    }
}
