//! One gauge's flood statistics, as USGS PeakFQ 7.5.1 computes them.
//!
//! [`screen`] chooses the peaks, [`Fit::new`] fits log-Pearson III to them, and [`Fit::curve`]
//! brings in a regional skew. Logarithms are to base 10, and flows may be in any one unit. This
//! crate is a part of `skewmap` and changes with it: programs should depend on `skewmap`.

mod at_site;
mod b17b;
mod b17b_limits;
mod basin_flag;
pub mod codes;
mod combination;
mod ema;
mod extension;
mod fit;
mod fitting;
mod flow_unit;
mod frequency_table;
mod grubbs_beck;
mod history;
mod moments;
mod multiple_grubbs_beck;
mod noncentral_t;
pub mod normal;
mod peak;
mod pearson3;
mod plotted;
mod plotting;
mod record_summary;
mod screening;
pub mod skew_error;
mod sparse;
mod specification;
mod station;
mod student;
mod threshold_checks;
mod thresholds;
mod trend;

pub use at_site::AtSite;
pub use basin_flag::BasinFlag;
pub use combination::{CauseCurve, Combination, Mixing, Uncombinable};
pub use extension::{Extension, Unextendable};
pub use fit::{Fit, Limits, RegionalSkew};
pub use flow_unit::FlowUnit;
pub use moments::Moments;
pub use peak::{Codes, Peak};
pub use pearson3::frequency_factor;
pub use plotted::{FloodKind, PlottedFlood, PlottedRecord, PlottedThreshold};
pub use record_summary::{RecordSummary, intervals};
pub use screening::{Omission, Screened, Screening, screen};
pub use sparse::Sparse;
pub use specification::{
    FlowInterval, LowOutlierTest, Perception, SkewOption, Specification, WeightOption,
};
pub use station::{
    Attribute, Cause, KM2_PER_MI2, LonLat, METRES_PER_FOOT, Origin, Station, StationDetails, Unread,
};
pub use threshold_checks::{DoubtfulThreshold, doubtful_threshold, years_that_version_8_drops};
pub use thresholds::{Basis, Threshold, thresholds};
pub use trend::{Trend, sen_slope};

/// Why a record could not be fitted.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Error {
    #[error("fewer than 3 usable peaks")]
    TooFewPeaks,
    #[error("the peaks do not vary")]
    NoSpread,
    #[error("half or more of the years are zero, low outliers or below the gauge base")]
    MostlyTruncated,
    #[error("the historic period of {0} years is not longer than the record")]
    ShortHistoricPeriod(f64),
    #[error("the high-outlier threshold is not above the low one and the gauge base")]
    ThresholdsCross,
    #[error("the fit does not settle on a finite skew")]
    NoSolution,
}
