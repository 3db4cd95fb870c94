//! Finds a column that holds both coordinates, as GIS programs and web maps write them.

use super::draft::Draft;
use super::vocabulary::{Sense, Senses};
use crate::cells::coordinate::{parse_point, split_pair};
use crate::cells::number::Number;
use crate::error::quoted;
use crate::{Axis, Role, parse_degrees};

pub(super) fn find(draft: &mut Draft) {
    for place in draft.free() {
        if draft.has_place() {
            return;
        }
        if draft.sample.mostly(place, |cell| parse_point(cell).is_some()) {
            draft.give(place, Role::XY);
        } else {
            judge_pairs(draft, place);
        }
    }
}

/// The order must show in the cells, or in the header.
fn judge_pairs(draft: &mut Draft, place: usize) {
    let fits = |first: Axis, second: Axis| {
        let mut cells = draft.sample.cells(place).peekable();
        cells.peek().is_some() && cells.all(|cell| is_pair(cell, first, second))
    };
    let may_be_lat_lon = fits(Axis::Latitude, Axis::Longitude);
    let may_be_lon_lat = fits(Axis::Longitude, Axis::Latitude);
    let says = |word: &String, sense| Senses::of(word).is_some_and(|senses| senses.has(sense));
    let words = &draft.headings[place].words;
    let lat = words.iter().position(|word| says(word, Sense::Lat));
    let lon = words.iter().position(|word| says(word, Sense::Lon));
    let role = match (may_be_lat_lon, may_be_lon_lat, lat.zip(lon)) {
        (true, _, Some((lat, lon))) if lat < lon => Role::LatLon,
        (_, true, Some((lat, lon))) if lon < lat => Role::LonLat,
        (true, false, None) => Role::LatLon,
        (false, true, None) => Role::LonLat,
        (false, false, _) => return,
        _ => {
            draft.warnings.push(format!(
                "{} may be the places, in either order; give it the role lat_lon or lon_lat in a \
                 layout, which `skewmap inspect --write-layout FILE` writes",
                quoted(draft.header_of(place))
            ));
            return;
        }
    };
    draft.give(place, role);
}

/// Whole numbers are too often codes or dates.
fn is_pair(cell: &str, first: Axis, second: Axis) -> bool {
    let is_degrees = |half: &str, axis: Axis| {
        half.contains(['.', ',', '°']) && parse_degrees(half, axis).is_ok()
    };
    Number::parse(cell).is_none()
        && split_pair(cell).is_some_and(|(a, b)| is_degrees(a, first) && is_degrees(b, second))
}
