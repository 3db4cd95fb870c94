//! Why a station is left out.

use skewmap_hydro::Omission;

/// A reason, with its particulars.
#[derive(Debug, Clone, PartialEq)]
#[allow(missing_docs, reason = "skewmap's `words` says what each means")]
pub enum Exclusion {
    ByName,
    /// An input marks it as not used, for this reason.
    Marked(String),
    SmallBasin {
        area_km2: f64,
    },
    LargeBasin {
        area_km2: f64,
    },
    NoSkew,
    NoValue,
    NoWeight,
    NoRecord,
    NoRecordLength,
    ShortRecord {
        least: u32,
        years: Option<f64>,
    },
    ShortEffectiveRecord {
        least: f64,
        years: f64,
    },
    NoUsablePeaks {
        count: usize,
        last: Omission,
    },
    /// So many peaks lie in years that a specification gives no threshold.
    NoThresholds {
        peaks: usize,
    },
    Unfitted(skewmap_hydro::Error),
    NoCoordinates,
    BeyondGridSystem,
    InNoRegion,
    NoCovariate(String),
    Redundant {
        twin: String,
    },
}
