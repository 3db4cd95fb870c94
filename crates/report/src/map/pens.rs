//! The symbols of the scenery, on the map and in its legend.

use super::page_setup;
use super::scenery::LineKind;
use crate::palette::hex;
use crate::svg::{Drawing, Point, Style};

pub(super) const FAR_EDGE: Style =
    &[("stroke", "#888"), ("stroke-width", "0.8"), ("stroke-dasharray", "1 2")];

pub(super) fn draw_with_pen(lines: Vec<Vec<Point>>, kind: LineKind, drawing: &mut Drawing) {
    if lines.is_empty() {
        return;
    }
    let pen = kind.pen();
    let colour = hex(pen.colour);
    let width = format!("{:.2}", pen.millimetres * page_setup::UNITS_PER_MM);
    let dashes = if pen.is_dashed { "5 2" } else { "none" };
    drawing.path(
        lines,
        &[
            ("fill", "none"),
            ("stroke", &colour),
            ("stroke-width", &width),
            ("stroke-dasharray", dashes),
        ],
    );
}

pub(super) fn draw_overlay_point(drawing: &mut Drawing, (x, y): Point) {
    drawing.rect((x - 2.5, y - 2.5), (5.0, 5.0), &[("fill", &hex(LineKind::Overlay.pen().colour))]);
}
