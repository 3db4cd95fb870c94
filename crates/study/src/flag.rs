//! What a reviewer should know before using a site's floods.

use geo::Coord;
use skewmap_hydro::{BasinFlag, DoubtfulThreshold, Extension, Perception};
use skewmap_surface::Coverage;

/// However dense the gauges, a site this near to one is among them.
pub const LEAST_REACH_KM: f64 = 50.0;

/// One remark on a site. Years are water years, and flows are in the unit of the peaks.
#[derive(Debug, Clone, PartialEq)]
#[allow(missing_docs, reason = "skewmap's `words` says what each means")]
pub enum Flag {
    FarAboveRecord { times: f64 },
    WildSkew { skew: f64 },
    SkewsDiffer { station: f64, regional: f64 },
    SmallHistoric { years: Vec<i32> },
    DoubtfulThreshold(DoubtfulThreshold),
    AssumedThreshold { periods: Vec<Perception>, effect: Effect },
    HighestSince { year: i32, since: i32, effect: Effect },
    DailyMeans { peaks: usize, years: usize, effect: Effect },
    Extended { index: String, extension: Extension, effect: Effect },
    CurvesCross { shorter_days: u32, longer_days: u32, return_period: f64 },
    Trend { is_rising: bool, p_value: f64 },
    DryYears { dry: usize, years: usize },
    Regulated { from: i32, to: i32 },
    Urban { from: i32, to: i32 },
    AlteredKept { peaks: usize },
    MaybeRegulated { peaks: usize, years: usize },
    FarFromGauges { distance_km: f64 },
    BeyondCovariate { term: String, value: f64, range: [f64; 2] },
    BeyondAreas { area_km2: f64, range: [f64; 2] },
    BasinFarFromGauges { percent: f64 },
    BeyondIsolines,
    OutsideStudyStates { study: &'static str, states: &'static str },
    OutsideStudyAreas { study: &'static str, area_mi2: f64, range: [f64; 2] },
    FloodsDiffer { times: f64 },
    AssumedStream { gauge: String, distance_km: f64 },
    DistantStreamGauge { gauge: String, area_ratio: f64, distance_km: f64, is_carried: bool },
    Basin(BasinFlag),
}

/// A site's 100-year flood as it is stated, and as it would be with the other choice.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Effect {
    /// As it is stated.
    pub flood: f64,
    /// None where too few peaks would be left.
    pub otherwise: Option<f64>,
}

impl Flag {
    /// None for a place that is among the gauges of a `coverage`.
    pub fn far_from(coverage: &Coverage, at: Coord) -> Option<Self> {
        let distance_km = coverage.distance_km(at);
        (distance_km > coverage.reach_km.max(LEAST_REACH_KM))
            .then_some(Self::FarFromGauges { distance_km })
    }

    /// None for a flag that stands for no choice.
    pub fn effect(&self) -> Option<Effect> {
        match self {
            Self::AssumedThreshold { effect, .. }
            | Self::HighestSince { effect, .. }
            | Self::DailyMeans { effect, .. }
            | Self::Extended { effect, .. } => Some(*effect),
            _ => None,
        }
    }
}
