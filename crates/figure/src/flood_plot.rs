//! One site's frequency curve, with its limits and its record.

use skewmap_hydro::{FloodKind, Moments, PlottedThreshold, normal};
use skewmap_report::{FloodMark, FloodPlot, MarkKind, ThresholdMark, flow_text};
use skewmap_study::{Gauge, SiteEstimate};

pub(crate) fn percent(share: f64) -> String {
    format!("{}%", (share * 1e4).round() / 100.0)
}

pub(crate) fn plot(gauge: &Gauge, estimate: &SiteEstimate, confidence: f64) -> Option<FloodPlot> {
    let peaks = gauge.analysis().peaks.as_ref()?;
    let fit = gauge.analysis().fit.as_ref()?;
    let station_curve = estimate.station_curve?;
    let record = fit.plotted(peaks, &gauge.specification());
    let deviates: Vec<f64> = (-7..=9).map(|step| 0.37 * f64::from(step)).collect();
    let exceedances: Vec<f64> = deviates.iter().map(|&z| normal::cdf(-z)).collect();
    let points = |curve: Moments| {
        deviates
            .iter()
            .zip(&exceedances)
            .map(|(&z, &exceedance)| (z, fit.flow(curve, exceedance)))
            .collect()
    };
    let mut limits = Vec::new();
    for (&z, each) in
        deviates.iter().zip(estimate.limits(gauge, &exceedances, confidence).unwrap_or_default())
    {
        limits.extend(each.lower.zip(each.upper).map(|flows| (z, flows)));
    }

    let mut floods = Vec::new();
    for flood in &record.floods {
        let (lower, upper) = flood.flow;
        let size = if lower == upper {
            flow_text(lower)
        } else {
            format!("{} to {}", flow_text(lower), flow_text(upper))
        };
        floods.push(FloodMark {
            deviate: -normal::quantile(flood.exceedance),
            flow: flood.flow,
            kind: match flood.kind {
                FloodKind::Gauged => MarkKind::Gauged,
                FloodKind::Historic => MarkKind::Historic,
                FloodKind::LowOutlier => MarkKind::LowOutlier,
            },
            label: format!("{}: {size}, exceedance {:.4}", flood.year, flood.exceedance),
        });
    }
    let threshold = |each: &PlottedThreshold| ThresholdMark {
        flow: each.flow,
        label: if each.years.0 == each.years.1 {
            each.years.0.to_string()
        } else {
            format!("{} to {}", each.years.0, each.years.1)
        },
    };
    let (name, curve) =
        estimate.curve.map_or(("station", station_curve), |curve| (estimate.option.name(), curve));
    Some(FloodPlot {
        curve: (format!("Curve by the {name} skew"), points(curve)),
        station_curve: if curve == station_curve { Vec::new() } else { points(station_curve) },
        limits_name: format!("{} confidence limits", percent(confidence)),
        limits,
        floods,
        thresholds: record.thresholds.iter().map(threshold).collect(),
        unit: gauge.station.details().flow_unit.map(skewmap_hydro::FlowUnit::symbol),
        low_threshold: fit.low_threshold.filter(|_| fit.low_outliers > 0),
    })
}
