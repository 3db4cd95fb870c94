//! The title and the lines under it.

use super::frame::SIDE;
use super::picture::MapPicture;
use crate::svg::Drawing;
use crate::typesetting::wrapped;

/// Returns where the map may start.
pub(super) fn draw(map: &MapPicture, page_width: f64, drawing: &mut Drawing) -> f64 {
    let width = page_width - 2.0 * SIDE;
    let mut baseline = 0.7 * SIDE;
    for line in wrapped(&map.title, width / 19.0, 4) {
        baseline += 23.0;
        drawing.text((SIDE, baseline), 19.0, "start", &line, &[]);
    }
    baseline += 3.0;
    for line in map.subtitles.iter().flat_map(|text| wrapped(text, width / 11.5, 4)) {
        baseline += 15.5;
        drawing.text((SIDE, baseline), 11.5, "start", &line, &[("fill", "#555")]);
    }
    baseline + 12.0
}
