//! Decimal and sexagesimal degrees.

/// Which coordinate a value is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Axis {
    /// East is positive. Values from 180 to 360 are taken as west.
    Longitude,
    /// North is positive.
    Latitude,
}

/// Reads `-88.5`, `88,5 W`, `33-39`, `33:39:12`, `N 33° 39' 12"` and the like.
/// A fault is the end of a sentence that starts with the text.
pub fn parse_degrees(cell: &str, axis: Axis) -> Result<f64, &'static str> {
    let degrees = match cell.parse::<f64>() {
        Ok(degrees) if degrees.is_finite() => degrees,
        _ => parse_marked(&super::plain(cell), axis)?,
    };
    match axis {
        Axis::Latitude if degrees.abs() <= 90.0 => Ok(degrees),
        Axis::Longitude if degrees.abs() <= 180.0 => Ok(degrees),
        Axis::Longitude if (180.0..=360.0).contains(&degrees) => {
            Ok(((degrees - 360.0) * 1e10).round() / 1e10)
        }
        Axis::Latitude if degrees.abs() <= 180.0 => Err(
            "is beyond 90 degrees; if longitude and latitude are swapped, name them with --lon-column and --lat-column",
        ),
        _ => Err(
            "is not in degrees; write 33.65 or 33-39-00, or for projected coordinates give --x-column, --y-column and --input-crs",
        ),
    }
}

/// `0882736` as `088 27 36`. None unless it is degrees, minutes and seconds run together.
pub(crate) fn unpacked(cell: &str) -> Option<String> {
    let start = cell.find(|c: char| c.is_ascii_digit())?;
    let end = start + cell[start..].bytes().take_while(u8::is_ascii_digit).count();
    if !(5..=7).contains(&(end - start)) {
        return None;
    }
    let minutes = &cell[end - 4..end - 2];
    let seconds = &cell[end - 2..];
    (minutes < "60" && seconds < "60").then(|| format!("{} {minutes} {seconds}", &cell[..end - 4]))
}

/// The x and y of a point in well-known text, as `POINT (-72.5 44.2)`. Any height is left.
pub(crate) fn parse_point(cell: &str) -> Option<(f64, f64)> {
    let (kind, numbers) = cell.strip_suffix(')')?.split_once('(')?;
    if !["point", "pointz", "pointm", "pointzm"].contains(&super::key(kind).as_str()) {
        return None;
    }
    let mut numbers = numbers.split_whitespace();
    let mut next = || numbers.next()?.parse().ok().filter(|value: &f64| value.is_finite());
    next().zip(next())
}

/// The two halves of `44.2, -72.5`, `(44,2; -72,5)` or `44°12'N 72°30'W`.
pub(crate) fn split_pair(cell: &str) -> Option<(&str, &str)> {
    let inner = cell.trim_start_matches(['(', '[']).trim_end_matches([')', ']']);
    let mark =
        [";", ", ", "/", " ", ","].into_iter().find(|mark| inner.matches(mark).count() == 1)?;
    let (first, second) = inner.split_once(mark)?;
    Some((first.trim(), second.trim()))
}

/// Whether a compass point is west or south; None if it is not one of this axis.
pub(crate) fn parse_compass(cell: &str, axis: Axis) -> Option<bool> {
    match (axis, super::key(cell).as_str()) {
        (Axis::Longitude, "e" | "east") | (Axis::Latitude, "n" | "north") => Some(false),
        (Axis::Longitude, "w" | "west") | (Axis::Latitude, "s" | "south") => Some(true),
        _ => None,
    }
}

fn parse_marked(cell: &str, axis: Axis) -> Result<f64, &'static str> {
    const UNREADABLE: &str = "is not a coordinate; write it as -88.5, 88.5 W or 88-30-00 W";
    // In 33d39m12s the last letter is seconds, not south.
    let cell = if cell.contains('m') { cell.replacen('s', "\"", 1) } else { cell.to_owned() }
        .to_ascii_uppercase();
    let points = ['N', 'S', 'E', 'W'];
    let body =
        cell.strip_prefix(points).or_else(|| cell.strip_suffix(points)).unwrap_or(&cell).trim();
    let hemisphere = cell
        .chars()
        .next()
        .into_iter()
        .chain(cell.chars().last())
        .find(|letter| points.contains(letter));
    if hemisphere.is_some_and(|letter| matches!(letter, 'N' | 'S') != (axis == Axis::Latitude)) {
        return Err(
            "has the other axis's compass letter; if the columns are swapped, name them with --lon-column and --lat-column",
        );
    }
    let minus = body
        .strip_prefix('-')
        .or_else(|| body.strip_suffix('-'))
        .or_else(|| body.strip_prefix('(')?.strip_suffix(')'));
    if minus.is_some() && matches!(hemisphere, Some('N' | 'E')) {
        return Err("has a minus sign and a compass letter that disagree; keep one");
    }
    let parts: Vec<&str> = minus
        .unwrap_or(body)
        .split([' ', '-', ':', '°', '\'', '"', '′', '’', '”', 'D', 'M'])
        .filter(|part| !part.is_empty())
        .collect();
    if !(1..=3).contains(&parts.len()) {
        return Err(UNREADABLE);
    }
    let mut degrees = 0.0;
    for (i, part) in parts.iter().enumerate() {
        let value = part
            .replace(',', ".")
            .parse::<f64>()
            .ok()
            .filter(|value| value.is_finite())
            .ok_or(UNREADABLE)?;
        if i > 0 && value > 60.0 || i + 1 < parts.len() && value.fract() != 0.0 {
            return Err("has minutes or seconds that are out of range; correct them");
        }
        degrees += value / [1.0, 60.0, 3600.0][i];
    }
    Ok(if minus.is_some() || matches!(hemisphere, Some('S' | 'W')) { -degrees } else { degrees })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_every_usual_form() {
        for cell in [
            "-88.5",
            "88,5 W",
            "W88.5°",
            "-88-30",
            "88:30:00w",
            "88° 30′ 0″ W",
            "−88 30",
            "88d30m0sW",
            "88º30'W",
            "271.5",
        ] {
            assert_eq!(parse_degrees(cell, Axis::Longitude), Ok(-88.5), "{cell}");
        }
        assert_eq!(parse_degrees("-0-30", Axis::Latitude), Ok(-0.5));
        assert_eq!(parse_degrees("33d39m0s", Axis::Latitude), Ok(33.65));
    }

    #[test]
    fn refuses_the_rest() {
        for cell in
            ["91", "33-75", "33.5-10", "33 E", "-33 N", "north", "inf", "333900", "1-2-3-4", "N"]
        {
            assert!(parse_degrees(cell, Axis::Latitude).is_err(), "{cell}");
        }
    }
}
