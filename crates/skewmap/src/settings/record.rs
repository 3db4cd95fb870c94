//! What an analyst says about gauges' records, beyond their peaks.

/// Flows are in the unit of each gauge's peaks. What is given later goes over what is given earlier,
/// and all of it over a PeakFQ specification.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct RecordSettings {
    /// Smaller peaks are low outliers, in place of the test; zero for none.
    pub low_thresholds: Vec<ForGauge<f64>>,
    /// Bulletin 17C's perception thresholds. Other years keep those that they have.
    pub perceptions: Vec<ForGauge<FlowRange>>,
    /// Floods that are known only within limits, for Bulletin 17C.
    pub intervals: Vec<ForGauge<FlowRange>>,
    /// The years, up to the last peak, in which the historic peaks were the largest: how many they are,
    /// or from 1000 on, the first of them.
    pub historic_periods: Vec<ForGauge<u32>>,
    /// Whether a peak that is "the highest since" some year sets a threshold from then on.
    pub highest_since: bool,
    /// Short records to lengthen by MOVE.3.
    pub extensions: Vec<RecordExtension>,
    /// Floods of so many days, from daily flows, in place of peaks. Only [`apply`](crate::apply) takes
    /// several.
    pub durations: Vec<Days>,
}

/// A choice for one gauge, or for all.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ForGauge<T> {
    /// None for every gauge that is analysed.
    pub id: Option<String>,
    /// The choice.
    pub value: T,
}

impl<T> ForGauge<T> {
    /// For the gauge with this id.
    pub fn one(id: impl Into<String>, value: T) -> Self {
        Self { id: Some(id.into()), value }
    }

    /// For every gauge that is analysed.
    pub fn all(value: T) -> Self {
        Self { id: None, value }
    }
}

/// Flows between two limits, in some water years.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FlowRange {
    /// The years.
    pub years: std::ops::RangeInclusive<i32>,
    /// As a perception threshold, infinite for years that are missing.
    pub lower: f64,
    /// May be infinite.
    pub upper: f64,
}

impl FlowRange {
    /// From `lower` to `upper`, in these years.
    pub fn new(years: std::ops::RangeInclusive<i32>, lower: f64, upper: f64) -> Self {
        Self { years, lower, upper }
    }
}

/// A short record, and the long one that it borrows years from.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct RecordExtension {
    /// The id of the short one.
    pub id: String,
    /// That of the long one. Without it, the error names the best.
    pub index: Option<String>,
}

impl RecordExtension {
    /// The record of `id`, from that of `index`.
    pub fn new(id: impl Into<String>, index: impl Into<String>) -> Self {
        Self { id: id.into(), index: Some(index.into()) }
    }
}

/// The duration of a flood, from 1 to 183 days.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Days(pub u32);

impl Days {
    /// Of `7d`, as tables and options have it.
    pub(crate) fn of_text(text: &str) -> Option<Self> {
        text.strip_suffix('d')?.parse().ok().map(Self)
    }
}

impl std::fmt::Display for Days {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}d", self.0)
    }
}
