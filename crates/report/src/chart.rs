//! The axes that all figures share.

use crate::Svg;
use crate::svg::{Drawing, Point, Style, flow_text, ticks};
use crate::typesetting::{cut, text_width};

const WIDTH: f64 = 460.0;
const RIGHT: f64 = WIDTH - 16.0;
const TOP: f64 = 14.0;
const BOTTOM: f64 = 44.0;
const KEY_ROW: f64 = 16.0;

pub(crate) struct Axis {
    pub(crate) title: String,
    pub(crate) range: (f64, f64),
    pub(crate) ticks: Vec<(f64, String)>,
}

impl Axis {
    /// Covers the finite `values`, with a little room.
    pub(crate) fn covering(title: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let (low, high) = finite
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default();
        let room = if high > low { 0.05 * (high - low) } else { 0.5 * low.abs().max(1.0) };
        Self {
            title: title.to_owned(),
            range: (low - room, high + room),
            ticks: ticks(low - room, high + room, 5.0),
        }
    }

    /// Normal deviates up to `rarest`, labelled with their return periods.
    pub(crate) fn of_return_periods(rarest: f64) -> Self {
        let periods = [
            (-2.326, "1.01"),
            (-0.842, "1.25"),
            (0.0, "2"),
            (0.842, "5"),
            (1.282, "10"),
            (1.751, "25"),
            (2.326, "100"),
            (2.878, "500"),
        ];
        Self {
            title: "Return period (years)".into(),
            range: (-2.7, rarest),
            ticks: periods.map(|(z, label)| (z, label.to_owned())).into(),
        }
    }

    pub(crate) fn title_of_flows(unit: Option<&str>) -> String {
        unit.map_or("Flow".into(), |unit| format!("Flow, {unit}"))
    }

    /// Covers these logarithms, labelled with their flows.
    pub(crate) fn of_flows(logs: impl IntoIterator<Item = f64>, unit: Option<&str>) -> Self {
        let mut axis = Self::covering(&Self::title_of_flows(unit), logs);
        let (low, high) = axis.range;
        let mut flows = Vec::new();
        if high - low < 0.8 {
            flows.extend(ticks(10f64.powf(low), 10f64.powf(high), 5.0).iter().map(|tick| tick.0));
        } else {
            let factors: &[f64] = if high - low > 3.0 { &[1.0] } else { &[1.0, 2.0, 5.0] };
            for power in low.floor() as i32..=high as i32 {
                flows.extend(factors.iter().map(|factor| factor * 10f64.powi(power)));
            }
        }
        flows.retain(|flow| (low..=high).contains(&flow.log10()));
        axis.ticks = flows.into_iter().map(|flow| (flow.log10(), flow_text(flow))).collect();
        axis
    }

    /// Names at 0, 1, 2 and so on, from the top down.
    pub(crate) fn of_names<'a>(names: impl Iterator<Item = &'a str>) -> Self {
        let ticks: Vec<_> = names.enumerate().map(|(i, name)| (i as f64, cut(name, 40))).collect();
        Self { title: String::new(), range: (ticks.len() as f64 - 0.4, -0.6), ticks }
    }
}

pub(crate) struct Chart {
    pub(crate) drawing: Drawing,
    ranges: [(f64, f64); 2],
    left: f64,
    height: f64,
    /// The entries of the key, which stands under the axes in two columns.
    keys: usize,
}

impl Chart {
    /// `height` is that of the area within the axes.
    pub(crate) fn new(x: &Axis, y: &Axis, height: f64) -> Self {
        const GRID: Style = &[("stroke", "#e6e6e6")];
        let widest = y.ticks.iter().map(|(_, label)| 11.0 * text_width(label)).fold(0.0, f64::max);
        let left = widest + if y.title.is_empty() { 12.0 } else { 34.0 };
        let mut chart =
            Self { drawing: Drawing::default(), ranges: [x.range, y.range], left, height, keys: 0 };
        let (right, bottom) = chart.place(x.range.1, y.range.0);
        for (value, label) in &x.ticks {
            let across = chart.place(*value, 0.0).0;
            chart.drawing.line(&[(across, TOP), (across, bottom)], GRID);
            chart.drawing.text((across, bottom + 16.0), 11.0, "middle", label, &[]);
        }
        for (value, label) in &y.ticks {
            let down = chart.place(0.0, *value).1;
            chart.drawing.line(&[(left, down), (right, down)], GRID);
            chart.drawing.text((left - 6.0, down + 4.0), 11.0, "end", label, &[]);
        }
        let middle = TOP + height / 2.0;
        chart.drawing.rect(
            (left, TOP),
            (right - left, height),
            &[("fill", "none"), ("stroke", "#666"), ("stroke-width", "0.8")],
        );
        chart.drawing.text(
            ((left + right) / 2.0, bottom + 35.0),
            12.0,
            "middle",
            &cut(&x.title, 48),
            &[],
        );
        chart.drawing.text(
            (16.0, middle),
            12.0,
            "middle",
            &cut(&y.title, 40),
            &[("transform", &format!("rotate(-90 16 {middle:.1})"))],
        );
        chart
    }

    /// Values beyond the axes are held at their ends.
    pub(crate) fn place(&self, x: f64, y: f64) -> Point {
        let held = |value: f64, (from, to): (f64, f64)| value.max(from.min(to)).min(from.max(to));
        self.place_freely((held(x, self.ranges[0]), held(y, self.ranges[1])))
    }

    fn place_freely(&self, (x, y): Point) -> Point {
        let share = |value: f64, (low, high): (f64, f64)| (value - low) / (high - low);
        (
            self.left + share(x, self.ranges[0]) * (RIGHT - self.left),
            TOP + (1.0 - share(y, self.ranges[1])) * self.height,
        )
    }

    /// A shape that is cut off at the axes.
    pub(crate) fn cut_shape(&mut self, points: &[Point], style: Style) {
        let finite = points.iter().filter(|(x, y)| (x + y).is_finite());
        let mut shape = Drawing::default();
        shape.path([finite.map(|&point| self.place_freely(point)).collect::<Vec<_>>()], style);
        self.drawing.clipped(shape, (self.left, TOP), (RIGHT - self.left, self.height));
    }

    pub(crate) fn cut_line(&mut self, points: &[Point], style: Style) {
        self.cut_shape(points, &[&[("fill", "none")], style].concat());
    }

    pub(crate) fn line_key(&mut self, label: &str, style: Style) {
        self.key(label, |drawing, (x, y)| drawing.line(&[(x - 10.0, y), (x + 10.0, y)], style));
    }

    pub(crate) fn dots(&mut self, points: &[Point], radius: f64, style: Style) {
        let mut dots = Drawing::default();
        for &(x, y) in points.iter().filter(|(x, y)| (x + y).is_finite()) {
            dots.circle(self.place(x, y), radius, &[]);
        }
        self.drawing.group(dots, style);
    }

    pub(crate) fn line(&mut self, points: &[Point], style: Style) {
        let placed: Vec<Point> = points
            .iter()
            .filter(|(x, y)| (x + y).is_finite())
            .map(|&(x, y)| self.place(x, y))
            .collect();
        self.drawing.line(&placed, style);
    }

    /// Adds an entry to the key. `symbol` draws it about a point.
    pub(crate) fn key(&mut self, label: &str, symbol: impl FnOnce(&mut Drawing, Point)) {
        let x = 50.0 + 205.0 * (self.keys % 2) as f64;
        let y = TOP + self.height + BOTTOM + KEY_ROW * ((self.keys / 2) as f64 + 0.5);
        symbol(&mut self.drawing, (x, y));
        self.drawing.text((x + 14.0, y + 4.0), 11.0, "start", label, &[]);
        self.keys += 1;
    }

    pub(crate) fn finish(self, title: &str) -> Svg {
        self.drawing.finish(
            (WIDTH, TOP + self.height + BOTTOM + KEY_ROW * self.keys.div_ceil(2) as f64),
            title,
        )
    }
}
