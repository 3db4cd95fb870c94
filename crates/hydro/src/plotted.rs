//! A record as a frequency plot shows it. Flows are in the unit of the peaks.

/// The floods and thresholds of a record, each at its plotting position.
#[derive(Debug, Clone, Default)]
pub struct PlottedRecord {
    /// The floods that were seen, from the largest down.
    pub floods: Vec<PlottedFlood>,
    /// The lower perception thresholds above zero (17C), from the largest down.
    pub thresholds: Vec<PlottedThreshold>,
}

/// One year's flood.
#[derive(Debug, Clone, Copy)]
pub struct PlottedFlood {
    /// The water year.
    pub year: i32,
    /// What it is known to lie between; equal for a measured flood.
    pub flow: (f64, f64),
    /// How it enters the fit.
    pub kind: FloodKind,
    /// Its annual exceedance probability by its rank.
    pub exceedance: f64,
}

/// How a flood enters the fit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FloodKind {
    /// As it was gauged.
    Gauged,
    /// As known from outside the gauged record.
    Historic,
    /// Only as a small flood.
    LowOutlier,
}

/// A flow above which every flood of some years is known.
#[derive(Debug, Clone, Copy)]
pub struct PlottedThreshold {
    /// That flow.
    pub flow: f64,
    /// The first and last of those years.
    pub years: (i32, i32),
    /// The share of all years that reach it.
    pub exceedance: f64,
}
