//! Dates, as far as a water year needs them.

use crate::DateOrder;

const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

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
        let parts: Vec<&str> = day
            .split(|c: char| !c.is_ascii_alphanumeric())
            .filter(|part| !part.is_empty())
            .collect();
        let named = parts
            .iter()
            .find_map(|part| MONTHS.iter().zip(1..).find(|(name, _)| part.starts_with(**name)))
            .map(|(_, month)| month);
        let numbers: Vec<(usize, u32)> =
            parts.iter().filter_map(|part| Some((part.len(), part.parse().ok()?))).collect();
        let valid = |month: u32, day: u32| (month <= 12 && day <= 31).then_some(month);
        let (year, day_first, month_first) = match (named, &numbers[..]) {
            (Some(month), [(4, year), ..] | [.., (4, year)]) => (*year, Some(month), Some(month)),
            (None, _) if numbers.len() < parts.len() => return Err(UNREADABLE),
            (None, &[(5, days)] | &[(5, days), _]) => return Ok(Self::from_serial(days)),
            // Serials before May 1927 have four digits too; none of those beyond 2200 is a year.
            (None, &[(4, days)]) if days > 2200 => return Ok(Self::from_serial(days)),
            (None, &[(4, year)]) => (year, Some(0), Some(0)),
            (None, &[(8, packed)]) => (
                packed / 10000,
                valid(packed / 100 % 100, packed % 100),
                valid(packed / 100 % 100, packed % 100),
            ),
            (None, &[(4, year), (_, month)] | &[(_, month), (4, year)]) => {
                (year, valid(month, 0), valid(month, 0))
            }
            (None, &[(4, year), (_, month), (_, day)]) => {
                (year, valid(month, day), valid(month, day))
            }
            (None, &[(_, a), (_, b), (4, year)]) => (year, valid(b, a), valid(a, b)),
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

    pub(crate) fn water_year(
        self,
        order: Option<DateOrder>,
        start: u32,
    ) -> Result<i32, &'static str> {
        let [day_first, month_first] = [self.day_first, self.month_first]
            .map(|month| Some(water_year(self.year, month?, start)));
        match (order, day_first, month_first) {
            (Some(DateOrder::DayFirst), year, _) | (Some(DateOrder::MonthFirst), _, year) => {
                year.ok_or("has its day and month in the other order; correct it, or --date-order")
            }
            (None, Some(a), Some(b)) if a != b => {
                Err("may have the day or the month first; give --date-order dmy or mdy")
            }
            (None, a, b) => Ok(a.or(b).unwrap_or(self.year)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn year(cell: &str) -> Result<i32, &'static str> {
        Date::parse(cell)?.water_year(None, 10)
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
        for cell in ["03/11/1987", "31/10/87", "1987-13-01", "spring", "31-Oct-87"] {
            assert!(year(cell).is_err(), "{cell}");
        }
    }
}
