//! Small facts of geometry that several of skewmap's crates need.
//!
//! This crate is a part of `skewmap` and changes with it: programs should depend on `skewmap`.

use geo_types::{LineString, Polygon};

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

/// The largest of 1, 2 and 5 times a power of ten that a scale bar of `longest` has room for.
pub fn round_length_within(longest: f64) -> f64 {
    let power = 10f64.powf(longest.log10().floor());
    [5.0, 2.0].into_iter().find(|step| step * power <= longest).unwrap_or(1.0) * power
}

#[cfg(test)]
mod tests {
    use super::*;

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
