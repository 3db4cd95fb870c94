//! The symbols of stations.

use super::picture::MarkerKind;
use crate::palette::hex;
use crate::svg::{Drawing, Point, Style};

pub(super) fn draw_marker(
    (x, y): Point,
    kind: MarkerKind,
    scale: f64,
    more: Style,
    drawing: &mut Drawing,
) {
    match kind {
        MarkerKind::Used(years) => {
            let radius = scale * years.map_or(2.2, |years| 0.42 * years.clamp(10.0, 150.0).sqrt());
            let style = &[("fill", "#222"), ("stroke", "#fff"), ("stroke-width", "0.6")];
            drawing.circle((x, y), radius, &[style, more].concat());
        }
        MarkerKind::Coloured(colour) => {
            let fill = hex(colour);
            let style = &[("fill", fill.as_str()), ("stroke", "#333"), ("stroke-width", "0.5")];
            drawing.circle((x, y), 5.0 * scale, &[style, more].concat());
        }
        MarkerKind::LeftOut => {
            let arm = 2.2 * scale;
            let arms = [
                [(x - arm, y - arm), (x + arm, y + arm)],
                [(x - arm, y + arm), (x + arm, y - arm)],
            ];
            drawing.path(arms, &[&[("stroke", "#777"), ("stroke-width", "0.8")], more].concat());
        }
    }
}
