//! The scale bar and the north arrow.

use skewmap_geometry::round_length_within;

use super::frame::Frame;
use super::picture::MapPicture;
use crate::svg::{Drawing, Point, ticks};
use crate::typesetting::text_width;

/// The room that the two take.
pub(super) const SIZE: Point = (215.0, 38.0);
const LONGEST_BAR: f64 = 130.0;
const TEXT_SIZE: f64 = 10.0;

/// The page's own unit runs above the bar, and the other below it.
pub(super) fn draw(map: &MapPicture, frame: &Frame, (left, top): Point, drawing: &mut Drawing) {
    if let Some(bearing) = map.scenery.north {
        draw_north((left + 8.0, top + SIZE.1 / 2.0), bearing, drawing);
    }
    let Some(km_per_unit) = map.scenery.km_per_unit else { return };
    let km_per_point = km_per_unit * frame.view.height() / frame.size.1;
    let start = left + 40.0;
    let middle = top + SIZE.1 / 2.0;
    let rows = [(middle - 3.5, middle - 7.5), (middle, middle + 15.0)];
    for ((unit, km), (bar, baseline)) in map.page.scales().into_iter().zip(rows) {
        let whole = round_length_within(LONGEST_BAR * km_per_point / km);
        let Some((_, label)) = ticks(0.0, whole, 1.0).pop() else { continue };
        let length = whole * km / km_per_point;
        let look =
            [("class", "scale"), ("fill", "#fff"), ("stroke", "#222"), ("stroke-width", "0.6")];
        drawing.rect((start, bar), (length, 3.5), &look);
        let filled = if bar < middle { start } else { start + length / 2.0 };
        drawing.rect((filled, bar), (length / 2.0, 3.5), &[]);
        drawing.text((start, baseline), TEXT_SIZE, "middle", "0", &[]);
        let end = start + length - TEXT_SIZE * text_width(&label) / 2.0;
        drawing.text((end, baseline), TEXT_SIZE, "start", &format!("{label} {unit}"), &[]);
    }
}

fn draw_north((x, y): Point, bearing: f64, drawing: &mut Drawing) {
    let (sin, cos) = bearing.to_radians().sin_cos();
    let turned = |(right, up): Point| (x + right * cos + up * sin, y + right * sin - up * cos);
    let arrow = [(0.0, 6.0), (5.0, -16.0), (0.0, -11.0), (-5.0, -16.0)];
    drawing.path([arrow.map(turned)], &[("class", "north")]);
    let (across, down) = turned((0.0, 13.0));
    drawing.text((across, down + 3.6), TEXT_SIZE, "middle", "N", &[]);
}
