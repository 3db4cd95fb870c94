//! A sketch of a site's basin, among the gauges that count most there.

use crate::Svg;
use crate::chart::{Axis, Chart};
use crate::svg::{Point, Style, ticks};
use crate::typesetting::cut;

const BASIN: Style = &[("fill", "#bedaeb"), ("fill-opacity", "0.6"), ("stroke", "#2c75b8")];
const CIRCLE: Style = &[("fill", "none"), ("stroke", "#2c75b8"), ("stroke-dasharray", "4 3")];
const SITE: Style = &[("fill", "#c83e3a")];
const GAUGE: Style = &[("fill", "#333")];
const HEIGHT: f64 = 270.0;

/// Places are in km east and north of the site.
#[derive(Debug, Clone)]
pub struct BasinPlot {
    /// The rings of its outline; none if that is not known.
    pub rings: Vec<Vec<(f64, f64)>>,
    /// Its area.
    pub area_km2: f64,
    /// Each with its id.
    pub gauges: Vec<((f64, f64), String)>,
}

impl BasinPlot {
    /// It shows the whole outline, or without one, all the gauges.
    pub fn to_svg(&self) -> Svg {
        let radius = (self.area_km2 / std::f64::consts::PI).sqrt();
        let circle: Vec<Point> = (0..=72)
            .map(|step| f64::from(5 * step).to_radians().sin_cos())
            .map(|(sin, cos)| (radius * sin, radius * cos))
            .collect();
        let mut shown = self.rings.concat();
        if shown.is_empty() {
            shown.extend(circle.iter().copied().chain(self.gauges.iter().map(|gauge| gauge.0)));
        }
        shown.push((0.0, 0.0));
        let (x, y) = axes_to_scale(&shown);
        let mut chart = Chart::new(&x, &y, HEIGHT);
        let (name, style) = match self.rings.is_empty() {
            true => ("A circle of the basin's area", CIRCLE),
            false => ("Basin", BASIN),
        };
        for ring in self.rings.iter().chain(self.rings.is_empty().then_some(&circle)) {
            chart.cut_shape(ring, style);
        }
        chart.key(name, |drawing, (x, y)| drawing.rect((x - 10.0, y - 5.0), (20.0, 10.0), style));
        let is_within = |(east, north): Point| {
            (x.range.0..x.range.1).contains(&east) && (y.range.0..y.range.1).contains(&north)
        };
        let gauges: Vec<_> = self.gauges.iter().filter(|gauge| is_within(gauge.0)).collect();
        for (at, id) in &gauges {
            chart.dots(&[*at], 3.0, GAUGE);
            let (across, down) = chart.place(at.0, at.1);
            chart.drawing.text((across, down - 6.0), 9.5, "middle", &cut(id, 16), &[]);
        }
        chart.dots(&[(0.0, 0.0)], 4.0, SITE);
        chart.key("Site", |drawing, at| drawing.circle(at, 4.0, SITE));
        if !gauges.is_empty() {
            chart.key("Gauge that counts", |drawing, at| drawing.circle(at, 3.0, GAUGE));
        }
        chart.finish("The site's basin")
    }
}

/// A kilometre is as long across as it is up.
fn axes_to_scale(points: &[Point]) -> (Axis, Axis) {
    let x = Axis::covering("km east of the site", points.iter().map(|at| at.0));
    let y = Axis::covering("km north", points.iter().map(|at| at.1));
    let trial = Chart::new(&x, &y, HEIGHT);
    let width = trial.place(x.range.1, 0.0).0 - trial.place(x.range.0, 0.0).0;
    let span = |axis: &Axis| axis.range.1 - axis.range.0;
    let km_per_point = 1.15 * (span(&x) / width).max(span(&y) / HEIGHT);
    let widened = |axis: Axis, length: f64| {
        let middle = 0.5 * (axis.range.0 + axis.range.1);
        let range = (middle - 0.5 * length * km_per_point, middle + 0.5 * length * km_per_point);
        Axis { range, ticks: ticks(range.0, range.1, 5.0), ..axis }
    };
    (widened(x, width), widened(y, HEIGHT))
}
