//! The symbols of stations.

use super::pens::MapStyle;
use super::picture::MarkerKind;
use crate::palette::hex;
use crate::svg::{Drawing, Point, Style};

/// What the symbols of so many stations are shrunk by, so that they do not hide the map.
pub fn marker_scale(stations: usize, style: MapStyle) -> f64 {
    let count = stations.max(1) as f64;
    let for_crowding = (200.0 / count).powf(0.28).min((450.0 / count).powf(0.6));
    // Among lines alone, they would outweigh the lines.
    for_crowding.clamp(0.25, if style == MapStyle::Lines { 0.65 } else { 1.0 })
}

pub(super) fn radius_of(kind: MarkerKind, scale: f64) -> f64 {
    match kind {
        MarkerKind::Used(_, Some(years)) => scale * 0.62 * years.clamp(10.0, 150.0).sqrt(),
        MarkerKind::Used(_, None) => scale * 4.0,
        MarkerKind::LeftOut => scale * 2.2,
    }
}

pub(super) fn draw_marker(
    (x, y): Point,
    kind: MarkerKind,
    scale: f64,
    more: Style,
    drawing: &mut Drawing,
) {
    match kind {
        MarkerKind::Used(colour, _) => {
            let fill = hex(colour);
            let style = &[
                ("fill", fill.as_str()),
                ("stroke", "#222"),
                ("stroke-width", if scale < 0.5 { "0.25" } else { "0.6" }),
            ];
            drawing.circle((x, y), radius_of(kind, scale), &[style, more].concat());
        }
        MarkerKind::LeftOut => {
            let arm = radius_of(kind, scale);
            let arms = [
                [(x - arm, y - arm), (x + arm, y + arm)],
                [(x - arm, y + arm), (x + arm, y - arm)],
            ];
            drawing.path(arms, &[&[("stroke", "#666"), ("stroke-width", "0.8")], more].concat());
        }
    }
}
