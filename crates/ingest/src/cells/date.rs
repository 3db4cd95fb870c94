//! Dates and times of day.

use chrono::{Datelike, NaiveDate};

use super::{key, unaccented};
use crate::DateOrder;

/// Each month in English, Spanish, Portuguese, French, German and Italian, without accents.
const MONTHS: [&str; 12] = [
    "january enero janeiro janvier januar janner gennaio",
    "february febrero fevereiro fevrier februar febbraio",
    "march marzo marco mars marz maerz mrz",
    "april abril avril aprile",
    "may mayo maio mai maggio",
    "june junio junho juin juni giugno",
    "july julio julho juillet juli luglio",
    "august agosto aout",
    "september septiembre setiembre setembro septembre settembre",
    "october octubre outubro octobre oktober ottobre",
    "november noviembre novembro novembre",
    "december diciembre dezembro decembre dezember dicembre",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// From its name, which may be cut to three letters or more.
pub(crate) fn month_named(word: &str) -> Option<u32> {
    let word = unaccented(word.trim_end_matches('.')).to_lowercase();
    let is_meant = |names: &&str| names.split(' ').any(|name| name.starts_with(&word));
    let first = MONTHS.iter().position(is_meant).filter(|_| word.len() >= 3)?;
    (MONTHS.iter().rposition(is_meant) == Some(first)).then_some(first as u32 + 1)
}

/// From a number or a name; zero for an unknown month.
pub(crate) fn month_number(cell: &str) -> Option<u32> {
    small_number(cell, 12).or_else(|| month_named(cell))
}

/// A whole number up to `most`, which a spreadsheet may have written as `7.0`.
pub(crate) fn small_number(cell: &str, most: u32) -> Option<u32> {
    cell.strip_suffix(".0").unwrap_or(cell).parse().ok().filter(|&number| number <= most)
}

/// The year that 1970-1971 or 1970/71 ends in.
pub(crate) fn end_of_split_year(text: &str) -> Option<i32> {
    let (first, second) = text.split_once(['-', '/', '–'])?;
    let first = first.trim().parse::<u16>().ok().filter(|year| (1000..2200).contains(year))?;
    let digits = second.trim();
    let next = (first + 1).to_string();
    (digits.len() >= 2 && next.ends_with(digits)).then_some(i32::from(first) + 1)
}

/// What a header such as 1987, WY1987, 1986/87 or 1987-04-30 stands for.
pub(crate) fn time_in_header(header: &str) -> Option<(i32, Day)> {
    if !header.contains(|c: char| c.is_ascii_digit()) || header.len() > 40 {
        return None;
    }
    if let Some(year) = end_of_split_year(header) {
        return Some((year, Day::default()));
    }
    if let Some(date) =
        Date::parse(header).ok().filter(|date| header.len() >= 10 && !date.has_two_readings())
    {
        return date.year_and_day(None, 1).ok();
    }
    let key = key(header.strip_suffix(".0").unwrap_or(header));
    let digits = ["wy", "x", "y", "q", "peak"]
        .iter()
        .find_map(|prefix| key.strip_prefix(prefix))
        .unwrap_or(&key);
    let year =
        digits.parse().ok().filter(|year| digits.len() == 4 && (1600..=2200).contains(year))?;
    (!header.contains([',', '.']) || header.ends_with(".0")).then_some((year, Day::default()))
}

/// A year, or a date that ends in one, with two digits made into a year from `earliest` on.
pub(crate) fn with_century(cell: &str, earliest: i32) -> Option<String> {
    let day = match cell.split_once(':') {
        Some((with_hour, _)) => with_hour.rsplit_once(' ')?.0,
        None => cell,
    };
    let start = day.trim_end_matches(|c: char| c.is_ascii_digit());
    let digits = &day[start.len()..];
    let short: i32 = digits.parse().ok().filter(|_| digits.len() == 2)?;
    Some(format!("{start}{}", earliest + (short - earliest).rem_euclid(100)))
}

/// Tells one time of day in a cell from another; zero at midnight, or where there is none.
pub(crate) fn time_of_day(cell: &str) -> u32 {
    let Some(colon) = cell.bytes().position(|byte| byte == b':') else { return 0 };
    let clock = &cell.as_bytes()[colon.saturating_sub(2)..];
    let digits = clock.iter().take(8).filter(|byte| byte.is_ascii_digit());
    let time = digits.fold(0, |time, digit| 10 * time + u32::from(digit - b'0'));
    2 * time + u32::from(cell.ends_with("PM") || cell.ends_with("pm"))
}

/// A month and a day of it; either is zero if it is not known.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Day {
    pub(crate) month: u32,
    pub(crate) day: u32,
}

impl Day {
    /// From its number in `year`.
    pub(crate) fn numbered(cell: &str, year: i32) -> Option<Self> {
        let date = NaiveDate::from_yo_opt(year, small_number(cell, 366)?)?;
        Some(Self { month: date.month(), day: date.day() })
    }

    /// None if `year` has no such day.
    pub(crate) fn within(self, year: i32) -> Option<Self> {
        NaiveDate::from_ymd_opt(year, self.month.max(1), self.day.max(1)).map(|_| self)
    }
}

/// A year, and its day under either order of day and month.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Date {
    year: i32,
    day_first: Option<Day>,
    month_first: Option<Day>,
}

/// A water year is named after the year that it ends in. With no month, the year is taken as it is.
pub(crate) fn water_year(year: i32, month: u32, start: u32) -> i32 {
    year + i32::from(start > 1 && month >= start)
}

const UNREADABLE: &str = "is not a date; write it as 1987-04-30";

impl Date {
    /// Zeros for an unknown month or day, as USGS writes them, are allowed.
    pub(crate) fn parse(cell: &str) -> Result<Self, &'static str> {
        Self::iso(cell).map_or_else(|| Self::as_typed(cell), Ok)
    }

    /// The quick way for a cell like 1987-04-30, with or without a time.
    fn iso(cell: &str) -> Option<Self> {
        let bytes = cell.as_bytes();
        let has_time = bytes.len() > 13 && matches!(bytes[10], b'T' | b' ') && bytes[13] == b':';
        if bytes.len() != 10 && !has_time || bytes[4] != b'-' || bytes[7] != b'-' {
            return None;
        }
        let number = |digits: &[u8]| {
            digits
                .iter()
                .try_fold(0, |sum, &digit| Some(10 * sum + char::from(digit).to_digit(10)?))
        };
        let year = number(&bytes[..4]).filter(|&year| year <= 2200)? as i32;
        let day = Day { month: number(&bytes[5..7])?, day: number(&bytes[8..10])? }.within(year)?;
        Some(Self { year, day_first: Some(day), month_first: Some(day) })
    }

    fn as_typed(cell: &str) -> Result<Self, &'static str> {
        // A raised digit is a footnote's mark.
        let cell = cell.trim_end_matches(|c: char| c.is_numeric() && c < '０' && !c.is_ascii());
        let cell = unaccented(&super::plain(cell)).to_lowercase();
        // The time of day is dropped, with the hour before its colon.
        let day = cell.split_once(':').map_or(&*cell, |(day, _)| {
            day.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('t')
        });
        if day.contains(" or ") {
            return Err(
                "may be a year, or a date that a spreadsheet counts in days; type it as text, as '1936 or '1905-04-19",
            );
        }
        let mut named = None;
        let mut numbers = Vec::new();
        let parts = day.split(|c: char| !c.is_ascii_alphanumeric());
        for part in parts.filter(|part| !["", "de", "of"].contains(part)) {
            let digits = ["st", "nd", "rd", "th", "er"]
                .iter()
                .find_map(|ending| part.strip_suffix(ending))
                .unwrap_or(part);
            if let Ok(number) = digits.parse::<u32>() {
                numbers.push((digits.len(), number));
            } else if let Some(month) = month_named(part).filter(|_| named.is_none()) {
                named = Some(month);
            } else if part.len() < 3 || !WEEKDAYS.iter().any(|weekday| weekday.starts_with(part)) {
                return Err(UNREADABLE);
            }
        }
        let valid = |year: u32, month: u32, day: u32| Day { month, day }.within(year as i32);
        let either = |year, month, day| (year, valid(year, month, day), valid(year, month, day));
        let (year, day_first, month_first) = match (named, &numbers[..]) {
            (Some(month), &[(4, year)]) => either(year, month, 0),
            (Some(month), &[(4, year), (_, day)] | &[(_, day), (4, year)]) => {
                either(year, month, day)
            }
            (None, &[(5, days)] | &[(5, days), _]) => return Ok(Self::from_serial(days)),
            // Serials before May 1927 have four digits too; none of those beyond 2200 is a year.
            (None, &[(4, days)]) if days > 2200 => return Ok(Self::from_serial(days)),
            (None, &[(4, year)]) => either(year, 0, 0),
            (None, &[(8, packed)]) => either(packed / 10000, packed / 100 % 100, packed % 100),
            (None, &[(4, year), (_, month)] | &[(_, month), (4, year)]) => either(year, month, 0),
            (None, &[(4, year), (_, month), (_, day)]) => either(year, month, day),
            (None, &[(_, a), (_, b), (4, year)]) => (year, valid(year, b, a), valid(year, a, b)),
            (_, [_, ..]) if numbers.iter().all(|&(digits, _)| digits <= 2) => {
                return Err(
                    "has no century; write the year in full, or give two-digit-years-from in a layout",
                );
            }
            _ => return Err(UNREADABLE),
        };
        let sound = day_first.or(month_first).is_some() && year <= 2200;
        if sound { Ok(Self { year: year as i32, day_first, month_first }) } else { Err(UNREADABLE) }
    }

    /// Days since 30 December 1899, as spreadsheets count them.
    fn from_serial(days: u32) -> Self {
        let date = calamine::ExcelDateTime::new(
            f64::from(days),
            calamine::ExcelDateTimeType::DateTime,
            false,
        );
        let (year, month, day, ..) = date.to_ymd_hms_milli();
        let day = Some(Day { month: month.into(), day: day.into() });
        Self { year: year.into(), day_first: day, month_first: day }
    }

    /// The order that this date proves.
    pub(crate) fn evidence(self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (Some(_), None) => Some(DateOrder::DayFirst),
            (None, Some(_)) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    /// With the day first, and with the month first; zero where that cannot be.
    pub(crate) fn months(self) -> [u32; 2] {
        [self.day_first, self.month_first].map(|day| day.unwrap_or_default().month)
    }

    /// Whether the order of day and month changes it.
    pub(crate) fn has_two_readings(self) -> bool {
        self.day_first != self.month_first
    }

    /// The order of day and month need be known only where it decides the water year, which starts
    /// in the month `start`.
    pub(crate) fn year_and_day(
        self,
        order: Option<DateOrder>,
        start: u32,
    ) -> Result<(i32, Day), &'static str> {
        let year_of = |day: Day| water_year(0, day.month, start);
        let day = match (order, self.day_first, self.month_first) {
            (Some(DateOrder::DayFirst), day, _) | (Some(DateOrder::MonthFirst), _, day) => {
                day.ok_or("has its day and month in the other order; correct it, or --date-order")?
            }
            (None, Some(a), Some(b)) if year_of(a) != year_of(b) => {
                return Err("may have the day or the month first; give --date-order dmy or mdy");
            }
            (None, a, b) => a.or(b).unwrap_or_default(),
        };
        Ok((self.year, day))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn year(cell: &str) -> Result<i32, &'static str> {
        let (year, day) = Date::parse(cell)?.year_and_day(None, 10)?;
        Ok(water_year(year, day.month, 10))
    }

    #[test]
    fn october_starts_the_next_water_year() {
        for cell in [
            "1987-10-31",
            "1987/10/31",
            "10/31/1987",
            "31.10.1987",
            "31 Oct 1987",
            "October 31, 1987",
            "31 de octubre de 1987",
            "31. Okt. 1987",
            "1er août 1988",
            "19871031",
            "32081",
            "1987-10-31T14:30:00Z",
            "10/31/1987 2:30 PM",
            "1988-09-30",
            "1988-00-00",
            "1988-06-00",
            "1988",
            "03/04/1988",
        ] {
            assert_eq!(year(cell), Ok(1988), "{cell}");
        }
    }

    #[test]
    fn doubtful_dates_are_refused() {
        for cell in [
            "03/11/1987",
            "31/10/87",
            "1987-13-01",
            "spring",
            "31-Oct-87",
            "1987-02-29",
            "45 Oct 1990",
            "decade 1980",
        ] {
            assert!(year(cell).is_err(), "{cell}");
        }
    }
}
