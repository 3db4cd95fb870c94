//! Polygons in unwrapped degrees, cut where RFC 7946 has them cut.

use geo::{BooleanOps, BoundingRect, Coord, MapCoordsInPlace, MultiPolygon, Rect};

/// The same polygons, with every longitude from -180 to 180.
pub fn cut_at_date_line(area: MultiPolygon) -> MultiPolygon {
    let mut all = Vec::new();
    for (mut part, shift) in by_turn(area) {
        part.map_coords_in_place(|at| Coord { x: at.x - shift, y: at.y });
        all.extend(part);
    }
    MultiPolygon(all)
}

/// The area cut at the date line, each part with the whole turns that it is off by, in degrees.
pub(crate) fn by_turn(area: MultiPolygon) -> Vec<(MultiPolygon, f64)> {
    let Some(span) = area.bounding_rect() else { return Vec::new() };
    let turn_of = |lon: f64| (lon / 360.0).round().clamp(-3.0, 3.0) as i32;
    let first = turn_of(span.min().x + 1e-6);
    let last = turn_of(span.max().x - 1e-6);
    if first == last && span.min().y >= -90.0 && span.max().y <= 90.0 {
        return vec![(area, 360.0 * f64::from(first))];
    }
    let mut parts = Vec::new();
    for turn in first..=last.max(first) {
        let shift = 360.0 * f64::from(turn);
        // No larger than it must be, since the overlay's precision falls with its extent.
        let low = ((shift - 180.0).max(span.min().x - 1.0), (span.min().y - 1.0).max(-90.0));
        let high = ((shift + 180.0).min(span.max().x + 1.0), (span.max().y + 1.0).min(90.0));
        parts.push((area.intersection(&Rect::new(low, high).to_polygon()), shift));
    }
    parts
}
