//! One site's record over time, with its thresholds.

use std::ops::RangeInclusive;

use crate::Svg;
use crate::chart::{Axis, Chart};
use crate::flood_marks::{FloodMark, LOW_THRESHOLD, draw_floods};
use crate::svg::{Style, flow_text};

const UNNOTICED: Style = &[("fill", "#2a8a57"), ("fill-opacity", "0.2")];

/// Across are water years, and up are flows.
#[derive(Debug, Clone)]
pub struct TimePlot {
    /// Every peak, used or not.
    pub floods: Vec<FloodMark>,
    /// Years, each with the flow below which their floods would have gone unnoticed.
    pub thresholds: Vec<(RangeInclusive<i32>, f64)>,
    /// The flow that parts low outliers from the rest.
    pub low_threshold: Option<f64>,
    /// The flows' unit, if it is known.
    pub unit: Option<String>,
}

impl TimePlot {
    /// The figure, with a key of what it holds.
    pub fn to_svg(&self) -> Svg {
        let ends = self.thresholds.iter().flat_map(|(years, _)| [*years.start(), *years.end()]);
        let years = self.floods.iter().map(|flood| flood.across).chain(ends.map(f64::from));
        let mut x = Axis::covering("Water year", years);
        x.ticks.retain(|(year, _)| year.fract() == 0.0);
        let flows = self.floods.iter().flat_map(|flood| [flood.flow.0, flood.flow.1]);
        let flows = flows.chain(self.thresholds.iter().map(|(_, flow)| *flow)).chain([0.0]);
        let mut y = Axis::covering(&Axis::title_of_flows(self.unit.as_deref()), flows);
        for (flow, label) in &mut y.ticks {
            *label = flow_text(flow.abs());
        }
        let mut chart = Chart::new(&x, &y, 220.0);
        for (years, flow) in &self.thresholds {
            let left = f64::from(*years.start()) - 0.5;
            let right = f64::from(*years.end()) + 0.5;
            chart.cut_shape(&[(left, 0.0), (left, *flow), (right, *flow), (right, 0.0)], UNNOTICED);
        }
        if !self.thresholds.is_empty() {
            chart.key("Below a perception threshold", |drawing, (x, y)| {
                drawing.rect((x - 10.0, y - 5.0), (20.0, 10.0), UNNOTICED)
            });
        }
        if let Some(flow) = self.low_threshold {
            chart.cut_line(&[(x.range.0, flow), (x.range.1, flow)], LOW_THRESHOLD);
            chart.line_key("Low-outlier threshold", LOW_THRESHOLD);
        }
        draw_floods(&mut chart, &self.floods, |flow| flow);
        chart.finish("The record over time")
    }
}
