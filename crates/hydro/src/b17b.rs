//! Bulletin 17B at one station: outlier tests, historic weighting and the conditional
//! probability adjustment.

use crate::grubbs_beck::tabulated;
use crate::{Codes, Error, Fit, Moments, Screened, Specification, frequency_factor};

/// The record as the tests sort it. Values are logarithms.
struct Analysis<'a> {
    specification: &'a Specification,
    /// The number of systematic peaks, zeros included.
    systematic: usize,
    base: f64,
    below_base: usize,
    /// Systematic peaks above the base that are not outliers.
    middle: Vec<f64>,
    historic: Vec<f64>,
    /// Historic peaks and high outliers, once the high test has run.
    upper: Vec<f64>,
    low_outliers: usize,
    high_outliers: usize,
    low_threshold: f64,
    high_threshold: f64,
    /// H, the years that the record stands for.
    period: f64,
}

pub(crate) fn fit(peaks: &Screened, specification: &Specification) -> Result<Fit, Error> {
    let less_than = peaks.kept.iter().filter(|peak| peak.codes.has(Codes::LESS_THAN));
    let base = specification
        .gauge_base
        .unwrap_or_else(|| less_than.filter_map(|peak| peak.flow).fold(0.0, f64::max));
    let systematic = peaks.systematic().count();
    let middle: Vec<f64> =
        peaks.systematic().filter(|&(_, flow)| flow > base).map(|(_, flow)| flow.log10()).collect();
    let mut analysis = Analysis {
        specification,
        systematic,
        base: base.log10(),
        below_base: systematic - middle.len(),
        middle,
        historic: peaks.flows(true).map(|(_, flow)| flow.log10()).collect(),
        upper: Vec::new(),
        low_outliers: 0,
        high_outliers: 0,
        low_threshold: f64::NEG_INFINITY,
        high_threshold: f64::INFINITY,
        period: systematic as f64,
    };

    // The skew decides which tail is tested first.
    let start = analysis.moments()?;
    if start.skew > 0.4 {
        analysis.test_high(start, peaks.historic_period)?;
        analysis.test_low(analysis.moments()?);
    } else {
        analysis.test_low(start);
        let moments = if start.skew < -0.4 { analysis.moments()? } else { start };
        analysis.test_high(moments, peaks.historic_period)?;
    }
    if analysis.high_threshold <= analysis.low_threshold.max(analysis.base) {
        return Err(Error::ThresholdsCross);
    }
    let moments = adjust_for_truncation(analysis.moments()?, analysis.share_above_truncation());
    Ok(Fit {
        low_outliers: analysis.low_outliers,
        low_threshold: Some(10f64.powf(analysis.low_threshold)),
        high_outliers: analysis.high_outliers,
        ..Fit::plain(moments, peaks, analysis.period)
    })
}

impl Analysis<'_> {
    /// W: the years that each ordinary systematic peak stands for.
    fn weight(&self) -> f64 {
        (self.period - self.upper.len() as f64) / (self.systematic - self.high_outliers) as f64
    }

    fn share_above_truncation(&self) -> f64 {
        (self.weight() * self.middle.len() as f64 + self.upper.len() as f64) / self.period
    }

    fn moments(&self) -> Result<Moments, Error> {
        if self.middle.len() < 3 {
            return Err(Error::TooFewPeaks);
        }
        if self.share_above_truncation() <= 0.5 {
            return Err(Error::MostlyTruncated);
        }
        let middle = self.middle.iter().map(|&log| (log, self.weight()));
        Moments::weighted(
            &middle.chain(self.upper.iter().map(|&log| (log, 1.0))).collect::<Vec<_>>(),
        )
    }

    fn test_low(&mut self, Moments { mean, sd, .. }: Moments) {
        let count = (self.period - self.weight() * self.below_base as f64).round() as usize;
        self.low_threshold =
            self.specification.low_threshold.map_or(mean - tabulated(count) * sd, f64::log10);
        let before = self.middle.len();
        self.middle.retain(|&log| log > self.low_threshold);
        self.low_outliers = before - self.middle.len();
    }

    fn test_high(
        &mut self,
        Moments { mean, sd, .. }: Moments,
        historic_period: f64,
    ) -> Result<(), Error> {
        let tested = self
            .specification
            .high_threshold
            .map_or(mean + tabulated(self.middle.len()) * sd, f64::log10);
        self.high_threshold = self.historic.iter().copied().fold(tested, f64::min);
        (self.upper, self.middle) =
            self.middle.iter().partition(|&&log| log >= self.high_threshold);
        self.high_outliers = self.upper.len();
        self.upper.extend(&self.historic);
        if historic_period > 0.0 && !self.upper.is_empty() {
            if historic_period <= (self.systematic + self.historic.len()) as f64 {
                return Err(Error::ShortHistoricPeriod(historic_period));
            }
            self.period = historic_period;
        }
        Ok(())
    }
}

/// The curve through three points of the conditional one (Bulletin 17B, appendix 5), with
/// PeakFQ's synthetic skew in place of the Bulletin's straight line.
fn adjust_for_truncation(conditional: Moments, share_above: f64) -> Moments {
    if share_above > 0.9999 {
        return conditional;
    }
    let [x2, x10, x100] =
        [0.5, 0.1, 0.01].map(|exceedance| conditional.log_flow(exceedance / share_above));
    let skew = match (x100 - x10) / (x10 - x2) {
        r if r > 1.6 => 7.1 + 1.6 * (r - 2.4) - 1.4 * ((r - 2.4).powi(2) + 5.1888).sqrt(),
        r if r >= 0.243 => -2.51898 + r * (3.82069 + r * (-2.31960 + r * (2.35713 - 0.73870 * r))),
        r if r > 0.0 => -6.0 + 10f64.powf(0.72609 + 0.15397 * r.log10()),
        _ => -4.8,
    };
    let sd = (x100 - x10) / (frequency_factor(0.99, skew) - frequency_factor(0.9, skew));
    Moments { mean: x2 - sd * frequency_factor(0.5, skew), sd, skew }
}
