//! Shares the page among the heading, the map and the legend.

use geo::{Coord, Rect};

use super::frame::{Frame, SIDE, TICK_SIZE, UNDER};
use super::picture::MapPicture;
use super::{heading, legend};
use crate::svg::{Drawing, text_width};

/// The length on the page of a unit of x over that of a unit of y.
pub fn squeeze_of(extent: Rect, is_geographic: bool) -> f64 {
    if is_geographic { extent.center().y.clamp(-85.0, 85.0).to_radians().cos() } else { 1.0 }
}

impl Frame {
    /// Degrees are drawn equirectangular, true to scale along the middle parallel.
    pub(crate) fn of(map: &MapPicture) -> Self {
        let middle = map.extent.center();
        let squeeze = squeeze_of(map.extent, map.geographic);
        let parallels = map.scenery.graticule.iter().filter(|line| !line.is_meridian);
        let tick_room =
            parallels.map(|line| TICK_SIZE * text_width(&line.label) + 6.0).fold(0.0, f64::max);
        let (page_width, page_height) = map.page.size();
        let corner = (SIDE + tick_room, heading::draw(map, &mut Drawing::default()));
        let size = (
            page_width - SIDE - corner.0,
            page_height - corner.1 - UNDER - legend::height(map) - 0.7 * SIDE,
        );
        let per_point =
            1.03 * (map.extent.width() * squeeze / size.0).max(map.extent.height() / size.1);
        let half = Coord { x: size.0 / squeeze, y: size.1 } * (per_point / 2.0);
        Self { corner, size, view: Rect::new(middle - half, middle + half) }
    }
}
