//! Shares the page among the heading, the maps and the legend.

use geo::{Coord, Rect};

use super::frame::{Frame, SIDE, TICK_SIZE, UNDER};
use super::page_setup::UNITS_PER_MM;
use super::picture::MapPicture;
use super::{heading, legend};
use crate::svg::{Drawing, Point};
use crate::typesetting::text_width;

/// A page whose short side is beyond these is laid out at that size, and then scaled.
const SHORT_SIDE_MM: (f64, f64) = (130.0, 297.0);
/// Text shrinks until the maps have this share of the page's height.
const LEAST_MAP_SHARE: f64 = 0.5;
/// Above each of two maps, for its heading.
const HEADING_ROOM: f64 = 20.0;

/// The length on the page of a unit of x over that of a unit of y.
pub fn squeeze_of(extent: Rect, is_geographic: bool) -> f64 {
    if is_geographic { extent.center().y.clamp(-85.0, 85.0).to_radians().cos() } else { 1.0 }
}

pub(super) struct Layout {
    /// Of the page as it is drawn.
    pub(super) size: Point,
    /// What that is multiplied by on paper.
    pub(super) scale: f64,
    /// One for each panel.
    pub(super) frames: Vec<Frame>,
    pub(super) legend_top: f64,
}

impl Layout {
    pub(super) fn of(map: &MapPicture) -> Self {
        let paper = map.page.size();
        let short = paper.0.min(paper.1) / UNITS_PER_MM;
        let mut scale = short / short.clamp(SHORT_SIDE_MM.0, SHORT_SIDE_MM.1);
        loop {
            let size = (paper.0 / scale, paper.1 / scale);
            let top = heading::draw(map, size.0, &mut Drawing::default());
            let legend = legend::draw(map, None, 0.0, size.0, &mut Drawing::default());
            let height = size.1 - top - UNDER - legend - 0.7 * SIDE;
            if height >= LEAST_MAP_SHARE * size.1 {
                let frames = frames(map, top, (size.0 - 2.0 * SIDE, height));
                let bottom =
                    frames.iter().map(|each| each.corner.1 + each.size.1).fold(top, f64::max);
                return Self { size, scale, frames, legend_top: bottom + UNDER };
            }
            scale *= 0.95;
        }
    }
}

/// Two maps stand side by side or one above the other, whichever shows them larger. Degrees are drawn
/// equirectangular, true to scale along the middle parallel.
fn frames(map: &MapPicture, top: f64, (width, height): Point) -> Vec<Frame> {
    let squeeze = squeeze_of(map.extent, map.geographic);
    let parallels = map.scenery.graticule.iter().filter(|line| !line.is_meridian);
    let tick_room =
        parallels.map(|line| TICK_SIZE * text_width(&line.label) + 6.0).fold(0.0, f64::max);
    let per_point = |size: Point| {
        1.03 * (map.extent.width() * squeeze / size.0).max(map.extent.height() / size.1)
    };

    let count = map.panels.len().max(1) as f64;
    let above = if count > 1.0 { HEADING_ROOM } else { 0.0 };
    let gaps = (16.0, UNDER - 6.0);
    let side_by_side = ((width + gaps.0) / count - gaps.0 - tick_room, height - above);
    let stacked = (width - tick_room, (height + gaps.1) / count - gaps.1 - above);
    let is_stacked = per_point(stacked) < per_point(side_by_side);
    let room = if is_stacked { stacked } else { side_by_side };

    let unit = per_point(room);
    let size =
        (room.0.min(map.reach.width() * squeeze / unit), room.1.min(map.reach.height() / unit));
    let half = Coord { x: size.0 / squeeze, y: size.1 } * (unit / 2.0);
    let view = Rect::new(map.extent.center() - half, map.extent.center() + half);
    let mut corner = (SIDE + tick_room + (room.0 - size.0) / 2.0, top + above);
    let mut frames = Vec::new();
    for _ in 0..map.panels.len().max(1) {
        frames.push(Frame { corner, size, view });
        if is_stacked {
            corner.1 += size.1 + gaps.1 + above;
        } else {
            corner.0 += room.0 + gaps.0 + tick_room;
        }
    }
    frames
}
