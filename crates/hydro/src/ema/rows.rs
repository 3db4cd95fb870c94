//! Turns peaks, thresholds and intervals into one row a year.

use std::collections::BTreeMap;

use super::record::{LOG_ZERO, Row};
use crate::{Codes, Omission, Peak, Perception, Screened, Specification};

pub(super) fn build(peaks: &Screened, specification: &Specification) -> Vec<Row> {
    let defaults;
    let mut periods = &specification.perceptions;
    if periods.is_empty() {
        defaults = default_perceptions(peaks, specification);
        periods = &defaults;
    }
    let mut perceptions = BTreeMap::new();
    for period in periods {
        let years = period.years.clone().filter(|year| peaks.years.contains(year));
        perceptions.extend(years.map(|year| (year, (period.lower, period.upper))));
    }

    let mut floods = BTreeMap::new();
    for (peak, flow) in peaks.kept.iter().filter_map(|peak| Some((peak, peak.flow?))) {
        let lower = if peak.codes.has(Codes::LESS_THAN) { 0.0 } else { flow };
        let upper = if peak.codes.has(Codes::GREATER_THAN) { f64::INFINITY } else { flow };
        floods.insert(peak.year, ((lower, upper), !peak.codes.has(Codes::HISTORIC)));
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
    perceptions.into_iter().filter_map(row).collect()
}

/// The thresholds that PeakFQ's front end proposes. A run of historic peaks is taken to show every
/// flood as large as its smallest, until the gauged record resumes.
pub fn default_perceptions(peaks: &Screened, specification: &Specification) -> Vec<Perception> {
    let single =
        |year: i32, lower: f64, upper: f64| Perception { years: year..=year, lower, upper };
    let gauged = |peak: &Peak| !peak.codes.has(Codes::HISTORIC);
    let omitted = peaks.omitted.iter().map(|(peak, _)| peak);
    let gauged_years: Vec<i32> = peaks
        .kept
        .iter()
        .chain(omitted)
        .filter(|peak| gauged(peak))
        .map(|peak| peak.year)
        .collect();
    let next_gauged = |after: i32| gauged_years.iter().copied().filter(|&year| year > after).min();

    let mut periods: Vec<Perception> =
        peaks.systematic().map(|(year, _)| single(year, 0.0, f64::INFINITY)).collect();
    periods.extend(
        specification.intervals.iter().map(|interval| single(interval.year, 0.0, f64::INFINITY)),
    );
    let historic: Vec<(i32, f64)> = peaks.flows(true).collect();
    for run in historic.chunk_by(|a, b| next_gauged(a.0) == next_gauged(b.0)) {
        let last = next_gauged(run[0].0).map_or(run[run.len() - 1].0, |year| year - 1);
        let lower = run.iter().map(|&(_, flow)| flow).fold(f64::INFINITY, f64::min);
        periods.push(Perception { years: run[0].0..=last, lower, upper: f64::INFINITY });
    }
    for (peak, flow) in peaks.kept.iter().filter_map(|peak| Some((peak, peak.flow?))) {
        if peak.codes.has(Codes::LESS_THAN) {
            periods.push(single(peak.year, flow, f64::INFINITY));
        } else if peak.codes.has(Codes::GREATER_THAN) {
            periods.push(single(peak.year, 0.0, flow));
        }
    }
    // A flood that was recorded but not used says nothing about its year.
    let unknown = peaks.omitted.iter().filter(|(_, why)| *why != Omission::OutsideYears);
    periods.extend(unknown.map(|(peak, _)| single(peak.year, f64::INFINITY, f64::INFINITY)));
    periods
}
