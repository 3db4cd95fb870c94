//! What the methods need to know of a gauge's record.

/// One station's record.
#[derive(Debug, Clone, Default)]
pub struct GaugeRecord {
    /// The record length that its skew is worth.
    pub years: Option<f64>,
    /// Its drainage area.
    pub area_km2: Option<f64>,
    /// The first and last years of its record.
    pub span: Option<(i32, i32)>,
    /// Its systematic peaks in order of year, where they are known.
    pub peaks: Vec<(i32, f64)>,
}
