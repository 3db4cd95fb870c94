//! The parts of a site's result: its floods and its flags.

use skewmap_study::{Flag, Gauge};
use skewmap_ungauged::FloodEstimate;

use crate::words::{flag_kind, flag_text};

/// PeakFQ's, which gives the 5% and 95% limits.
const CONFIDENCE: f64 = 0.9;
pub(crate) const RETURN_PERIODS: [f64; 10] =
    [2.0, 5.0, 10.0, 20.0, 25.0, 50.0, 100.0, 200.0, 500.0, 1000.0];

/// What a map says of a site beside its regional skew.
#[derive(Clone, Default)]
pub(crate) struct FromMap {
    /// How the site lies beyond what the map was made from.
    pub(crate) flags: Vec<Flag>,
    /// The study that it is from.
    pub(crate) source: Option<String>,
    pub(crate) value: Option<f64>,
    pub(crate) std_error: Option<f64>,
}

/// The floods that are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Asked<'a> {
    pub(crate) return_periods: &'a [f64],
    pub(crate) confidence: Option<f64>,
}

impl Asked<'_> {
    pub(crate) fn confidence_at(self, gauge: &Gauge) -> f64 {
        self.confidence.or(gauge.specification().confidence).unwrap_or(CONFIDENCE)
    }
}

/// One thing to review at a site.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ReviewFlag {
    /// Its name in the table, such as `skews-differ`.
    pub code: &'static str,
    /// What was found at this site, in sentences.
    pub text: String,
    /// Where it stands for a choice, the 100-year flood with the other choice.
    pub flood_otherwise: Option<f64>,
    pub(crate) meaning: &'static str,
}

impl ReviewFlag {
    pub(crate) fn of(flag: &Flag) -> Self {
        let (code, meaning) = flag_kind(flag);
        let flood_otherwise = flag.effect().and_then(|effect| effect.otherwise);
        Self { code, text: flag_text(flag), flood_otherwise, meaning }
    }
}

/// The flood of one return period, in the unit of the peaks.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Flood {
    /// In years.
    pub return_period: f64,
    /// By the weighted skew; at a site without a record, by a study's model of floods.
    pub flow: Option<f64>,
    /// By the station's own skew.
    pub by_station_skew: Option<f64>,
    /// By the regional skew alone.
    pub by_regional_skew: Option<f64>,
    /// The lower confidence limit of `flow`.
    pub lower: Option<f64>,
    /// The upper.
    pub upper: Option<f64>,
    /// The variance of the logarithm of `flow`, by Bulletin 17C.
    pub variance: Option<f64>,
    /// Bulletin 17B's expected-probability flood.
    pub expected: Option<f64>,
    /// By a study's model of floods alone, made without any gauge at the site.
    pub ungauged: Option<FloodEstimate>,
    /// At a gauge, its own flood weighted with that one (Bulletin 17C, appendix 9).
    pub weighted: Option<FloodEstimate>,
}
