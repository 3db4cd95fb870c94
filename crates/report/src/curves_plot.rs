//! One site's frequency curves of several durations or causes, on one sheet of log-probability paper.

use crate::Svg;
use crate::chart::{Axis, Chart};
use crate::svg::Point;
use crate::typesetting::cut;

/// Colours of Okabe and Ito's, each with dashes that survive a grey print.
const PENS: [(&str, &str); 6] = [
    ("#222", "none"),
    ("#0072b2", "7 3"),
    ("#d55e00", "2 2"),
    ("#009e73", "8 2 2 2"),
    ("#cc79a7", "12 3"),
    ("#e69f00", "4 4"),
];

/// Across are normal deviates, and up are flows.
#[derive(Debug, Clone)]
pub struct CurvesPlot {
    /// In the order of the key.
    pub curves: Vec<NamedCurve>,
    /// The flows' unit, if it is known.
    pub unit: Option<String>,
}

/// One of the curves.
#[derive(Debug, Clone)]
pub struct NamedCurve {
    /// What the key calls it.
    pub name: String,
    /// What it goes through.
    pub points: Vec<(f64, f64)>,
    /// The floods to draw in its colour.
    pub peaks: Vec<(f64, f64)>,
}

impl CurvesPlot {
    /// The figure, with its key.
    pub fn to_svg(&self) -> Svg {
        let peaks = self.curves.iter().flat_map(|curve| &curve.peaks);
        let largest = peaks.clone().map(|peak| peak.1).fold(0.0, f64::max);
        // A wild curve may run off the top, so that the record stays readable.
        let tops =
            self.curves.iter().filter_map(|curve| Some(curve.points.last()?.1.min(10.0 * largest)));
        let flows = peaks.map(|peak| peak.1).chain(tops);
        let y = Axis::of_flows(flows.map(f64::log10), self.unit.as_deref());
        let mut chart = Chart::new(&Axis::of_return_periods(3.25), &y, 270.0);
        let logs =
            |points: &[Point]| Vec::from_iter(points.iter().map(|&(z, flow)| (z, flow.log10())));
        for (curve, (colour, dashes)) in self.curves.iter().zip(PENS.into_iter().cycle()) {
            let pen = [("stroke", colour), ("stroke-width", "1.6"), ("stroke-dasharray", dashes)];
            chart.dots(&logs(&curve.peaks), 1.8, &[("fill", colour), ("fill-opacity", "0.5")]);
            chart.cut_line(&logs(&curve.points), &pen);
            chart.line_key(&cut(&curve.name, 30), &pen);
        }
        chart.finish("Frequency curves")
    }
}
