//! Where the map lies on the picture, and the ticks around it.

use geo::{Coord, Intersects, LineString, Rect};

use super::picture::MapPicture;
use crate::svg::{Drawing, Point, Style, text_width, ticks};

/// The margin of texts.
pub(super) const SIDE: f64 = 16.0;
const LARGEST: Point = (620.0, 680.0);
const NARROWEST_PICTURE: f64 = 520.0;

pub(crate) struct Frame {
    /// The width of the whole picture.
    pub(super) width: f64,
    pub(super) corner: Point,
    pub(super) size: Point,
    /// The extent with a margin.
    pub(crate) view: Rect,
}

impl Frame {
    /// Degrees are drawn equirectangular, true to scale along the middle parallel.
    pub(crate) fn of(map: &MapPicture) -> Self {
        let squeeze = if map.geographic {
            map.extent.center().y.clamp(-85.0, 85.0).to_radians().cos()
        } else {
            1.0
        };
        let (width, height) = (map.extent.width() * squeeze, map.extent.height());
        let margin = 0.02 * width.max(height);
        let out = Coord { x: margin / squeeze, y: margin };
        let scale = (LARGEST.0 / (width + 2.0 * margin)).min(LARGEST.1 / (height + 2.0 * margin));
        let size = ((width + 2.0 * margin) * scale, (height + 2.0 * margin) * scale);
        let tick_room = if map.geographic { 58.0 } else { 76.0 };
        let whole = (tick_room + size.0 + 26.0).max(NARROWEST_PICTURE);
        let corner = (
            tick_room + (whole - tick_room - 26.0 - size.0) / 2.0,
            44.0 + 16.0 * map.subtitles.len() as f64,
        );
        Self {
            width: whole,
            corner,
            size,
            view: Rect::new(map.extent.min() - out, map.extent.max() + out),
        }
    }

    pub(super) fn place(&self, at: Coord) -> Point {
        let (across, down) = (
            (at.x - self.view.min().x) / self.view.width(),
            (self.view.max().y - at.y) / self.view.height(),
        );
        (self.corner.0 + across * self.size.0, self.corner.1 + down * self.size.1)
    }

    pub(super) fn shows(&self, at: Coord) -> bool {
        self.view.intersects(&at)
    }

    /// A line on the picture, without vertices too close together to see.
    pub(super) fn trace(&self, line: &LineString) -> Vec<Point> {
        let mut points: Vec<Point> = line.coords().map(|&at| self.place(at)).collect();
        let last = points.last().copied();
        points.dedup_by(|next, kept| (next.0 - kept.0).abs() + (next.1 - kept.1).abs() < 0.8);
        points.extend(last.filter(|last| points.last() != Some(last)));
        points
    }

    pub(super) fn draw_graticule(&self, map: &MapPicture, drawing: &mut Drawing) {
        const GRID: Style = &[("stroke", "#e4e4e4"), ("stroke-width", "0.6")];
        let ((left, top), (min, max)) = (self.corner, (self.view.min(), self.view.max()));
        let (right, bottom) = (left + self.size.0, top + self.size.1);
        let label = |value: f64, text: String, [negative, positive]: [&str; 2]| {
            if !map.geographic {
                return text;
            }
            let value = if value.abs() > 180.0 { value - 360f64.copysign(value) } else { value };
            let side = if value == 0.0 || value.abs() == 180.0 {
                ""
            } else if value < 0.0 {
                negative
            } else {
                positive
            };
            format!(
                "{:.*}°{side}",
                text.split_once('.').map_or(0, |(_, decimals)| decimals.len()),
                value.abs()
            )
        };
        let room = 11.0 * text_width(&format!("{:.0}", max.x)) + 55.0;
        for (x, text) in ticks(min.x, max.x, self.size.0 / room) {
            let across = self.place(Coord { x, y: min.y }).0;
            drawing.line(&[(across, top), (across, bottom + 4.0)], GRID);
            drawing.text(
                (across, bottom + 16.0),
                11.0,
                "middle",
                &label(x, text, ["W", "E"]),
                &[("fill", "#555")],
            );
        }
        for (y, text) in ticks(min.y, max.y, self.size.1 / 90.0) {
            let down = self.place(Coord { x: min.x, y }).1;
            drawing.line(&[(left - 4.0, down), (right, down)], GRID);
            drawing.text(
                (left - 7.0, down + 4.0),
                11.0,
                "end",
                &label(y, text, ["S", "N"]),
                &[("fill", "#555")],
            );
        }
    }
}
