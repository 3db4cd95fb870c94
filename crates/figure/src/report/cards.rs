//! What the report shows of each station.

use skewmap_folder::{MOST_STATIONS, StoredRecord, StoredStation};
use skewmap_hydro::{Moments, normal};
use skewmap_report::{RecordPlot, StationCard, flow_text};
use skewmap_study::LEAST_MSE;
use skewmap_text::short;

use super::Report;
use crate::subject::known;

pub(super) fn of(report: Report) -> Vec<StationCard> {
    if report.map.stations_seen() > MOST_STATIONS {
        return Vec::new();
    }
    report.subject.data.findings.stations.iter().map(|station| card(report, station)).collect()
}

fn card(report: Report, station: &StoredStation) -> StationCard {
    let span = station.span.map_or(String::new(), |(first, last)| format!(", {first} to {last}"));
    let mut lines = Vec::new();
    lines.extend(station.years.map(|years| format!("{years} years{span}")));
    let (unit, unit_km) = report.subject.style.unit();
    lines.extend(
        station
            .area_km2
            .map(|km2| format!("Area: {} square {unit}", flow_text(km2 / unit_km.powi(2)))),
    );
    lines.extend(station.skew.map(|skew| format!("Station skew: {}", short(skew))));
    lines.extend(station.value.map(|value| format!("Mapped value: {}", short(value))));
    lines.push(match &station.reason {
        Some(reason) => format!("Left out: {reason}"),
        None => format!("Predicted from the others: {}", known(station.predicted)),
    });
    if let Some(mse) = station.predicted_mse.filter(|_| station.is_used() && report.map.is_skew()) {
        lines.push(format!("Its mean square error: {}", short(mse.max(LEAST_MSE))));
    }
    let title = format!("{} {}", station.id, station.name.as_deref().unwrap_or_default());
    StationCard {
        title: title.trim_end().to_owned(),
        lines,
        record: station.record.as_ref().and_then(plot),
    }
}

fn plot(record: &StoredRecord) -> Option<RecordPlot> {
    let mut logs: Vec<f64> =
        record.flows.iter().filter(|&&flow| flow > 0.0).map(|flow| flow.log10()).collect();
    let mut running_skew = Vec::new();
    for years in 5..=logs.len() {
        if let Ok(moments) = Moments::of(&logs[..years]) {
            running_skew.push((years as f64, moments.skew));
        }
    }
    if running_skew.is_empty() {
        return None;
    }

    // Zeros cannot be drawn, but keep their ranks.
    logs.sort_by(f64::total_cmp);
    let count = record.flows.len();
    let mut peaks = Vec::new();
    for (rank, &log) in (count - logs.len() + 1..).zip(&logs) {
        peaks.push((normal::quantile(rank as f64 / (count + 1) as f64), log));
    }
    let [mean, sd, skew] = record.moments;
    let moments = Moments { mean, sd, skew };
    let deviates = (-9..=10).map(|step| 0.3 * f64::from(step));
    let curve = deviates.map(|z| (z, moments.flood(normal::cdf(-z).recip()).log10())).collect();
    Some(RecordPlot {
        peaks,
        series: record.years.iter().copied().zip(record.flows.iter().copied()).collect(),
        curve,
        running_skew,
        regional_skew: record.regional_skew.unwrap_or(f64::NAN),
        unit: record.unit.clone(),
    })
}
