//! Writes SVG.

use std::fmt::Write;

use skewmap_xml::Element;

use crate::fonts;

const INK: &str = "#222";

/// A finished picture. Only this crate makes one, so its text is known to be escaped.
#[derive(Debug, Clone)]
pub struct Svg(String);

impl Svg {
    /// The markup, which stands alone as a file or inside HTML.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// A flow to three significant digits, with commas between its thousands.
pub fn flow_text(flow: f64) -> String {
    if !flow.is_finite() {
        return "∞".to_owned();
    }
    let rounded: f64 = format!("{flow:.2e}").parse().unwrap_or(flow);
    if rounded >= 1e12 {
        return format!("{flow:.2e}");
    }
    let mut text = rounded.to_string();
    let mut end = text.find('.').unwrap_or(text.len());
    while end > 3 {
        end -= 3;
        text.insert(end, ',');
    }
    text
}

/// Round values within a range, about `count` of them, each with its label.
pub(crate) fn ticks(low: f64, high: f64, count: f64) -> Vec<(f64, String)> {
    let rough = (high - low) / count;
    let power = rough.log10().floor();
    let step = [1.0, 2.0, 5.0, 10.0]
        .map(|factor| factor * 10f64.powf(power))
        .into_iter()
        .find(|&step| step >= 0.75 * rough);
    let Some(step) = step.filter(|step| step.is_normal()) else { return Vec::new() };
    let decimals = (-step.log10().floor()).clamp(0.0, 12.0) as usize;
    let values = (0..20)
        .map(|i| ((low / step).ceil() + f64::from(i)) * step + 0.0)
        .take_while(|&value| value <= high + 1e-9 * step);
    values.map(|value| (value, format!("{value:.decimals$}"))).collect()
}

/// A level with a true minus sign.
pub(crate) fn signed(level: f64) -> String {
    level.to_string().replace('-', "−")
}

/// The style of a text with a white edge of this width.
pub(crate) fn halo(width: &str) -> [(&'static str, &str); 3] {
    [("stroke", "#fff"), ("stroke-width", width), ("paint-order", "stroke")]
}

pub(crate) type Point = (f64, f64);

/// SVG attributes with their values.
pub(crate) type Style<'a> = &'a [(&'static str, &'a str)];

/// A picture being drawn, from the bottom layer up.
#[derive(Default)]
pub(crate) struct Drawing(Vec<Element>);

fn placed(name: &'static str, lengths: &[(&'static str, f64)]) -> Element {
    let mut element = Element::new(name);
    for (attribute, length) in lengths {
        element = element.with(attribute, format_args!("{length:.1}"));
    }
    element
}

impl Drawing {
    /// `anchor` is `start`, `middle` or `end`.
    pub(crate) fn text(
        &mut self,
        (x, y): Point,
        size: f64,
        anchor: &str,
        text: &str,
        style: Style,
    ) {
        let element = placed("text", &[("x", x), ("y", y)]).with("font-size", size);
        let runs = fonts::runs(text);
        if runs.iter().all(|run| run.family.is_none()) {
            return self.0.push(element.with("text-anchor", anchor).with_all(style).text(text));
        }
        // usvg shapes all of a text by its first script, unless each stretch has a place of its own.
        let widths: Vec<f64> = runs.iter().map(|run| size * run.width()).collect();
        let share = ["start", "middle", "end"].iter().position(|own| *own == anchor).unwrap_or(0);
        let mut start = x - widths.iter().sum::<f64>() * share as f64 / 2.0;
        let mut element = element.with_all(style).inline();
        for (run, width) in runs.iter().zip(widths) {
            element = element.child(run.span().with("x", format_args!("{start:.1}")));
            start += width;
        }
        self.0.push(element);
    }

    pub(crate) fn rect(&mut self, (x, y): Point, (width, height): Point, style: Style) {
        let lengths = [("x", x), ("y", y), ("width", width), ("height", height)];
        self.0.push(placed("rect", &lengths).with_all(style));
    }

    pub(crate) fn circle(&mut self, (x, y): Point, radius: f64, style: Style) {
        self.0.push(placed("circle", &[("cx", x), ("cy", y), ("r", radius)]).with_all(style));
    }

    pub(crate) fn line(&mut self, points: &[Point], style: Style) {
        self.path([points], &[&[("fill", "none")], style].concat());
    }

    pub(crate) fn path(
        &mut self,
        parts: impl IntoIterator<Item = impl AsRef<[Point]>>,
        style: Style,
    ) {
        let mut data = String::new();
        for part in parts {
            for (i, (x, y)) in part.as_ref().iter().enumerate() {
                let _ = write!(data, "{}{x:.1} {y:.1}", if i == 0 { 'M' } else { ' ' });
            }
        }
        if data.is_empty() {
            return;
        }
        self.0.push(Element::new("path").with("d", data).with_all(style));
    }

    /// Adds shapes that share a style.
    pub(crate) fn group(&mut self, shapes: Self, style: Style) {
        self.0.push(Element::new("g").with_all(style).children(shapes.0));
    }

    /// Adds shapes that show `title` when they are pointed at.
    pub(crate) fn titled(&mut self, shapes: Self, title: &str) {
        self.0.push(Element::new("g").child(Element::new("title").text(title)).children(shapes.0));
    }

    /// Adds shapes cut to a rectangle. A nested picture clips without an id, which two maps on one
    /// page would have to share.
    pub(crate) fn clipped(&mut self, shapes: Self, (x, y): Point, (width, height): Point) {
        let frame = placed("svg", &[("x", x), ("y", y), ("width", width), ("height", height)]);
        let view = format!("{x:.1} {y:.1} {width:.1} {height:.1}");
        self.0.push(frame.with("viewBox", view).children(shapes.0));
    }

    /// `title` is what a screen reader says.
    pub(crate) fn finish(self, size: Point, title: &str) -> Svg {
        self.finish_at((size.0.round(), size.1.round()), 1.0, title)
    }

    /// The same, shown at `scale` times its size.
    pub(crate) fn finish_at(self, (width, height): Point, scale: f64, title: &str) -> Svg {
        let short = |length: f64| (length * 100.0).round() / 100.0;
        let root = Element::new("svg")
            .with("xmlns", "http://www.w3.org/2000/svg")
            .with("width", short(width * scale))
            .with("height", short(height * scale))
            .with("viewBox", format!("0 0 {} {}", short(width), short(height)))
            .with("role", "img")
            .with("aria-label", title)
            .with("font-family", "DejaVu Sans, Verdana, sans-serif")
            .with("fill", INK)
            .with("stroke-linejoin", "round")
            .child(
                placed("rect", &[("width", width.ceil()), ("height", height.ceil())])
                    .with("fill", "#fff"),
            );
        Svg(root.children(self.0).to_xml())
    }
}
