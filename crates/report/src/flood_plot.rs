//! One site's frequency curve on log-probability paper, with its limits and its record.

use crate::Svg;
use crate::chart::{Axis, Chart};
use crate::flood_marks::{FloodMark, LOW_THRESHOLD, THRESHOLD, draw_floods};
use crate::svg::{Point, Style};

const BAND: Style = &[("fill", "#c83e3a"), ("fill-opacity", "0.14")];
const CURVE: Style = &[("stroke", "#c83e3a"), ("stroke-width", "1.8")];
const STATION_CURVE: Style = &[("stroke", "#555"), ("stroke-dasharray", "5 3")];

/// Across are normal deviates, and up are flows.
#[derive(Debug, Clone)]
pub struct FloodPlot {
    /// The name and the points of the curve that gives the floods.
    pub curve: (String, Vec<(f64, f64)>),
    /// The curve with the station's own skew, if that is another.
    pub station_curve: Vec<(f64, f64)>,
    /// What the confidence limits are called.
    pub limits_name: String,
    /// Deviates, with the lower and the upper limit there.
    pub limits: Vec<(f64, (f64, f64))>,
    /// The floods that were seen.
    pub floods: Vec<FloodMark>,
    /// The perception thresholds.
    pub thresholds: Vec<ThresholdMark>,
    /// The flow that parts low outliers from the rest.
    pub low_threshold: Option<f64>,
    /// The flows' unit, if it is known.
    pub unit: Option<String>,
}

/// A perception threshold.
#[derive(Debug, Clone)]
pub struct ThresholdMark {
    /// Its flow.
    pub flow: f64,
    /// Its years.
    pub label: String,
}

impl FloodPlot {
    /// The figure, with a key of what it holds.
    pub fn to_svg(&self) -> Svg {
        let rarest = self.floods.iter().map(|flood| flood.across + 0.15).fold(3.25, f64::max);
        let (x, y) = (Axis::of_return_periods(rarest), self.flow_axis());
        let mut chart = Chart::new(&x, &y, 270.0);
        let (name, limits) = (&self.limits_name, &self.limits);
        if !limits.is_empty() {
            let lower = limits.iter().map(|&(z, flows)| (z, flows.0.log10()));
            let upper = limits.iter().rev().map(|&(z, flows)| (z, flows.1.log10()));
            chart.cut_shape(&lower.chain(upper).collect::<Vec<_>>(), BAND);
        }
        let logs = |points: &[Point]| -> Vec<Point> {
            points.iter().map(|&(z, flow)| (z, flow.log10())).collect()
        };
        chart.cut_line(&logs(&self.station_curve), STATION_CURVE);
        chart.cut_line(&logs(&self.curve.1), CURVE);
        chart.line_key(&self.curve.0, CURVE);
        if !limits.is_empty() {
            chart
                .key(name, |drawing, (x, y)| drawing.rect((x - 10.0, y - 5.0), (20.0, 10.0), BAND));
        }
        if !self.station_curve.is_empty() {
            chart.line_key("Curve by the station skew", STATION_CURVE);
        }
        self.draw_thresholds(&mut chart, &x, &y);
        // Zeros cannot be drawn, but keep their ranks.
        draw_floods(&mut chart, &self.floods, f64::log10);
        chart.finish("Frequency curve")
    }

    /// A wild curve or limit may run off the top, so that the record stays readable.
    fn flow_axis(&self) -> Axis {
        let flows = self.floods.iter().flat_map(|flood| [flood.flow.0, flood.flow.1]);
        let logs: Vec<f64> = flows.map(f64::log10).filter(|log| log.is_finite()).collect();
        if logs.is_empty() {
            let limits = self.limits.iter().flat_map(|(_, flows)| [flows.0, flows.1]);
            return Axis::of_flows(limits.map(f64::log10), self.unit.as_deref());
        }
        let largest = logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        let ends =
            [self.curve.1.last().map(|point| point.1), self.limits.last().map(|point| point.1.1)];
        let tops = ends.into_iter().flatten().map(|flow| flow.log10().min(largest + 1.0));
        Axis::of_flows(logs.iter().copied().chain(tops), self.unit.as_deref())
    }

    fn draw_thresholds(&self, chart: &mut Chart, x: &Axis, y: &Axis) {
        let across = |flow: f64| [(x.range.0, flow.log10()), (x.range.1, flow.log10())];
        let shown: Vec<_> = self
            .thresholds
            .iter()
            .filter(|each| (y.range.0..y.range.1).contains(&each.flow.log10()))
            .collect();
        let mut last_label = f64::NEG_INFINITY;
        for threshold in &shown {
            chart.line(&across(threshold.flow), THRESHOLD);
            let (left, down) = chart.place(x.range.0, threshold.flow.log10());
            if down > last_label + 11.0 {
                chart.drawing.text(
                    (left + 4.0, down - 3.0),
                    9.5,
                    "start",
                    &threshold.label,
                    &[("fill", "#1d6b41")],
                );
                last_label = down;
            }
        }
        if !shown.is_empty() {
            chart.line_key("Perception threshold", THRESHOLD);
        }
        if let Some(flow) = self.low_threshold {
            chart.cut_line(&across(flow), LOW_THRESHOLD);
            chart.line_key("Low-outlier threshold", LOW_THRESHOLD);
        }
    }
}
