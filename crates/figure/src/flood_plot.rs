//! One site's frequency curve, with its limits and its record.

use skewmap_hydro::{Codes, FloodKind, Moments, PlottedFlood, PlottedThreshold, Screened, normal};
use skewmap_report::{FloodMark, FloodPlot, MarkKind, NamedCurve, ThresholdMark, flow_text};
use skewmap_study::{Gauge, SiteEstimate};
use skewmap_text::percent;

use crate::ShownSite;

/// The normal deviates that curves are drawn through.
fn deviates() -> Vec<f64> {
    (-7..=9).map(|step| 0.37 * f64::from(step)).collect()
}

/// At its plotting position.
pub(crate) fn mark(flood: &PlottedFlood, peaks: &Screened) -> FloodMark {
    let (lower, upper) = flood.flow;
    let size = if lower == upper {
        flow_text(lower)
    } else {
        format!("{} to {}", flow_text(lower), flow_text(upper))
    };
    let is_added =
        peaks.kept.iter().any(|peak| peak.year == flood.year && peak.codes.has(Codes::ADDED));
    FloodMark {
        across: -normal::quantile(flood.exceedance),
        flow: flood.flow,
        kind: match flood.kind {
            _ if is_added => MarkKind::Added,
            FloodKind::Gauged => MarkKind::Gauged,
            FloodKind::Historic => MarkKind::Historic,
            FloodKind::LowOutlier => MarkKind::LowOutlier,
        },
        label: format!("{}: {size}, exceedance {:.4}", flood.year, flood.exceedance),
    }
}

/// One of a gauge's curves, to be drawn with its others. The causes combined are drawn with all peaks.
pub(crate) fn named_curve(site: &ShownSite, has_peaks: bool) -> Option<NamedCurve> {
    let peaks = site.gauge.analysis().peaks.as_ref()?;
    let fit = site.gauge.analysis().fit.as_ref().filter(|_| !site.floods.is_empty())?;
    let curve = site.estimate.curve_in_use()?;
    let flow = |z: f64| match site.mixture {
        Some(mixture) => mixture.combination.flow(normal::cdf(-z)),
        None => fit.flow(curve, normal::cdf(-z)),
    };
    let floods = fit.plotted(peaks, &site.gauge.specification()).floods;
    let measured = floods.iter().filter(|flood| has_peaks && flood.flow.0 == flood.flow.1);
    Some(NamedCurve {
        name: site.kind.clone().unwrap_or_default(),
        points: deviates().into_iter().map(|z| (z, flow(z))).collect(),
        peaks: measured.map(|flood| (-normal::quantile(flood.exceedance), flood.flow.0)).collect(),
    })
}

pub(crate) fn plot(gauge: &Gauge, estimate: &SiteEstimate, confidence: f64) -> Option<FloodPlot> {
    let peaks = gauge.analysis().peaks.as_ref()?;
    let fit = gauge.analysis().fit.as_ref()?;
    let station_curve = estimate.station_curve?;
    let record = fit.plotted(peaks, &gauge.specification());
    let deviates = deviates();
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
        floods: record.floods.iter().map(|flood| mark(flood, peaks)).collect(),
        thresholds: record.thresholds.iter().map(threshold).collect(),
        unit: gauge.station.details().flow_unit.map(skewmap_hydro::FlowUnit::symbol),
        low_threshold: fit.low_threshold.filter(|_| fit.low_outliers > 0),
    })
}
