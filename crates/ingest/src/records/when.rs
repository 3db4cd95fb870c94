//! When a row's flows were measured.

use super::values::Line;
use crate::cells::date::{
    Date, Day, end_of_split_year, month_number, small_number, time_of_day, water_year, with_century,
};
use crate::error::Advice;
use crate::layout::Column;
use crate::{Error, Role};

const LEAP_YEAR: i32 = 2000;

/// The two years are the same where a row states a water year, or no month.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct When {
    pub(super) water_year: i32,
    pub(super) calendar_year: i32,
    /// Zero if it is not known, as is the day.
    pub(super) month: u8,
    pub(super) day: u8,
    /// Tells one time of day from another.
    pub(super) time: u32,
}

/// What a row's own cells say. A column of flows may say the rest.
#[derive(Clone, Copy, Default)]
pub(super) struct Stated {
    water_year: Option<i32>,
    year: Option<i32>,
    day: Day,
    time: u32,
}

impl Stated {
    /// None without a year. `its_year` is the column's, and water years start in the month `start`.
    pub(super) fn with(self, column: &Column, its_year: Option<i32>, start: u32) -> Option<When> {
        let month = column.month.unwrap_or(self.day.month);
        let year = self.water_year.or(its_year).or(self.year)?;
        Some(When {
            water_year: self.water_year.unwrap_or(water_year(year, month, start)),
            calendar_year: year,
            month: month as u8,
            day: column.day.unwrap_or(self.day.day) as u8,
            time: self.time,
        })
    }
}

impl When {
    /// A table with a cell for each day of each month has some for days that never were.
    pub(super) fn is_on_the_calendar(self) -> bool {
        Day { month: self.month.into(), day: self.day.into() }.within(LEAP_YEAR).is_some()
    }
}

impl Line<'_> {
    pub(super) fn stated_time(self) -> Result<Stated, Error> {
        let mut stated = Stated { water_year: self.year(Role::WaterYear)?, ..Stated::default() };
        match self.date() {
            Ok(Some((year, day, time))) => {
                stated = Stated { year: Some(year), day, time, ..stated }
            }
            // Beside a water year, the date is not needed.
            Err(fault) if stated.water_year.is_none() => return Err(fault),
            _ => {
                stated.year = self.year(Role::Year)?;
                let split = self.cell(Role::Year).and_then(|cell| end_of_split_year(cell.text));
                stated.water_year = stated.water_year.or(split);
                stated.day.month = self.part(Role::Month, month_number, "is not a month")?;
                stated.day.day =
                    self.part(Role::Day, |text| small_number(text, 31), "is not a day")?;
                if let Some(cell) = self.present(Role::DayOfYear) {
                    let day = Day::numbered(cell.text, stated.year.unwrap_or(LEAP_YEAR));
                    stated.day = day
                        .ok_or_else(|| self.fault(cell, "is not a day of its year; correct it"))?;
                }
            }
        }
        for &column in self.roles.of(Role::Time) {
            for byte in self.row.cell(column).bytes() {
                stated.time = stated.time.wrapping_mul(31).wrapping_add(byte.into());
            }
        }
        Ok(stated)
    }

    fn date(self) -> Result<Option<(i32, Day, u32)>, Error> {
        let Some(cell) = self.present(Role::Date) else { return Ok(None) };
        let table = self.table;
        let date = Date::parse(cell.text).or_else(|problem| {
            self.with_century(cell.text).map_or(Err(problem), |text| Date::parse(&text))
        });
        let date = date.map_err(|problem| {
            let years = table.columns().iter().filter(|column| column.role == Role::Year);
            let advice = years.map(|column| Advice::Column(Role::WaterYear, column.header.clone()));
            self.fault(cell, problem).advising(advice)
        })?;
        let mut order = table.options.date_order.or(table.layout().date_order);
        if order.is_none() && date.has_two_readings() {
            order = cell.column().and_then(|column| table.date_order_for(column));
        }
        match date.year_and_day(order, table.first_water_month().unwrap_or(10)) {
            Ok((year, day)) => Ok(Some((year, day, time_of_day(cell.text)))),
            Err(problem) => Err(self.fault(cell, problem)),
        }
    }

    fn with_century(self, text: &str) -> Option<String> {
        with_century(text, self.table.layout().two_digit_years_from?)
    }

    fn part(self, role: Role, parse: fn(&str) -> Option<u32>, problem: &str) -> Result<u32, Error> {
        let Some(cell) = self.present(role) else { return Ok(0) };
        parse(cell.text).ok_or_else(|| self.fault(cell, &format!("{problem}; write its number")))
    }

    pub(super) fn year(self, role: Role) -> Result<Option<i32>, Error> {
        let Some(cell) = self.present(role) else { return Ok(None) };
        let text = cell.text.strip_prefix("WY").map_or(cell.text, str::trim_start);
        if let Some(year) = text.parse().ok().filter(|year| (100..=2200).contains(year)) {
            return Ok(Some(year));
        }
        let in_full = || self.with_century(text)?.parse().ok();
        if let Some(year) = end_of_split_year(text).or_else(in_full) {
            return Ok(Some(year));
        }
        // A year is whole, so 1.987 and 1,987 can only have a thousands separator.
        if let [_, b'.' | b',', _, _, _] = text.as_bytes()
            && let Ok(year @ 1000..=2200) = text.replace(['.', ','], "").parse()
        {
            return Ok(Some(year));
        }
        let is_year = |year: f64| year.fract() == 0.0 && (100.0..=2200.0).contains(&year);
        let year = self.checked(role, is_year, "is not a year; write it in full, as 1987")?;
        Ok(year.map(|year| year as i32))
    }
}
