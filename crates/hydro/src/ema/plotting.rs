//! Plotting positions under several thresholds (Hirsch and Stedinger 1987).

use super::record::{LOG_ZERO, Row};
use super::rows;
use crate::{FloodKind, PlottedFlood, PlottedRecord, PlottedThreshold, Screened, Specification};

pub(crate) fn positions(peaks: &Screened, specification: &Specification) -> PlottedRecord {
    let a = specification.plotting_constant;
    let rows = rows::build(peaks, specification);
    let size = |row: &Row| {
        let peak = peaks.kept.iter().find(|peak| peak.year == row.year).and_then(|peak| peak.flow);
        let upper = if row.flow.1.is_finite() {
            row.flow.1
        } else {
            row.flow.0.max(peak.unwrap_or(0.0).log10())
        };
        0.5 * (row.flow.0 + upper)
    };
    let (mut seen, hidden): (Vec<_>, Vec<_>) =
        rows.iter().map(|row| (size(row), row)).partition(|(size, row)| *size >= row.perception.0);
    seen.sort_by(|first, second| {
        second.0.total_cmp(&first.0).then(second.1.year.cmp(&first.1.year))
    });
    let mut thresholds: Vec<f64> = rows.iter().map(|row| row.perception.0).collect();
    thresholds.sort_by(|first, second| second.total_cmp(first));
    thresholds.dedup();

    let flow = |log: f64| if log > LOG_ZERO { 10f64.powf(log) } else { 0.0 };
    let mut record = PlottedRecord::default();
    let (mut unplaced, mut higher) = (&seen[..], 0.0);
    for threshold in thresholds {
        let (band, below) =
            unplaced.split_at(unplaced.partition_point(|(size, _)| *size >= threshold));
        let known_below =
            below.len() + hidden.iter().filter(|(_, row)| row.perception.0 <= threshold).count();
        let count = band.len() as f64;
        let exceedance = higher + (1.0 - higher) * count / (count.max(1.0) + known_below as f64);
        for (rank, (_, row)) in (1..).map(f64::from).zip(band) {
            record.floods.push(PlottedFlood {
                year: row.year,
                flow: (flow(row.flow.0), flow(row.flow.1)),
                kind: if row.systematic { FloodKind::Gauged } else { FloodKind::Historic },
                exceedance: higher + (exceedance - higher) * (rank - a) / (count + 1.0 - 2.0 * a),
            });
        }
        let years = || rows.iter().filter(|row| row.perception.0 == threshold).map(|row| row.year);
        if let Some(years) = years().min().zip(years().max()).filter(|_| threshold > LOG_ZERO) {
            record.thresholds.push(PlottedThreshold { flow: flow(threshold), years, exceedance });
        }
        (unplaced, higher) = (below, exceedance);
    }
    record
}
