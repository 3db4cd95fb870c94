//! Draws the small map that shows where the large one lies.

use geo::{BoundingRect, Coord, LineString};
use skewmap_geometry::rings;

use super::frame::thinned;
use super::pens::MapStyle;
use super::scenery::{Locator, Scenery};
use crate::Svg;
use crate::palette::hex;
use crate::svg::{Drawing, Point};

pub(super) const SIZE: Point = (140.0, 100.0);
/// A smaller outline would be missed, and is ringed instead.
const LEAST_OUTLINE: f64 = 5.0;

impl Locator {
    /// Its width over its height, on the ground.
    pub const ASPECT: f64 = SIZE.0 / SIZE.1;

    pub(super) fn draw(&self, corner: Point, drawing: &mut Drawing) {
        let window = self.window;
        let place = |at: &Coord| {
            let across = (at.x - window.min().x) / window.width();
            let down = (window.max().y - at.y) / window.height();
            (corner.0 + SIZE.0 * across.clamp(0.0, 1.0), corner.1 + SIZE.1 * down.clamp(0.0, 1.0))
        };
        let trace = |line: &LineString| thinned(line.coords().map(place).collect());
        drawing.path(
            rings(&self.water).map(trace),
            &[("fill", &hex(Scenery::water_colour(self.style))), ("fill-rule", "evenodd")],
        );
        let border = [("fill", "none"), ("stroke", "#999"), ("stroke-width", "0.4")];
        drawing.path(self.borders.iter().map(trace), &border);
        let ink = if self.style == MapStyle::Lines { "#000" } else { "#c8201a" };
        let mark = [("class", "here"), ("fill", "none"), ("stroke", ink), ("stroke-width", "1.4")];
        if let Some(span) = self.outline.bounding_rect() {
            let (west, south) = place(&span.min());
            let (east, north) = place(&span.max());
            if (east - west).max(south - north) >= LEAST_OUTLINE {
                drawing.path([trace(&self.outline)], &mark);
            } else {
                drawing.circle(place(&span.center()), 4.5, &mark);
                drawing.circle(place(&span.center()), 1.2, &[("fill", ink)]);
            }
        }
        drawing.rect(
            corner,
            SIZE,
            &[("fill", "none"), ("stroke", "#444"), ("stroke-width", "0.7")],
        );
    }

    /// As a picture of its own.
    pub fn to_svg(&self) -> Svg {
        let mut drawing = Drawing::default();
        self.draw((1.0, 1.0), &mut drawing);
        drawing.finish((SIZE.0 + 2.0, SIZE.1 + 2.0), "Where the map lies")
    }
}
