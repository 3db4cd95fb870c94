//! The first rows of data, and what each column's cells are like.

use std::collections::HashSet;

use super::heading::Heading;
use crate::cells::coordinate::unpacked;
use crate::cells::date::{Date, end_of_split_year, month_named, month_number, small_number};
use crate::cells::number::{Number, is_marker};
use crate::cells::unit::flow_unit;
use crate::cells::{is_missing, key};
use crate::sheet::Row;
use crate::{Axis, Decimal, Role, parse_degrees};

/// So many rows are enough to judge a column by, and so many cells a table.
const ROWS: usize = 2_000;
const CELLS: usize = 200_000;

pub(super) struct Sample<'a> {
    /// All the rows of data in the table's head.
    pub(super) all_rows: Vec<Row<'a>>,
    count: usize,
    /// For each column, each row's number.
    numbers: Vec<Vec<Option<f64>>>,
}

impl<'a> Sample<'a> {
    pub(super) fn new(all_rows: Vec<Row<'a>>, width: usize) -> Self {
        let count = all_rows.len().min(ROWS).min((CELLS / width.max(1)).max(50));
        let mut numbers = Vec::new();
        for column in 0..width {
            let parse = |row: &Row| Number::parse(row.cell(column).trim_start_matches(['<', '>']));
            let parsed: Vec<Option<Number>> = all_rows[..count].iter().map(parse).collect();
            let has_comma =
                parsed.iter().flatten().any(|own| own.evidence() == Some(Decimal::Comma));
            let mark = if has_comma { Decimal::Comma } else { Decimal::Point };
            let value = |number: Option<Number>| number?.certain().or(number?.with(mark));
            numbers.push(parsed.into_iter().map(value).collect());
        }
        Self { all_rows, count, numbers }
    }

    pub(super) fn rows(&self) -> &[Row<'a>] {
        &self.all_rows[..self.count]
    }

    /// Those that are not missing.
    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        self.rows().iter().map(move |row| row.cell(column)).filter(|cell| !is_missing(cell))
    }

    /// One for each row; None for a text or a missing value.
    pub(super) fn numbers(&self, column: usize) -> impl Iterator<Item = Option<f64>> + Clone {
        self.numbers[column].iter().map(|value| value.filter(|&value| !is_marker(value)))
    }

    /// The rows in which both columns have a number.
    pub(super) fn pairs(&self, first: usize, second: usize) -> Vec<(f64, f64)> {
        self.numbers(first).zip(self.numbers(second)).filter_map(|(a, b)| a.zip(b)).collect()
    }

    pub(super) fn filled(&self, column: usize) -> usize {
        self.cells(column).count()
    }

    pub(super) fn distinct(&self, column: usize) -> usize {
        self.cells(column).collect::<HashSet<_>>().len()
    }

    /// Whether every row has a value of its own.
    pub(super) fn is_unique(&self, column: usize) -> bool {
        self.distinct(column) == self.count
    }

    pub(super) fn repeats(&self, column: usize) -> bool {
        2 * self.distinct(column) < self.filled(column)
    }

    /// Whether no fewer than half of its values are numbers. An empty column is.
    pub(super) fn is_numeric(&self, column: usize) -> bool {
        2 * self.numbers[column].iter().flatten().count() >= self.filled(column)
    }

    pub(super) fn has_numbers(&self, column: usize) -> bool {
        self.is_numeric(column) && self.numbers(column).flatten().next().is_some()
    }

    /// Whether it goes 1, 2, 3 and so on, from any small start.
    pub(super) fn counts_rows(&self, column: usize) -> bool {
        let counts = |pair: &[Option<f64>]| {
            pair[0].is_some_and(|first| first < 1e5 && pair[1] == Some(first + 1.0))
        };
        self.count >= 3 && self.numbers[column].windows(2).all(counts)
    }

    /// Whether it has values, and nine in ten of them pass. The rest are faults for the reading to name.
    pub(super) fn mostly(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        let cells = self.cells(column).take(300);
        let count = cells.clone().count();
        count > 0 && 10 * cells.filter(|cell| test(cell)).count() >= 9 * count
    }

    /// How many rows have the same cells in these columns as an earlier row.
    pub(super) fn repeated_rows(&self, columns: &[usize]) -> usize {
        self.all_rows.len() - distinct_cells(&self.all_rows, columns).len()
    }

    /// Whether the cells are of a kind that the role can have.
    pub(super) fn fits(&self, role: Role, column: usize) -> bool {
        let within = |low: f64, high: f64| {
            self.has_numbers(column)
                && self.numbers(column).flatten().all(|value| (low..=high).contains(&value))
        };
        let in_degrees = |axis| {
            self.mostly(column, |cell| {
                parse_degrees(cell, axis).is_ok() || unpacked(cell).is_some()
            })
        };
        match role {
            Role::Lon | Role::CentroidLon => in_degrees(Axis::Longitude),
            Role::Lat | Role::CentroidLat => in_degrees(Axis::Latitude),
            Role::Skew | Role::UnbiasedSkew => within(-9.0, 9.0),
            Role::Years | Role::EffectiveYears => within(0.0, 1000.0),
            Role::X | Role::Y => self.mostly(column, |cell| Number::parse(cell).is_some()),
            Role::SkewMse | Role::AreaKm2 | Role::AreaMi2 => within(0.0, 1e8),
            Role::Year | Role::WaterYear | Role::FirstYear | Role::LastYear => {
                self.mostly(column, is_year)
            }
            Role::Date => self.mostly(column, is_date),
            Role::Month => self.mostly(column, |cell| month_number(cell).is_some()),
            Role::Day => self.mostly(column, |cell| small_number(cell, 31).is_some()),
            Role::Time => self.mostly(column, |cell| {
                cell.contains(':') && cell.len() < 12 || small_number(cell, 2400).is_some()
            }),
            Role::FlowUnit => {
                self.cells(column).take(500).any(|cell| flow_unit(&key(cell)).is_some())
            }
            _ => self.filled(column) > 0,
        }
    }

    pub(super) fn names_months(&self, column: usize) -> bool {
        self.distinct(column) >= 4 && self.mostly(column, |cell| month_named(cell).is_some())
    }

    /// Whether it can only be years: they are likely ones, and most follow from the row before.
    pub(super) fn runs_through_years(&self, column: usize) -> bool {
        let years: Vec<f64> = self.numbers(column).flatten().collect();
        let steps = years.windows(2).filter(|pair| (pair[1] - pair[0]).abs() == 1.0).count();
        years.len() >= 5 && self.mostly(column, is_year) && 3 * steps >= 2 * years.len()
    }
}

/// Whether two of the tables have a time in common. Each comes as its rows and its columns of times.
pub(super) fn share_a_time<'a>(tables: impl Iterator<Item = (Vec<Row<'a>>, Vec<usize>)>) -> bool {
    let mut earlier = HashSet::new();
    for (rows, times) in tables {
        let own = distinct_cells(&rows, &times);
        if !earlier.is_disjoint(&own) {
            return true;
        }
        earlier.extend(own);
    }
    false
}

/// What the rows have in these columns, each combination once.
fn distinct_cells<'a>(rows: &[Row<'a>], columns: &[usize]) -> HashSet<Vec<&'a str>> {
    rows.iter().map(|row| columns.iter().map(|&column| row.cell(column)).collect()).collect()
}

/// 3.327 may stand for 3327, which the reading settles.
pub(super) fn may_group_thousands(cell: &str) -> bool {
    Number::parse(cell).is_some_and(|number| number.certain().is_none())
}

pub(super) fn is_year(cell: &str) -> bool {
    let digits = cell.strip_prefix("WY").unwrap_or(cell).trim();
    let year =
        Number::parse(digits).and_then(|number| number.certain().or(number.with(Decimal::Comma)));
    let grouped = || digits.replace(',', "").parse().ok();
    let is_likely = |year: f64| year.fract() == 0.0 && (1500.0..=2200.0).contains(&year);
    year.is_some_and(is_likely)
        || grouped().is_some_and(is_likely)
        || end_of_split_year(digits).is_some()
}

/// A bare number is too often something else, unless it spells out a day.
pub(super) fn is_date(cell: &str) -> bool {
    let is_spelt_out = cell.len() == 8 && cell.starts_with(['1', '2']) && cell < "21";
    cell.len() >= 6 && (is_spelt_out || Number::parse(cell).is_none()) && Date::parse(cell).is_ok()
}

/// Whether a cell starts as a number, a date or a coordinate does.
pub(super) fn looks_measured(cell: &str) -> bool {
    let rest = cell.trim_start_matches(['-', '+', '−', '–', '.', ',', '(', '<', '>', ' ']);
    let after_letter = rest.strip_prefix(['N', 'S', 'E', 'W', 'e']).map(str::trim_start);
    after_letter.unwrap_or(rest).starts_with(char::is_numeric)
}

/// As [`looks_measured`], and for dates too, but not for a unit such as "1000 cfs".
pub(super) fn is_value(cell: &str) -> bool {
    let is_unit = cell.starts_with("10") && Heading::of(cell).unit.is_some();
    (looks_measured(cell) || is_date(cell)) && !is_unit
}
