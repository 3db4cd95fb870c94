//! What a reviewer should know before using a site's floods.

use skewmap_hydro::{BasinFlag, DoubtfulThreshold};

/// One remark on a site. Years are water years, and flows are in the unit of the peaks.
#[derive(Debug, Clone, PartialEq)]
#[allow(missing_docs, reason = "skewmap's `words` says what each means")]
pub enum Flag {
    FarAboveRecord { times: f64 },
    WildSkew { skew: f64 },
    SkewsDiffer { station: f64, regional: f64 },
    SmallHistoric { years: Vec<i32> },
    DoubtfulThreshold(DoubtfulThreshold),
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
    Basin(BasinFlag),
}
