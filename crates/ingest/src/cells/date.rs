//! Dates, as far as a water year needs them.

use chrono::NaiveDate;

use crate::DateOrder;

/// Each month's spellings in English and its neighbours. The first may be cut to three letters or more.
const MONTHS: [&str; 12] = [
    "january januar janvier janv",
    "february februar",
    "march mars marzo",
    "april",
    "may mayo",
    "june juni junio",
    "july juli julio",
    "august",
    "september septembre septiembre",
    "october octobre octubre",
    "november novembre noviembre",
    "december decembre",
];
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// `word` is in lower case.
pub(crate) fn month_named(word: &str) -> Option<u32> {
    let is_meant = |names: &&str| {
        word.len() >= 3 && (names.starts_with(word) || names.split(' ').any(|name| name == word))
    };
    MONTHS.iter().position(is_meant).map(|place| place as u32 + 1)
}

/// A year, and its month under either order of day and month; zero for an unknown month.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Date {
    year: i32,
    day_first: Option<u32>,
    month_first: Option<u32>,
}

/// A water year is named after the year that it ends in. With no month, the year is taken as it is.
pub(crate) fn water_year(year: i32, month: u32, start: u32) -> i32 {
    year + i32::from(start > 1 && month >= start)
}

impl Date {
    /// Zeros for an unknown month or day, as USGS writes them, are allowed.
    pub(crate) fn parse(cell: &str) -> Result<Self, &'static str> {
        const UNREADABLE: &str =
            "is not a date; write it as 1987-04-30, or name a column of years with --year-column";
        let cell = super::plain(cell).to_lowercase();
        // The time of day is dropped, with the hour before its colon.
        let day = cell.split_once(':').map_or(&*cell, |(day, _)| {
            day.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches('t')
        });
        if day.contains(" or ") {
            return Err(
                "may be a year, or a date that a spreadsheet counts in days; type it as text, as '1936 or '1905-04-19",
            );
        }
        let (mut named, mut numbers) = (None, Vec::new());
        for part in day.split(|c: char| !c.is_ascii_alphanumeric()).filter(|part| !part.is_empty())
        {
            let digits = ["st", "nd", "rd", "th"]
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
        let valid = |year: u32, month: u32, day: u32| {
            NaiveDate::from_ymd_opt(year as i32, month.max(1), day.max(1)).map(|_| month)
        };
        let either = |year, month, day| (year, valid(year, month, day), valid(year, month, day));
        let (year, day_first, month_first) = match (named, &numbers[..]) {
            (Some(month), &[(4, year)]) => either(year, month, 0),
            (Some(month), &[(4, year), (_, day)] | &[(_, day), (4, year)]) => {
                either(year, month, day)
            }
            (None, &[(5, days)] | &[(5, days), _]) => return Ok(Self::from_serial(days)),
            // Serials before May 1927 have four digits too; none of those beyond 2200 is a year.
            (None, &[(4, days)]) if days > 2200 => return Ok(Self::from_serial(days)),
            (None, &[(4, year)]) => (year, Some(0), Some(0)),
            (None, &[(8, packed)]) => either(packed / 10000, packed / 100 % 100, packed % 100),
            (None, &[(4, year), (_, month)] | &[(_, month), (4, year)]) => either(year, month, 0),
            (None, &[(4, year), (_, month), (_, day)]) => either(year, month, day),
            (None, &[(_, a), (_, b), (4, year)]) => (year, valid(year, b, a), valid(year, a, b)),
            (_, [_, ..]) if numbers.iter().all(|&(digits, _)| digits <= 2) => {
                return Err("has no century; write the year in full");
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
        let (year, month, ..) = date.to_ymd_hms_milli();
        Self { year: year.into(), day_first: Some(month.into()), month_first: Some(month.into()) }
    }

    /// The order that this date proves.
    pub(crate) fn evidence(self) -> Option<DateOrder> {
        match (self.day_first, self.month_first) {
            (Some(_), None) => Some(DateOrder::DayFirst),
            (None, Some(_)) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    /// The order of day and month need be known only where it decides the water year, which starts
    /// in the month `start`.
    pub(crate) fn year_and_month(
        self,
        order: Option<DateOrder>,
        start: u32,
    ) -> Result<(i32, u32), &'static str> {
        let month = match (order, self.day_first, self.month_first) {
            (Some(DateOrder::DayFirst), month, _) | (Some(DateOrder::MonthFirst), _, month) => {
                month.ok_or(
                    "has its day and month in the other order; correct it, or --date-order",
                )?
            }
            (None, Some(a), Some(b)) if water_year(0, a, start) != water_year(0, b, start) => {
                return Err("may have the day or the month first; give --date-order dmy or mdy");
            }
            (None, a, b) => a.or(b).unwrap_or(0),
        };
        Ok((self.year, month))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn year(cell: &str) -> Result<i32, &'static str> {
        Date::parse(cell)?.year_and_month(None, 10).map(|(year, month)| water_year(year, month, 10))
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
