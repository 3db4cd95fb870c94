//! Reads a table's cells by the conventions that its columns show.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::header::Columns;
use crate::cells::date::{Date, month_named, water_year};
use crate::cells::number::{Number, is_marker};
use crate::cells::{self, is_missing};
use crate::error::quoted;
use crate::sheet::Row;
use crate::{
    Attribute, Axis, DateOrder, Decimal, Error, LonLat, Options, Role, Sheet, parse_degrees,
};

/// The years that a row may count in. They are the same where it states a water year, or no month.
#[derive(Clone, Copy)]
pub(super) struct When {
    pub(super) water_year: i32,
    pub(super) calendar_year: i32,
}

/// From a number or a name; zero for an unknown month.
pub(super) fn month_number(cell: &str) -> Option<u32> {
    let number = cell.strip_suffix(".0").unwrap_or(cell).parse().ok().filter(|&month| month <= 12);
    number.or_else(|| month_named(&cell.to_lowercase()))
}

/// The year that 1970-1971 or 1970/71 ends in.
fn end_of_split_year(text: &str) -> Option<i32> {
    let (first, second) = text.split_once(['-', '/', '–'])?;
    let (first, digits) = (
        first.trim().parse::<u16>().ok().filter(|year| (1000..2200).contains(year))?,
        second.trim(),
    );
    let next = (first + 1).to_string();
    (digits.len() >= 2 && next.ends_with(digits)).then_some(i32::from(first) + 1)
}

/// A header, the rows of data under it, and what has been learnt about them.
pub(crate) struct Table<'a> {
    pub(crate) sheet: &'a Sheet,
    pub(crate) header: Row<'a>,
    pub(crate) columns: Columns,
    pub(crate) rows: Vec<Row<'a>>,
    pub(crate) options: &'a Options,
    /// Whether each column has numbers that prove a decimal point, and a decimal comma.
    marks: Vec<OnceLock<[bool; 2]>>,
    grouped: Vec<OnceLock<bool>>,
    stores_hundreds: Vec<OnceLock<bool>>,
    decimal: OnceLock<Option<Decimal>>,
    /// The unit last typed beside a number of each column.
    units: Mutex<Vec<Option<&'static str>>>,
    date_order: OnceLock<Option<DateOrder>>,
}

impl<'a> Table<'a> {
    pub(super) fn new(
        sheet: &'a Sheet,
        header: Row<'a>,
        columns: Columns,
        rows: Vec<Row<'a>>,
        options: &'a Options,
    ) -> Self {
        let (marks, units) =
            (vec![OnceLock::new(); header.width()], Mutex::new(vec![None; header.width()]));
        Self {
            sheet,
            header,
            columns,
            rows,
            options,
            marks,
            units,
            grouped: vec![OnceLock::new(); header.width()],
            stores_hundreds: vec![OnceLock::new(); header.width()],
            decimal: OnceLock::new(),
            date_order: OnceLock::new(),
        }
    }

    /// `problem` ends a sentence that starts with the cell's text.
    pub(crate) fn fault(&self, row: Row, column: usize, problem: &str) -> Error {
        let (value, name) = (quoted(row.cell(column)), quoted(self.header.cell(column)));
        Error::new(row.origin(), format!("{value} in column {name} {problem}"))
    }

    pub(crate) fn text(&self, row: Row<'a>, role: Role) -> Option<&'a str> {
        Some(cells::text(row.cell(self.columns.get(role)?))).filter(|text| !text.is_empty())
    }

    /// The Water Data API writes the agency before the number that all other USGS files use.
    pub(crate) fn id(&self, row: Row<'a>) -> Option<&'a str> {
        self.text(row, Role::Id).map(|id| id.strip_prefix("USGS-").unwrap_or(id))
    }

    /// A role's number, which must pass `rule`.
    pub(crate) fn checked(
        &self,
        row: Row,
        role: Role,
        rule: impl Fn(f64) -> bool,
        problem: &str,
    ) -> Result<Option<f64>, Error> {
        let Some(column) = self.columns.get(role) else { return Ok(None) };
        let value = self.number(row, column, row.cell(column))?;
        match value.filter(|&value| matches!(role, Role::X | Role::Y) || !is_marker(value)) {
            Some(value) if !rule(value) => Err(self.fault(row, column, problem)),
            value => Ok(value),
        }
    }

    pub(crate) fn any_number(&self, row: Row, role: Role) -> Result<Option<f64>, Error> {
        self.checked(row, role, |_| true, "")
    }

    pub(crate) fn year(&self, row: Row, role: Role) -> Result<Option<i32>, Error> {
        if let Some(year) = self.text(row, role).and_then(end_of_split_year) {
            return Ok(Some(year));
        }
        // A year is whole, so 1.987 and 1,987 can only have a thousands separator.
        let grouped = self.text(row, role).filter(|text| {
            text.len() == 5 && text.chars().nth(1).is_some_and(|c| matches!(c, '.' | ','))
        });
        if let Some(year) = grouped
            .and_then(|text| text.replace(['.', ','], "").parse().ok())
            .filter(|year| (1000..=2200).contains(year))
        {
            return Ok(Some(year));
        }
        let is_year = |year: f64| year.fract() == 0.0 && (100.0..=2200.0).contains(&year);
        Ok(self
            .checked(row, role, is_year, "is not a year; write it in full, as 1987")?
            .map(|year| year as i32))
    }

    /// `text` is the cell, or the part of it that is a number. Markers such as -999 are kept.
    pub(crate) fn number(&self, row: Row, column: usize, text: &str) -> Result<Option<f64>, Error> {
        if is_missing(text) {
            return Ok(None);
        }
        let fault = |problem: &str| self.fault(row, column, problem);
        let number = Number::parse(text)
            .ok_or_else(|| fault("is not a finite number; correct it, or leave the cell empty"))?;
        if let Some(usual) = number
            .unit
            .and_then(|unit| self.units()[column].replace(unit).filter(|&usual| usual != unit))
        {
            return Err(fault(&format!("is not in {usual}, as other rows are; convert it")));
        }
        let value = match self.options.decimal {
            _ if row.is_number(column) => number.with(Decimal::Point),
            Some(decimal) => Some(number.with(decimal).ok_or_else(|| {
                fault("does not have the mark given by --decimal; correct either")
            })?),
            None => number.certain().or_else(|| number.with(self.decimal_for(column, text)?)),
        };
        value.map(Some).ok_or_else(|| {
            fault(
                "may have a decimal mark or a thousands separator; give --decimal point or \
                 --decimal comma",
            )
        })
    }

    /// The unit typed beside a column's numbers so far.
    pub(crate) fn unit(&self, column: usize) -> Option<&'static str> {
        self.units()[column]
    }

    /// For reading the rows again from the first.
    pub(super) fn forget_units(&self) {
        self.units().fill(None);
    }

    fn units(&self) -> MutexGuard<'_, Vec<Option<&'static str>>> {
        self.units.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For a number like 1,234: the column's other numbers decide, then the table's, then its kind.
    fn decimal_for(&self, column: usize, text: &str) -> Option<Decimal> {
        let decide = |marks: [bool; 2]| match marks {
            [true, false] => Some(Decimal::Point),
            [false, true] => Some(Decimal::Comma),
            _ => None,
        };
        if self.marks(column) != [false; 2] {
            return decide(self.marks(column));
        }
        let of_table = self.decimal.get_or_init(|| {
            let textual = [Role::Id, Role::Name, Role::Region, Role::Codes, Role::Date];
            let counts = |&column: &usize| match self.columns.role_of(column) {
                Some(role) => !textual.contains(&role),
                // Lists of codes, such as "2,5", look like decimal commas.
                None => {
                    self.sheet.delimiter != Some(',') && !self.header.cell(column).ends_with("_cd")
                }
            };
            let marks = (0..self.header.width()).filter(counts).map(|column| self.marks(column));
            decide(marks.fold([false; 2], |all, marks| [all[0] | marks[0], all[1] | marks[1]]))
        });
        let (has_comma, grouped) = (text.contains(','), self.looks_grouped(column));
        of_table.or(match self.sheet.delimiter {
            Some(',') => (has_comma || !grouped).then_some(Decimal::Point),
            _ if grouped => Some(if has_comma { Decimal::Point } else { Decimal::Comma }),
            Some(';') => None,
            _ if self.stores_hundreds(column) => None,
            _ => (!has_comma).then_some(Decimal::Point),
        })
    }

    /// Beside 388 and 904, with no bare number above 999, the mark in 1.150 groups thousands.
    fn looks_grouped(&self, column: usize) -> bool {
        *self.grouped[column].get_or_init(|| {
            let typed = self.rows.iter().filter(|row| !row.is_number(column));
            let largest = typed.filter_map(|row| row.cell(column).parse::<u64>().ok()).max();
            largest.is_some_and(|largest| (100..1000).contains(&largest))
        })
    }

    /// Among a spreadsheet's true numbers of this size, the text 1.150 may well mean 1150.
    fn stores_hundreds(&self, column: usize) -> bool {
        *self.stores_hundreds[column].get_or_init(|| {
            let stored = self.rows.iter().filter(|row| row.is_number(column));
            stored
                .filter_map(|row| row.cell(column).parse::<f64>().ok())
                .any(|value| value >= 100.0)
        })
    }

    fn marks(&self, column: usize) -> [bool; 2] {
        *self.marks[column].get_or_init(|| {
            let typed =
                self.rows.iter().filter(|row| !row.is_number(column)).map(|row| row.cell(column));
            [Decimal::Point, Decimal::Comma].map(|decimal| {
                typed
                    .clone()
                    .filter(|cell| cell.contains(['.', ',']))
                    .filter_map(Number::parse)
                    .any(|number| number.evidence() == Some(decimal))
            })
        })
    }

    pub(crate) fn attribute(&self, row: Row, column: usize) -> Option<Attribute> {
        let text = row.cell(column);
        let is_code = text.bytes().all(|digit| digit.is_ascii_digit())
            && (text.len() > 15 || text.len() > 1 && text.starts_with('0'));
        let numeric = !is_code && Number::parse(text).is_some();
        match numeric.then(|| self.number(row, column, text).ok().flatten()).flatten() {
            Some(value) => (!is_marker(value)).then_some(Attribute::Number(value)),
            None => (!is_missing(text)).then(|| Attribute::Text(cells::text(text).to_owned())),
        }
    }

    pub(crate) fn place(&self, row: Row, lon: Role, lat: Role) -> Result<Option<LonLat>, Error> {
        let degrees = |role: Role, axis: Axis| {
            let Some(column) =
                self.columns.get(role).filter(|&column| !is_missing(row.cell(column)))
            else {
                return Ok(None);
            };
            match parse_degrees(row.cell(column), axis) {
                Err(_)
                    if Number::parse(row.cell(column))
                        .and_then(Number::certain)
                        .is_some_and(is_marker) =>
                {
                    Ok(None)
                }
                parsed => parsed.map(Some).map_err(|problem| self.fault(row, column, problem)),
            }
        };
        Ok(degrees(lon, Axis::Longitude)?
            .zip(degrees(lat, Axis::Latitude)?)
            .map(|(lon, lat)| LonLat { lon, lat }))
    }

    /// From the water year, else the date, else a plain year with any month.
    pub(super) fn when(&self, row: Row) -> Result<Option<When>, Error> {
        let stated = match self.year(row, Role::WaterYear)? {
            Some(year) => Some((year, 0)),
            None => self.year_and_month(row)?,
        };
        Ok(stated.map(|(year, month)| When {
            water_year: water_year(year, month, self.first_month()),
            calendar_year: year,
        }))
    }

    fn first_month(&self) -> u32 {
        self.options.water_year_start.unwrap_or(10)
    }

    /// The month is zero if it is not known.
    pub(super) fn year_and_month(&self, row: Row) -> Result<Option<(i32, u32)>, Error> {
        let Some(column) =
            self.columns.get(Role::Date).filter(|&column| !is_missing(row.cell(column)))
        else {
            let is_split = self
                .columns
                .get(Role::Year)
                .is_some_and(|column| end_of_split_year(row.cell(column)).is_some());
            let month = self
                .columns
                .get(Role::Month)
                .filter(|_| !is_split)
                .and_then(|column| month_number(row.cell(column)));
            return Ok(self.year(row, Role::Year)?.map(|year| (year, month.unwrap_or(0))));
        };
        let order = self.options.date_order.or_else(|| {
            *self.date_order.get_or_init(|| {
                let mut orders = self
                    .rows
                    .iter()
                    .filter_map(|row| Date::parse(row.cell(column)).ok()?.evidence());
                orders.next().filter(|&first| orders.all(|order| order == first))
            })
        });
        let date = Date::parse(row.cell(column))
            .and_then(|date| date.year_and_month(order, self.first_month()));
        date.map(Some).map_err(|problem| self.fault(row, column, problem))
    }
}
