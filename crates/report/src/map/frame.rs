//! Where the map lies on the page, and its graticule.

use geo::{Coord, Intersects, LineString, Polygon, Rect};
use skewmap_geometry::rings;

use super::picture::MapPicture;
use crate::svg::{Drawing, Point, Style};
use crate::typesetting::text_width;

/// The page's margin.
pub(super) const SIDE: f64 = 36.0;
pub(super) const TICK_SIZE: f64 = 10.0;
/// Between the frame and the legend.
pub(super) const UNDER: f64 = 32.0;

/// A map's place on the page.
#[derive(Debug, Clone, Copy)]
pub struct Frame {
    pub(crate) corner: Point,
    pub(crate) size: Point,
    /// What it shows: the extent, widened to fill the frame.
    pub view: Rect,
}

/// Without vertices too close together to see.
pub(super) fn thinned(mut points: Vec<Point>) -> Vec<Point> {
    let last = points.last().copied();
    points.dedup_by(|next, kept| (next.0 - kept.0).abs() + (next.1 - kept.1).abs() < 0.8);
    points.extend(last.filter(|last| points.last() != Some(last)));
    points
}

impl Frame {
    pub(super) fn place(&self, at: Coord) -> Point {
        let across = (at.x - self.view.min().x) / self.view.width();
        let down = (self.view.max().y - at.y) / self.view.height();
        (self.corner.0 + across * self.size.0, self.corner.1 + down * self.size.1)
    }

    /// The grid's coordinates of a point of the page.
    pub(super) fn ground_at(&self, (x, y): Point) -> Coord {
        Coord {
            x: self.view.min().x + (x - self.corner.0) / self.size.0 * self.view.width(),
            y: self.view.max().y - (y - self.corner.1) / self.size.1 * self.view.height(),
        }
    }

    pub(super) fn shows(&self, at: Coord) -> bool {
        self.view.intersects(&at)
    }

    pub(super) fn trace(&self, line: &LineString) -> Vec<Point> {
        thinned(line.coords().map(|&at| self.place(at)).collect())
    }

    pub(super) fn rings(&self, polygons: &[Polygon]) -> Vec<Vec<Point>> {
        rings(polygons).map(|ring| self.trace(ring)).collect()
    }

    /// Labels each line of the graticule where it crosses the bottom or the left edge.
    pub(super) fn draw_ticks(&self, map: &MapPicture, drawing: &mut Drawing) {
        const TICK: Style = &[("stroke", "#444"), ("stroke-width", "0.7")];
        const GREY: Style = &[("fill", "#444")];
        let (left, top) = self.corner;
        let right = left + self.size.0;
        let bottom = top + self.size.1;
        let mut spans: Vec<(f64, f64)> = Vec::new();
        let mut heights: Vec<f64> = Vec::new();
        for line in &map.scenery.graticule {
            for pair in self.trace(&line.line).windows(2) {
                let a = pair[0];
                let b = pair[1];
                if line.is_meridian && (a.1 < bottom) != (b.1 < bottom) {
                    let x = a.0 + (b.0 - a.0) * (bottom - a.1) / (b.1 - a.1);
                    let half = TICK_SIZE * text_width(&line.label) / 2.0 + 3.0;
                    let is_clear = spans.iter().all(|(other, own)| (other - x).abs() > half + own);
                    if (left..right).contains(&x) {
                        drawing.line(&[(x, bottom), (x, bottom + 4.0)], TICK);
                    }
                    if (left..right.min(right + 24.0 - half)).contains(&x) && is_clear {
                        drawing.text((x, bottom + 15.0), TICK_SIZE, "middle", &line.label, GREY);
                        spans.push((x, half));
                    }
                } else if !line.is_meridian && (a.0 < left) != (b.0 < left) {
                    let y = a.1 + (b.1 - a.1) * (left - a.0) / (b.0 - a.0);
                    let is_clear = heights.iter().all(|other| (other - y).abs() > 1.3 * TICK_SIZE);
                    if (top..bottom).contains(&y) && is_clear {
                        heights.push(y);
                        drawing.line(&[(left - 4.0, y), (left, y)], TICK);
                        drawing.text((left - 6.0, y + 3.5), TICK_SIZE, "end", &line.label, GREY);
                    }
                }
            }
        }
    }
}
