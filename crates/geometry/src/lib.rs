//! Small facts of geometry that several of skewmap's crates need.
//!
//! This crate is a part of `skewmap` and changes with it: programs should depend on `skewmap`.

use std::collections::HashSet;

use geo_types::{Coord, LineString, Polygon};

/// The longitude, shifted by whole turns to lie within half a turn of `near`. One that lies there
/// already keeps every digit.
pub fn longitude_near(longitude: f64, near: f64) -> f64 {
    longitude + turns_between(longitude, near)
}

/// The multiple of 360 degrees that takes a longitude nearest to `near`.
pub fn turns_between(longitude: f64, near: f64) -> f64 {
    360.0 * ((near - longitude) / 360.0).round_ties_even()
}

/// The longitude from -180 to 180. Of a difference of longitudes, this is the shorter way round.
pub fn wrapped_longitude(longitude: f64) -> f64 {
    longitude_near(longitude, 0.0)
}

/// Every ring of the polygons: of each, the holes and then the shell.
pub fn rings<'a>(
    polygons: impl IntoIterator<Item = &'a Polygon>,
) -> impl Iterator<Item = &'a LineString> {
    polygons.into_iter().flat_map(|part| part.interiors().iter().chain([part.exterior()]))
}

/// The lines, with each edge that two of them share left in the first alone. Drawn twice, a dashed
/// border would fill its own gaps.
pub fn without_repeated_edges<'a>(
    lines: impl IntoIterator<Item = &'a LineString>,
) -> Vec<LineString> {
    let key = |at: Coord| (at.x.to_bits(), at.y.to_bits());
    let mut seen = HashSet::new();
    let mut runs = Vec::new();
    for line in lines {
        let mut is_in_run = false;
        for edge in line.lines() {
            let ends = [key(edge.start), key(edge.end)];
            let is_new = seen.insert((ends[0].min(ends[1]), ends[0].max(ends[1])));
            if is_new && !is_in_run {
                runs.push(LineString(vec![edge.start]));
            }
            if let Some(run) = runs.last_mut().filter(|_| is_new) {
                run.0.push(edge.end);
            }
            is_in_run = is_new;
        }
    }
    runs
}

/// The largest of 1, 2 and 5 times a power of ten that a scale bar of `longest` has room for.
pub fn round_length_within(longest: f64) -> f64 {
    let power = 10f64.powf(longest.log10().floor());
    [5.0, 2.0].into_iter().find(|step| step * power <= longest).unwrap_or(1.0) * power
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_squares_share_one_edge() {
        let square = |x: f64| geo_types::Rect::new((x, 0.0), (x + 1.0, 1.0)).to_polygon();
        let runs = without_repeated_edges(rings(&[square(0.0), square(1.0)]));
        assert_eq!(runs.iter().flat_map(LineString::lines).count(), 7);
    }

    #[test]
    fn longitudes_move_by_whole_turns_and_only_if_they_must() {
        assert_eq!(longitude_near(-178.0, 175.0), 182.0);
        assert_eq!(wrapped_longitude(182.0), -178.0);
        assert_eq!(wrapped_longitude(-541.0), 179.0);
        for unchanged in [-180.0, -89.123_456_789, 180.0] {
            assert_eq!(wrapped_longitude(unchanged), unchanged);
        }
    }
}
