//! What the methods need to know of a gauge's record.

use skewmap_hydro::{Sparse, sparse_part};

/// One station's record, with the fields of [`RecordFacts`]. A plain point's takes next to no memory.
#[derive(Debug, Clone, Default)]
pub struct GaugeRecord(Sparse<RecordFacts>);

sparse_part!(GaugeRecord, 0, RecordFacts);

impl From<RecordFacts> for GaugeRecord {
    fn from(facts: RecordFacts) -> Self {
        Self(facts.into())
    }
}

/// What is known of a record.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct RecordFacts {
    /// The record length that its skew is worth.
    pub years: Option<f64>,
    /// Its drainage area.
    pub area_km2: Option<f64>,
    /// The first and last years of its record.
    pub span: Option<(i32, i32)>,
    /// Its systematic peaks in order of year, where they are known.
    pub peaks: Vec<(i32, f64)>,
}
