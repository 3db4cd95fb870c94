//! What the methods need to know of a gauge's record.

use std::sync::{Arc, LazyLock};

use skewmap_hydro::Sparse;

use crate::Outline;

/// One station's record. A plain point's takes next to no memory.
#[derive(Debug, Clone, Default)]
pub struct GaugeRecord(Sparse<RecordFacts>);

impl GaugeRecord {
    /// What is known of it; blank for a plain point.
    #[inline]
    pub fn facts(&self) -> &RecordFacts {
        static BLANK: LazyLock<RecordFacts> = LazyLock::new(RecordFacts::default);
        self.0.get().unwrap_or_else(|| &BLANK)
    }

    /// The same, to be changed. This takes its memory.
    pub fn facts_mut(&mut self) -> &mut RecordFacts {
        self.0.filled()
    }
}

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
    /// Its basin.
    pub basin: Option<Arc<Outline>>,
    /// The first and last years of its record.
    pub span: Option<(i32, i32)>,
    /// Its systematic peaks in order of year, where they are known.
    pub peaks: Vec<(i32, f64)>,
}
