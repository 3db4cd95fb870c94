//! Synthetic gauges: the truth that a file is made from.

use std::collections::BTreeMap;

use rand::RngExt;

use super::style::Style;

#[derive(Clone, Debug, Default)]
pub(crate) struct Gauge {
    pub(crate) id: String,
    /// By water year.
    pub(crate) peaks: BTreeMap<i32, f64>,
    pub(crate) place: Option<(f64, f64)>,
    pub(crate) skew: Option<f64>,
}

/// What the file of a single gauge is called, and so the gauge if the file gives no id.
pub(crate) const FILE_STEM: &str = "input";

pub(crate) fn ids(style: &mut Style, count: usize) -> Vec<String> {
    const NAMES: [&str; 6] =
        ["Alder", "Birch Creek", "Río Seco", "Cedar Run", "Long Lake", "Oakford"];
    let form = style.random.random_range(0..4);
    let first = style.random.random_range(1_000_000..9_000_000);
    let id = |number: usize| match form {
        0 if count <= NAMES.len() => NAMES[number].to_owned(),
        1 => format!("{}AB{:03}", first % 90 + 10, 7 * number + 1),
        2 => format!("{}", first / 10 + 37 * number),
        _ => format!("0{}", first + 500 * number),
    };
    (0..count).map(id).collect()
}

/// Their flows have one decimal, and their records need not cover the same years.
pub(crate) fn with_peaks(
    style: &mut Style,
    count: usize,
    years: std::ops::Range<i32>,
) -> Vec<Gauge> {
    let start = style.random.random_range(1920..1990);
    let mut gauges = Vec::new();
    for id in ids(style, count) {
        let size = 10f64.powf(style.random.random_range(1.3..4.0));
        let first = start + style.random.random_range(0..3);
        let mut peaks = BTreeMap::new();
        for year in first..first + style.random.random_range(years.clone()) {
            let spread: f64 = (0..3).map(|_| style.random.random_range(-0.25..0.25)).sum();
            peaks.insert(year, (10.0 * size * 10f64.powf(spread)).round() / 10.0);
        }
        gauges.push(Gauge { id, peaks, ..Gauge::default() });
    }
    gauges
}
