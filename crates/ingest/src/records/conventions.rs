//! The decimal mark and the order of dates, as a table's own cells prove them.

use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use super::Table;
use crate::cells::date::Date;
use crate::cells::number::Number;
use crate::error::quoted;
use crate::{DateOrder, Decimal, Role, Sheet};

/// What the cells of one column show.
#[derive(Clone, Default)]
struct Evidence {
    has_point: bool,
    has_comma: bool,
    /// The largest number that is typed without any mark.
    largest_bare: u64,
    /// Whether a spreadsheet stores a true number of 100 or more there.
    stores_hundreds: bool,
    has_day_first: bool,
    has_month_first: bool,
    /// A bit for each month that its dates have, with the day first and with the month first.
    months: [u16; 2],
}

impl Evidence {
    fn has_marks(&self) -> bool {
        self.has_point || self.has_comma
    }

    fn decimal(&self) -> Option<Decimal> {
        match (self.has_point, self.has_comma) {
            (true, false) => Some(Decimal::Point),
            (false, true) => Some(Decimal::Comma),
            _ => None,
        }
    }
}

/// The evidence is gathered only once a cell is in doubt.
pub(super) struct Conventions {
    of_head: OnceLock<Vec<Evidence>>,
    of_whole: OnceLock<Vec<Evidence>>,
    of_all_columns: OnceLock<Option<Decimal>>,
    /// The unit last typed beside a number of each column.
    units: Mutex<Vec<Option<&'static str>>>,
    /// The first number with a footnote's mark: its line and its text.
    first_marked: Mutex<Option<(usize, String)>>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Conventions {
    pub(super) fn new(columns: usize) -> Self {
        Self {
            of_head: OnceLock::new(),
            of_whole: OnceLock::new(),
            of_all_columns: OnceLock::new(),
            units: Mutex::new(vec![None; columns]),
            first_marked: Mutex::default(),
        }
    }

    /// Returns the column's earlier unit, if that was another.
    pub(super) fn other_unit(&self, column: usize, unit: &'static str) -> Option<&'static str> {
        locked(&self.units)[column].replace(unit).filter(|&usual| usual != unit)
    }

    /// For reading the rows again from the first.
    pub(super) fn forget_units(&self) {
        locked(&self.units).fill(None);
    }

    pub(super) fn saw_mark(&self, line: usize, text: &str) {
        let mut first = locked(&self.first_marked);
        if first.as_ref().is_none_or(|(known, _)| line < *known) {
            *first = Some((line, quoted(text)));
        }
    }

    pub(super) fn note_on_marks(&self) -> Option<String> {
        let (line, text) = locked(&self.first_marked).take()?;
        Some(format!(
            "the mark in {text} on line {line}, and any like it, is taken for a footnote's or an \
             estimate's, and the number is used"
        ))
    }
}

impl Table<'_> {
    /// For a number like 1,234: the column's other numbers decide, then the table's, then its kind.
    pub(super) fn decimal_for(&self, column: usize, text: &str) -> Option<Decimal> {
        let own = self.evidence(column, Evidence::has_marks);
        if own.has_marks() {
            return own.decimal();
        }
        let has_comma = text.contains(',');
        // Beside 388 and 904, with no bare number above 999, the mark in 1.150 groups thousands.
        let is_grouped = (100..1000).contains(&own.largest_bare);
        self.decimal_of_all_columns().or(match self.raw.head.delimiter {
            Some(',') => (has_comma || !is_grouped).then_some(Decimal::Point),
            _ if is_grouped => Some(if has_comma { Decimal::Point } else { Decimal::Comma }),
            Some(';') => None,
            // Among a spreadsheet's true numbers of this size, the text 1.150 may well mean 1150.
            _ if own.stores_hundreds => None,
            _ => (!has_comma).then_some(Decimal::Point),
        })
    }

    pub(super) fn date_order_for(&self, column: usize) -> Option<DateOrder> {
        let own = self.evidence(column, |own| own.has_day_first || own.has_month_first);
        match (own.has_day_first, own.has_month_first, own.months.map(u16::count_ones)) {
            // A series has the first day of each month, and not the first twelve of January.
            (true, false, _) | (false, false, [12, 1]) => Some(DateOrder::DayFirst),
            (false, true, _) | (false, false, [1, 12]) => Some(DateOrder::MonthFirst),
            _ => None,
        }
    }

    fn decimal_of_all_columns(&self) -> Option<Decimal> {
        *self.conventions.of_all_columns.get_or_init(|| {
            let mut all = Evidence::default();
            for (place, column) in self.columns().iter().enumerate() {
                let counts = match column.role {
                    Role::Id | Role::Name | Role::Region | Role::Codes | Role::Date => false,
                    Role::HighestSince | Role::Cause => false,
                    // Lists of codes, such as "2,5", look like decimal commas.
                    Role::Attribute | Role::Unused => {
                        self.raw.head.delimiter != Some(',') && !column.header.ends_with("_cd")
                    }
                    _ => true,
                };
                if counts {
                    let own = self.evidence(place, Evidence::has_marks);
                    all.has_point |= own.has_point;
                    all.has_comma |= own.has_comma;
                }
            }
            all.decimal()
        })
    }

    /// From the head of a long text if that `suffices`, and else from all of it.
    fn evidence(&self, column: usize, suffices: fn(&Evidence) -> bool) -> &Evidence {
        let none = || vec![Evidence::default(); self.columns().len()];
        let of_head = self.conventions.of_head.get_or_init(|| {
            let mut evidence = none();
            self.gather(self.raw.head, &mut evidence);
            evidence
        });
        if self.raw.long_text.is_none() || suffices(&of_head[column]) {
            return &of_head[column];
        }
        let of_whole = self.conventions.of_whole.get_or_init(|| {
            let mut evidence = none();
            // The reading itself meets any fault again, and reports it.
            let _ = self.raw.in_turn(|sheet, _| {
                self.gather(sheet, &mut evidence);
                Ok(())
            });
            evidence
        });
        &of_whole[column]
    }

    fn gather(&self, sheet: &Sheet, evidence: &mut [Evidence]) {
        for row in sheet.rows().filter(|&row| self.may_be_data(row)) {
            for (place, (cell, own)) in row.cells().zip(&mut *evidence).enumerate() {
                if self.columns()[place].role == Role::Date {
                    let Ok(date) = Date::parse(cell) else { continue };
                    let order = date.evidence();
                    for (seen, month) in own.months.iter_mut().zip(date.months()) {
                        *seen |= 1 << month;
                    }
                    own.has_day_first |= order == Some(DateOrder::DayFirst);
                    own.has_month_first |= order == Some(DateOrder::MonthFirst);
                } else if row.is_number(place) {
                    own.stores_hundreds |= cell.parse().is_ok_and(|value: f64| value >= 100.0);
                } else if let Ok(bare) = cell.parse::<u64>() {
                    own.largest_bare = own.largest_bare.max(bare);
                } else if cell.contains(['.', ',']) {
                    let mark = Number::parse(cell).and_then(Number::evidence);
                    own.has_point |= mark == Some(Decimal::Point);
                    own.has_comma |= mark == Some(Decimal::Comma);
                }
            }
        }
    }
}
