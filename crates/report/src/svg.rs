//! Writes SVG.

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

/// Text for XML or HTML, which cannot hold most control characters at all.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' | '<' | '>' | '"' | '\'' => escaped += &format!("&#{};", u32::from(c)),
            '\n' => escaped.push(c),
            '\u{fffe}' | '\u{ffff}' => escaped.push(' '),
            _ => escaped.push(if c.is_control() { ' ' } else { c }),
        }
    }
    escaped
}

/// A number for people: three decimals, or four significant digits where it is very large or small.
pub fn short(value: f64) -> String {
    match value.abs() {
        size if !size.is_finite() => "n/a".to_owned(),
        size if size != 0.0 && !(1e-4..1e9).contains(&size) => format!("{value:.2e}"),
        size if size >= 1000.0 => format!("{value:.0}"),
        size if size >= 100.0 => format!("{value:.1}"),
        size if size >= 0.01 || size == 0.0 => format!("{:.3}", value + 0.0),
        _ => format!("{value:.4}"),
    }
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

/// About how wide a text is, in units of its size.
pub(crate) fn text_width(text: &str) -> f64 {
    0.6 * text.chars().count() as f64
}

/// A text cut to so many characters.
pub(crate) fn cut(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        text.to_owned()
    } else {
        text.chars().take(most - 1).chain(['…']).collect()
    }
}

pub(crate) type Point = (f64, f64);

/// A picture being drawn. `style` arguments are attributes written in this crate.
#[derive(Default)]
pub(crate) struct Drawing(String);

impl Drawing {
    pub(crate) fn raw(&mut self, markup: &str) {
        self.0.extend([markup, "\n"]);
    }

    /// `anchor` is `start`, `middle` or `end`.
    pub(crate) fn text(&mut self, (x, y): Point, size: f64, anchor: &str, text: &str, style: &str) {
        self.raw(&format!(r#"<text x="{x:.1}" y="{y:.1}" font-size="{size}" text-anchor="{anchor}" {style}>{}</text>"#, escape(text)));
    }

    pub(crate) fn rect(&mut self, (x, y): Point, (width, height): Point, style: &str) {
        self.raw(&format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" {style}/>"#
        ));
    }

    pub(crate) fn circle(&mut self, (x, y): Point, radius: f64, style: &str) {
        self.raw(&format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" {style}/>"#));
    }

    pub(crate) fn line(&mut self, points: &[Point], style: &str) {
        self.path([points], &format!(r#"fill="none" {style}"#));
    }

    pub(crate) fn path(
        &mut self,
        parts: impl IntoIterator<Item = impl AsRef<[Point]>>,
        style: &str,
    ) {
        let mut data = String::new();
        for part in parts {
            for (i, (x, y)) in part.as_ref().iter().enumerate() {
                data += &format!("{}{x:.1} {y:.1}", if i == 0 { 'M' } else { ' ' });
            }
        }
        self.raw(&format!(r#"<path d="{data}" {style}/>"#));
    }

    /// `title` is what a screen reader says.
    pub(crate) fn finish(self, (width, height): Point, title: &str) -> Svg {
        Svg(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" \
             aria-label=\"{}\" font-family=\"DejaVu Sans, Verdana, sans-serif\" fill=\"{INK}\" stroke-linejoin=\"round\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{}</svg>\n",
            escape(title),
            self.0
        ))
    }
}
