//! Numbers as people type them.

use crate::Decimal;

/// Units that may follow a number, in groups that mean the same.
const UNITS: [&[&str]; 9] = [
    &["km2", "km^2", "sqkm"],
    &["mi2", "mi^2", "sqmi"],
    &["m3/s", "m^3/s", "cms", "cumecs"],
    &["cfs", "ft3/s", "ft^3/s"],
    &["years", "year", "yrs", "yr"],
    &["m"],
    &["ft"],
    &["km"],
    &["mm"],
];

const POWERS_OF_TEN: [f64; 15] =
    [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

/// What a cell holds, before the file's decimal mark is known.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Number {
    with_point: Option<f64>,
    with_comma: Option<f64>,
    pub(crate) unit: Option<&'static str>,
    /// Whether it has a footnote's mark, or the e of an estimate.
    pub(crate) is_marked: bool,
}

impl Number {
    #[inline]
    pub(crate) fn parse(cell: &str) -> Option<Self> {
        Self::plain_decimal(cell).or_else(|| Self::with_any_mark(cell))
    }

    /// The quick way for a cell like 120 or -12.3456.
    fn plain_decimal(cell: &str) -> Option<Self> {
        let unsigned = cell.strip_prefix('-').unwrap_or(cell).as_bytes();
        let mut digits = 0u64;
        let mut point = None;
        for (place, &byte) in unsigned.iter().enumerate().take(18) {
            match byte {
                b'0'..=b'9' => digits = 10 * digits + u64::from(byte - b'0'),
                b'.' if point.is_none() && place > 0 => point = Some(place),
                _ => return None,
            }
        }
        let decimals = point.map_or(0, |point| unsigned.len() - point - 1);
        let value = match unsigned.len() {
            0 => return None,
            // So few digits and their power of ten are exact, and one division rounds as a parse does.
            1..=15 if unsigned.len() < cell.len() => -(digits as f64) / POWERS_OF_TEN[decimals],
            1..=15 => digits as f64 / POWERS_OF_TEN[decimals],
            _ if point.is_some()
                && unsigned[unsigned.len().min(18)..].iter().all(u8::is_ascii_digit) =>
            {
                cell.parse().ok()?
            }
            _ => return None,
        } + 0.0;
        let with_comma = match point {
            None => Some(value),
            // The point might group thousands.
            Some(..=3) if decimals == 3 && unsigned[0] != b'0' => Some((1000.0 * value).round()),
            Some(_) => None,
        };
        Some(Self { with_point: Some(value), with_comma, unit: None, is_marked: false })
    }

    fn with_any_mark(cell: &str) -> Option<Self> {
        // The last character of "973 km²" is no mark.
        if let Some(number) = Self::as_typed(cell).filter(|number| number.unit.is_some()) {
            return Some(number);
        }
        let unmarked = without_mark(cell);
        let is_power = unmarked.trim_start_matches('-') == "10" && cell.contains(is_raised);
        if is_power || unmarked.contains(is_raised) {
            return None;
        }
        Some(Self { is_marked: unmarked.len() < cell.len(), ..Self::as_typed(unmarked)? })
    }

    fn as_typed(cell: &str) -> Option<Self> {
        let cell = super::plain(cell);
        let (digits, unit) = split_unit(&cell);
        let bracketed = digits.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        let (sign, digits) = match bracketed
            .or_else(|| digits.strip_prefix('-'))
            .or_else(|| digits.strip_suffix('-'))
        {
            Some(digits) => (-1.0, digits.trim()),
            None => (1.0, digits.strip_prefix('+').unwrap_or(digits)),
        };
        let [with_point, with_comma] = [('.', ','), (',', '.')]
            .map(|marks| unsigned(digits, marks).map(|value| sign * value + 0.0));
        with_point.or(with_comma).map(|_| Self { with_point, with_comma, unit, is_marked: false })
    }

    /// The decimal mark that this cell proves.
    pub(crate) fn evidence(self) -> Option<Decimal> {
        match (self.with_point, self.with_comma) {
            (Some(_), None) => Some(Decimal::Point),
            (None, Some(_)) => Some(Decimal::Comma),
            _ => None,
        }
    }

    /// Its value, if that does not depend on the decimal mark.
    pub(crate) fn certain(self) -> Option<f64> {
        match (self.with_point, self.with_comma) {
            (Some(a), Some(b)) if a != b => None,
            (a, b) => a.or(b),
        }
    }

    pub(crate) fn with(self, decimal: Decimal) -> Option<f64> {
        match decimal {
            Decimal::Point => self.with_point,
            Decimal::Comma => self.with_comma,
        }
    }
}

/// The numbers that stand for "no value".
pub(crate) fn is_marker(value: f64) -> bool {
    [-999.0, -9999.0, -99999.0, -999999.0, -999.9, -999.99, -9999.9].contains(&value)
}

/// Raised or lowered digits and letters, which Unicode's plain forms would join to the number.
pub(crate) fn is_raised(c: char) -> bool {
    matches!(c, '¹' | '²' | '³' | 'ª' | '\u{2070}'..='\u{209f}' | '\u{1d2c}'..='\u{1dbf}' | '①'..='⒛')
}

/// `1711²`, `1711*`, `1711e`, `e1711`, `~1711`, `1711a` and `1711 [2]` are all 1711.
fn without_mark(cell: &str) -> &str {
    let cell = cell.trim_matches(|c| is_raised(c) || matches!(c, '*' | '†' | '‡' | ' '));
    let cell = cell.trim_start_matches(['~', '≈']);
    let is_mark = |mark: &str| {
        (1..=2).contains(&mark.len()) && mark.bytes().all(|byte| byte.is_ascii_alphanumeric())
    };
    if let Some((number, mark)) =
        cell.strip_suffix([')', ']']).and_then(|rest| rest.rsplit_once(['(', '[']))
        && !number.is_empty()
        && is_mark(mark)
    {
        return number.trim();
    }
    // Later letters may be units, or stand for thousands.
    let after = cell.strip_suffix(['a', 'b', 'c', 'e', 'E']);
    let before = ["(e)", "(E)", "e", "E"].iter().find_map(|mark| cell.strip_prefix(mark));
    after.or(before).unwrap_or(cell).trim()
}

fn split_unit(cell: &str) -> (&str, Option<&'static str>) {
    let Some(start) = cell.find(|c: char| c.is_alphabetic() && !matches!(c, 'e' | 'E')) else {
        return (cell, None);
    };
    let written = cell[start..].to_lowercase().replace([' ', '.'], "");
    let unit = UNITS.iter().find(|spellings| spellings.contains(&written.as_str()));
    unit.map_or((cell, None), |spellings| (cell[..start].trim_end(), Some(spellings[0])))
}

fn unsigned(digits: &str, (decimal, thousands): (char, char)) -> Option<f64> {
    if !digits.starts_with(|c: char| c.is_ascii_digit() || c == decimal) {
        return None;
    }
    let is_separator = |c: char| c == thousands || matches!(c, ' ' | '\'' | '’');
    let (whole, fraction) = digits.split_once(decimal).unwrap_or((digits, ""));
    let value: f64 = if whole.contains(is_separator) {
        let mut groups = whole.split(is_separator);
        let leads = groups
            .next()
            .is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'));
        if !leads
            || !groups
                .all(|group| group.len() == 3 && group.bytes().all(|digit| digit.is_ascii_digit()))
        {
            return None;
        }
        format!("{}.{fraction}", whole.replace(is_separator, "")).parse().ok()?
    } else if decimal == ',' && whole.len() < digits.len() {
        format!("{whole}.{fraction}").parse().ok()?
    } else {
        digits.parse().ok()?
    };
    // Nothing measured is this large, and its square would overflow a raster.
    (value < 1e18).then_some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_what_people_type() {
        for (cell, expected) in [
            ("-0,31", -0.31),
            ("−0.31", -0.31),
            ("(0.31)", -0.31),
            ("0.31-", -0.31),
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("1 234,5", 1234.5),
            ("1'234", 1234.0),
            ("1,234,567", 1234567.0),
            ("2.5E+03", 2500.0),
            ("2,5e3", 2500.0),
            ("１２", 12.0),
            ("973 km²", 973.0),
            (".5", 0.5),
            ("0.125", 0.125),
            ("1711²", 1711.0),
            ("ᵃ1711", 1711.0),
            ("17.5 **", 17.5),
            ("1738e", 1738.0),
        ] {
            assert_eq!(Number::parse(cell).and_then(Number::certain), Some(expected), "{cell}");
        }
    }

    proptest::proptest! {
        #![proptest_config(proptest::test_runner::Config {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..Default::default()
        })]
        #[test]
        fn the_quick_way_agrees_with_the_full_one(cell in "-?[0-9]{0,6}([0-9]{13})?[.,]?[0-9]{0,5}([0-9]{12})?") {
            assert_eq!(Number::parse(&cell), Number::as_typed(&cell));
        }
    }

    #[test]
    fn refuses_the_rest() {
        for cell in [
            "inf", "about 3", "3 or 4", "1,23,4", "--3", "1e999", "1.2.3", "12 34", "3%", "-",
            "10³", "1²3", "3k",
        ] {
            assert_eq!(Number::parse(cell), None, "{cell}");
        }
        assert_eq!(Number::parse("1,234").unwrap().certain(), None);
    }
}
