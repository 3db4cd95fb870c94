//! What the report shows of each station.

use skewmap_hydro::{Moments, normal};
use skewmap_report::{RecordPlot, StationCard};

use crate::mapping::FittedMap;
use crate::output::pictures::MOST_STATIONS;
use crate::output::results::MapResults;
use skewmap_study::Gauge;
use skewmap_text::short;

pub(super) fn of(results: &MapResults) -> Vec<StationCard> {
    let FittedMap { inputs, model, .. } = results.map;
    if inputs.gauges.all.len() > MOST_STATIONS {
        return Vec::new();
    }
    let card = |(gauge, station): (&Gauge, &Option<usize>)| {
        let span = gauge
            .span()
            .0
            .zip(gauge.span().1)
            .map_or(String::new(), |(first, last)| format!(", {first} to {last}"));
        let mut lines: Vec<String> = gauge
            .analysis()
            .years
            .map(|years| format!("{years} years{span}"))
            .into_iter()
            .collect();
        lines.extend(gauge.analysis().skew.map(|skew| format!("Station skew: {}", short(skew))));
        lines.extend(gauge.value.map(|value| format!("Mapped value: {}", short(value))));
        lines.extend(station.map(|station| {
            format!(
                "Predicted from the others: {}",
                short(inputs.untransformed(model.predictions[station]))
            )
        }));
        lines.extend(gauge.reason().map(|reason| format!("Left out: {reason}")));
        StationCard {
            title: format!(
                "{} {}",
                gauge.station.id,
                gauge.station.details().name.as_deref().unwrap_or_default()
            )
            .trim_end()
            .to_owned(),
            lines,
            record: match *station {
                Some(station) if inputs.is_skew() => record(gauge, model.fitted[station]),
                _ => None,
            },
        }
    };
    inputs.gauges.all.iter().zip(&inputs.numbers()).map(card).collect()
}

fn record(gauge: &Gauge, regional_skew: f64) -> Option<RecordPlot> {
    let (peaks, fit) = (gauge.analysis().peaks.as_ref()?, gauge.analysis().fit.as_ref()?);
    let mut logs: Vec<f64> =
        peaks.systematic().filter(|&(_, flow)| flow > 0.0).map(|(_, flow)| flow.log10()).collect();
    let running = (5..=logs.len())
        .filter_map(|years| Some((years as f64, Moments::of(&logs[..years]).ok()?.skew)));
    let running_skew = Some(running.collect::<Vec<_>>()).filter(|points| !points.is_empty())?;

    // Zeros cannot be drawn, but keep their ranks.
    logs.sort_by(f64::total_cmp);
    let count = peaks.systematic().count();
    let ranks = count - logs.len() + 1..;
    let curve = (-9..=10)
        .map(|step| 0.3 * f64::from(step))
        .map(|z| (z, fit.moments.flood(normal::cdf(-z).recip()).log10()));
    Some(RecordPlot {
        peaks: ranks
            .zip(logs)
            .map(|(rank, log)| (normal::quantile(rank as f64 / (count + 1) as f64), log))
            .collect(),
        curve: curve.collect(),
        running_skew,
        regional_skew,
    })
}
