//! The symbols of floods and thresholds, which a site's plots share.

use crate::chart::Chart;
use crate::svg::{Drawing, Point, Style};

pub(crate) const THRESHOLD: Style = &[("stroke", "#2a8a57"), ("stroke-dasharray", "8 2 2 2")];
pub(crate) const LOW_THRESHOLD: Style = &[("stroke", "#777"), ("stroke-dasharray", "1.5 2")];
const INTERVAL: Style = &[("stroke", "#222")];

/// One year's flood.
#[derive(Debug, Clone)]
pub struct FloodMark {
    /// The normal deviate of its plotting position, or its year.
    pub across: f64,
    /// What it lies between; equal for a measured one.
    pub flow: (f64, f64),
    /// Its symbol.
    pub kind: MarkKind,
    /// What pointing at it shows.
    pub label: String,
}

/// The symbols differ in shape, so that they survive a grey print.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum MarkKind {
    /// A dot.
    Gauged,
    /// A triangle.
    Historic,
    /// A ring.
    LowOutlier,
    /// A square.
    Added,
    /// A cross.
    LeftOut,
}

const NAMES: [(MarkKind, &str); 5] = [
    (MarkKind::Gauged, "Gauged peak"),
    (MarkKind::LowOutlier, "Low outlier"),
    (MarkKind::Historic, "Historic peak"),
    (MarkKind::Added, "Added by MOVE.3"),
    (MarkKind::LeftOut, "Left out"),
];

impl MarkKind {
    fn draw(self, drawing: &mut Drawing, (x, y): Point) {
        match self {
            Self::Gauged => drawing.circle((x, y), 2.4, &[("fill", "#2c75b8")]),
            Self::Historic => drawing.path(
                [[(x, y - 5.0), (x + 4.5, y + 3.0), (x - 4.5, y + 3.0), (x, y - 5.0)]],
                &[("fill", "#e69f00"), ("stroke", "#222"), ("stroke-width", "0.7")],
            ),
            Self::LowOutlier => {
                drawing.circle((x, y), 2.6, &[("fill", "#fff"), ("stroke", "#444")])
            }
            Self::Added => drawing.rect((x - 2.4, y - 2.4), (4.8, 4.8), &[("fill", "#8e44ad")]),
            Self::LeftOut => drawing.path(
                [
                    [(x - 2.5, y - 2.5), (x + 2.5, y + 2.5)],
                    [(x - 2.5, y + 2.5), (x + 2.5, y - 2.5)],
                ],
                &[("stroke", "#777")],
            ),
        }
    }
}

/// With a key of their kinds. `up` gives a flow's place on the axis.
pub(crate) fn draw_floods(chart: &mut Chart, floods: &[FloodMark], up: fn(f64) -> f64) {
    let mut has_intervals = false;
    for (kind, name) in NAMES {
        let is_shown =
            |flood: &&FloodMark| flood.kind == kind && up(flood.flow.1) > f64::NEG_INFINITY;
        let floods: Vec<_> = floods.iter().filter(is_shown).collect();
        for flood in &floods {
            let ends = [flood.flow.0, flood.flow.1].map(up);
            let finite: Vec<f64> = ends.into_iter().filter(|end| end.is_finite()).collect();
            let middle = finite.iter().sum::<f64>() / finite.len().max(1) as f64;
            let mut mark = Drawing::default();
            if ends[0] < ends[1] {
                mark.line(&ends.map(|end| chart.place(flood.across, end)), INTERVAL);
                has_intervals = true;
            }
            kind.draw(&mut mark, chart.place(flood.across, middle));
            chart.drawing.titled(mark, &flood.label);
        }
        if !floods.is_empty() {
            chart.key(name, |drawing, at| kind.draw(drawing, at));
        }
    }
    if has_intervals {
        chart.key("Known only within limits", |drawing, (x, y)| {
            drawing.line(&[(x, y - 6.0), (x, y + 6.0)], INTERVAL)
        });
    }
}
