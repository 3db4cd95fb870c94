//! A record as the expected moments algorithm takes it.

use crate::WeightOption;

/// The logarithm that stands for a flow of zero.
pub(super) const LOG_ZERO: f64 = -99.0;

/// One year, in logarithms.
#[derive(Debug, Clone, Copy)]
pub(super) struct Row {
    pub(super) year: i32,
    /// What the flood is known to lie between; equal ends for a measured one.
    pub(super) flow: (f64, f64),
    /// The range in which it would have been measured.
    pub(super) perception: (f64, f64),
    pub(super) systematic: bool,
}

impl Row {
    pub(super) fn is_exact(&self) -> bool {
        self.flow.0 == self.flow.1
    }
}

/// The rows after the low-outlier test, kept for fitting again with a regional skew.
#[derive(Debug, Clone)]
pub(crate) struct Record {
    pub(super) rows: Vec<Row>,
    pub(super) weight_option: WeightOption,
    pub(super) skew_error: SkewError,
}

/// PeakFQ's two rules for the mean square error of a station's skew.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum SkewError {
    /// B17B: Bulletin 17B's as it is, after the multiple test has censored the record.
    Bulletin,
    /// ADJE: that error, scaled by what the thresholds gain or lose.
    Scaled,
}
