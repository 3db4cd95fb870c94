//! The symbols of stations, and their labels.

use super::frame::Frame;
use super::picture::{Marker, MarkerKind};
use crate::palette::hex;
use crate::svg::{Drawing, Point, Style, halo, text_width};

const LABEL_SIZE: f64 = 7.5;

/// What the symbols of so many stations are shrunk by, so that they do not hide the map.
pub fn marker_scale(stations: usize) -> f64 {
    let count = stations.max(1) as f64;
    (200.0 / count).powf(0.28).min((450.0 / count).powf(0.6)).clamp(0.25, 1.0)
}

pub(super) fn draw_marker(
    (x, y): Point,
    kind: MarkerKind,
    scale: f64,
    more: Style,
    drawing: &mut Drawing,
) {
    match kind {
        MarkerKind::Used(colour, years) => {
            let radius = scale * years.map_or(4.0, |years| 0.62 * years.clamp(10.0, 150.0).sqrt());
            let fill = hex(colour);
            let style = &[
                ("fill", fill.as_str()),
                ("stroke", "#222"),
                ("stroke-width", if scale < 0.5 { "0.25" } else { "0.6" }),
            ];
            drawing.circle((x, y), radius, &[style, more].concat());
        }
        MarkerKind::LeftOut => {
            let arm = 2.2 * scale;
            let arms = [
                [(x - arm, y - arm), (x + arm, y + arm)],
                [(x - arm, y + arm), (x + arm, y - arm)],
            ];
            drawing.path(arms, &[&[("stroke", "#666"), ("stroke-width", "0.8")], more].concat());
        }
    }
}

/// Each label takes the first side of its station where it covers no other label.
pub(super) fn draw_labels(markers: &[&Marker], frame: &Frame, drawing: &mut Drawing) {
    let mut taken: Vec<(Point, f64)> = Vec::new();
    for marker in markers {
        let Some(label) = &marker.label else { continue };
        let ((x, y), half) = (frame.place(marker.at), LABEL_SIZE * text_width(label) / 2.0 + 1.0);
        let sides = [(x + half + 5.0, y), (x - half - 5.0, y), (x, y - 9.0), (x, y + 9.0)];
        let is_free = |&(x, y): &Point| {
            taken.iter().all(|&(other, reach)| {
                (other.0 - x).abs() > half + reach || (other.1 - y).abs() > LABEL_SIZE
            })
        };
        if let Some(middle) = sides.into_iter().find(is_free) {
            taken.push((middle, half));
            drawing.text((middle.0, middle.1 + 2.7), LABEL_SIZE, "middle", label, &halo("1.8"));
        }
    }
}
