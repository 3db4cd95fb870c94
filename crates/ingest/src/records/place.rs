//! A row's longitude and latitude.

use super::values::{Cell, Line};
use crate::cells::coordinate::{parse_compass, parse_point, split_pair, unpacked};
use crate::cells::number::{Number, is_marker};
use crate::{Axis, Decimal, Error, LonLat, Role, parse_degrees};

impl Line<'_> {
    #[inline]
    pub(super) fn place(self, lon: Role, lat: Role) -> Result<Option<LonLat>, Error> {
        let lon = self.degrees(lon, Axis::Longitude)?;
        let lat = self.degrees(lat, Axis::Latitude)?;
        Ok(lon.zip(lat).map(|(lon, lat)| LonLat { lon, lat }))
    }

    /// The place that a column of latitudes and longitudes together gives.
    pub(super) fn place_in_one_cell(self) -> Result<Option<LonLat>, Error> {
        for role in [Role::LatLon, Role::LonLat] {
            let Some(cell) = self.present(role) else { continue };
            let (lon, lat) = match split_pair(cell.text) {
                Some((lat, lon)) if role == Role::LatLon => (lon, lat),
                Some(in_order) => in_order,
                None => ("", ""),
            };
            return match (parse_degrees(lon, Axis::Longitude), parse_degrees(lat, Axis::Latitude)) {
                (Ok(lon), Ok(lat)) => Ok(Some(LonLat { lon, lat })),
                _ => {
                    let problem = format!("is no {} in degrees; correct it", role.name());
                    Err(self.fault(cell, &problem))
                }
            };
        }
        Ok(None)
    }

    /// From two columns, or from one.
    #[inline]
    pub(super) fn xy(self) -> Result<Option<(f64, f64)>, Error> {
        let Some(cell) = self.present(Role::XY) else {
            return Ok(self.any_number(Role::X)?.zip(self.any_number(Role::Y)?));
        };
        let plain_pair = || {
            let (x, y) = split_pair(cell.text)?;
            Number::parse(x)?.with(Decimal::Point).zip(Number::parse(y)?.with(Decimal::Point))
        };
        match parse_point(cell.text).or_else(plain_pair) {
            Some(xy) => Ok(Some(xy)),
            None if cell.text.ends_with("EMPTY") => Ok(None),
            None => Err(self.fault(cell, "is no point; write it as POINT (x y)")),
        }
    }

    fn degrees(self, role: Role, axis: Axis) -> Result<Option<f64>, Error> {
        let Some(cell) = self.present(role) else { return Ok(None) };
        let column = cell.column().map(|column| &self.table.columns()[column]);
        let parts = match role {
            Role::Lon => &[Role::LonMinutes, Role::LonSeconds][..],
            Role::Lat => &[Role::LatMinutes, Role::LatSeconds],
            _ => &[],
        };
        let mut text = std::borrow::Cow::Borrowed(cell.text);
        if column.is_some_and(|column| column.packed) {
            text = unpacked(cell.text).map_or(text, Into::into);
        }
        for (place, &part) in parts.iter().enumerate() {
            let has_seconds = place == 0 && self.present(parts[1]).is_some();
            if let Some(more) =
                self.present(part).map(|cell| cell.text).or(has_seconds.then_some("0"))
            {
                text = format!("{text} {more}").into();
            }
        }
        let degrees = match parse_degrees(&text, axis) {
            Ok(degrees) => degrees,
            Err(_) if self.is_marker(cell) => return Ok(None),
            Err(problem) => return Err(self.fault(cell, problem)),
        };
        let has_own_side = cell.text.contains(['N', 'E', 'n', 'e']);
        let is_negative = match self.compass(role, axis)? {
            Some(is_negative) => is_negative,
            None => column.is_some_and(|column| column.west_or_south) && !has_own_side,
        };
        Ok(Some(if is_negative { -degrees.abs() } else { degrees }))
    }

    fn is_marker(self, cell: Cell) -> bool {
        let value = Number::parse(cell.text).and_then(|number| number.with(Decimal::Point));
        value.is_some_and(|value| is_marker(value) || self.table.is_missing_number(value))
    }

    /// Whether a column of its own says west or south.
    fn compass(self, role: Role, axis: Axis) -> Result<Option<bool>, Error> {
        let cell = match role {
            Role::Lon => self.present(Role::LonCompass),
            Role::Lat => self.present(Role::LatCompass),
            _ => None,
        };
        let Some(cell) = cell else { return Ok(None) };
        match parse_compass(cell.text, axis) {
            Some(is_negative) => Ok(Some(is_negative)),
            None => Err(self.fault(cell, "is not this axis's compass letter; write N, S, E or W")),
        }
    }
}
