//! Floods as logarithms with variances, and from those, flows with limits.

use skewmap_hydro::normal;

use crate::DESIGN_PERIOD;

/// Every curve is worked out at these too, so that a flood does not depend on which others are asked for.
const LADDER: [f64; 12] =
    [1.01, 1.25, 2.0, 5.0, 10.0, 20.0, 25.0, 50.0, 100.0, 200.0, 500.0, 1000.0];
/// The least rise of a logarithm for each normal deviate. Even a very steady river has ten times as much.
const LEAST_SLOPE: f64 = 0.005;

/// Rising return periods in years, with the 100-year one among them.
#[derive(Debug, Clone, PartialEq)]
pub struct Periods(Vec<f64>);

impl Periods {
    /// Those that are `asked` for, among the usual ones.
    pub fn with(asked: &[f64]) -> Self {
        let mut years = [asked, &LADDER].concat();
        years.sort_by(f64::total_cmp);
        years.dedup();
        Self(years)
    }

    /// These rising ones alone.
    pub(crate) fn just(years: &[f64]) -> Self {
        Self(years.to_vec())
    }

    /// All of them.
    pub fn years(&self) -> &[f64] {
        &self.0
    }

    /// The place of one of them.
    pub fn place(&self, period: f64) -> usize {
        self.0.partition_point(|&other| other < period)
    }
}

/// One flood's logarithm.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct LogFlood {
    /// The estimate.
    pub log: f64,
    /// The variance of its error.
    pub variance: f64,
}

/// One estimate of a flood, in the unit of the peaks.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct FloodEstimate {
    /// The flood.
    pub flow: f64,
    /// Its lower limit.
    pub lower: f64,
    /// Its upper limit.
    pub upper: f64,
    /// The variance of its logarithm.
    pub variance: f64,
}

/// A flood for each of some [`Periods`].
#[derive(Debug, Clone, Default, PartialEq)]
pub struct LogCurve(pub Vec<LogFlood>);

impl LogCurve {
    /// The same floods, each multiplied by a `factor`.
    pub fn times(mut self, factor: f64) -> Self {
        for flood in &mut self.0 {
            flood.log += factor.log10();
        }
        self
    }

    /// Each estimate weighted by the other's variance (Bulletin 17C, appendix 9). A flow of zero has no
    /// logarithm, and the `other` then stands alone.
    pub(crate) fn weighted_with(&self, other: &Self, periods: &Periods) -> Self {
        let weigh = |(own, other): (&LogFlood, &LogFlood)| {
            let total = own.variance + other.variance;
            let log = (other.variance * own.log + own.variance * other.log) / total;
            let variance = own.variance * other.variance / total;
            if log.is_finite() { LogFlood { log, variance } } else { *other }
        };
        Self(self.0.iter().zip(&other.0).map(weigh).collect()).rising(periods)
    }

    /// Floods that are estimated one by one can cross. They are then moved away from the 100-year flood.
    pub(crate) fn rising(mut self, periods: &Periods) -> Self {
        let deviate = |place: usize| -normal::quantile(periods.0[place].recip());
        let step_to = |place: usize| LEAST_SLOPE * (deviate(place) - deviate(place - 1));
        let design = periods.place(DESIGN_PERIOD);
        let floods = &mut self.0;
        for place in design + 1..floods.len() {
            floods[place].log = floods[place].log.max(floods[place - 1].log + step_to(place));
        }
        for place in (0..design).rev() {
            floods[place].log = floods[place].log.min(floods[place + 1].log - step_to(place + 1));
        }
        self
    }

    /// With limits at a two-sided `confidence`. As in PeakFQ, those never fall as floods get rarer.
    pub fn estimates(&self, confidence: f64) -> Vec<FloodEstimate> {
        let deviate = normal::quantile(0.5 + confidence / 2.0);
        let mut lower = f64::MIN;
        let mut upper = f64::MIN;
        let mut estimates = Vec::new();
        for &LogFlood { log, variance } in &self.0 {
            lower = lower.max(log - deviate * variance.sqrt());
            upper = upper.max(log + deviate * variance.sqrt());
            let [flow, lower, upper] = [log, lower, upper].map(|log| 10f64.powf(log));
            estimates.push(FloodEstimate { flow, lower, upper, variance });
        }
        estimates
    }
}
