//! Turns peaks, thresholds and intervals into one row a year.

use std::collections::BTreeMap;

use super::record::{LOG_ZERO, Row};
use crate::thresholds::perception_by_year;
use crate::{Codes, Screened, Specification};

pub(super) fn build(peaks: &Screened, specification: &Specification) -> Vec<Row> {
    let mut floods = BTreeMap::new();
    for (peak, limits) in peaks.kept.iter().filter_map(|peak| Some((peak, peak.limits()?))) {
        floods.insert(peak.year, (limits, !peak.codes.has(Codes::HISTORIC)));
    }
    for interval in &specification.intervals {
        floods.entry(interval.year).or_insert(((0.0, 0.0), false)).0 =
            (interval.lower, interval.upper);
    }

    let logs =
        |(lower, upper): (f64, f64)| (lower.log10().max(LOG_ZERO), upper.log10().max(LOG_ZERO));
    let row = |(year, perception): (i32, (f64, f64))| {
        // A year without a peak says that the flood stayed below the threshold, if there was one.
        let unnoticed = (perception.0 > 0.0).then_some(((0.0, perception.0), false));
        let (flow, systematic) = floods.get(&year).copied().or(unnoticed)?;
        perception.0.is_finite().then(|| Row {
            year,
            flow: logs(flow),
            perception: logs(perception),
            systematic,
        })
    };
    perception_by_year(peaks, specification).into_iter().filter_map(row).collect()
}
