//! Tells a table's rows of data from the rest, and carries down what the rest say.

use super::values::Line;
use super::{Table, next_years};
use crate::cells::date::{Date, small_number};
use crate::cells::is_ditto;
use crate::error::quoted;
use crate::layout::Column;
use crate::layout::pattern::is_named;
use crate::remarks::Remarks;
use crate::sheet::Row;
use crate::{Error, Role, Sheet};

/// What the rows above say of the next: facts, and the cells that are filled down.
#[derive(Default)]
pub(crate) struct Carried {
    /// Each with its role and its line.
    facts: Vec<(Role, String, usize)>,
    cells: Vec<(usize, String)>,
    /// Each column's year, once a row has given others than the header.
    years: Vec<Option<i32>>,
    /// The rows of data since the header or those years.
    pub(super) rows: usize,
    follows_data: bool,
    has_ended: bool,
}

impl Carried {
    /// What these rows say of the station that has this column.
    pub(super) fn of_column(rows: &[(Role, Row)], column: usize) -> Self {
        let mut carried = Self::default();
        for (role, row) in rows.iter().filter(|(_, row)| !row.cell(column).is_empty()) {
            carried.learn(*role, row.cell(column), row.number());
        }
        carried
    }

    pub(super) fn fact(&self, role: Role) -> Option<(&str, usize)> {
        let (_, text, line) = self.facts.iter().find(|fact| fact.0 == role)?;
        Some((text, *line))
    }

    /// None unless the column is filled down.
    pub(super) fn cell(&self, column: usize) -> Option<&str> {
        let (_, text) = self.cells.iter().find(|cell| cell.0 == column)?;
        Some(text)
    }

    pub(super) fn year(&self, place: usize, column: &Column) -> Option<i32> {
        if self.years.is_empty() { column.year } else { self.years.get(place).copied().flatten() }
    }

    /// Returns whether the row gives the columns their next years.
    fn learn_years(&mut self, row: Row, header: Row) -> Result<bool, Error> {
        // The header itself may come again, at the top of a page.
        if row.filled().eq(header.filled()) {
            self.years.clear();
            return Ok(true);
        }
        let Some(years) = next_years(row, header) else { return Ok(false) };
        let is_beyond = |place: usize| years[place].is_some() && header.cell(place).is_empty();
        if (0..years.len()).any(is_beyond) {
            let problem = "this row has more years than the header; move the last to a row below";
            return Err(Error::new(row.origin(), problem));
        }
        self.years = years;
        self.rows = 0;
        Ok(true)
    }

    /// The line of the last fact, which tells whether any has changed.
    pub(super) fn edition(&self) -> usize {
        self.facts.last().map_or(0, |fact| fact.2)
    }

    fn learn(&mut self, role: Role, text: &str, line: usize) {
        // A new station's lines need not say all that the last one's did.
        if (role == Role::Id || role.is_of_station()) && std::mem::take(&mut self.follows_data) {
            self.facts.retain(|fact| fact.0 == Role::FlowUnit);
        }
        self.facts.retain(|fact| fact.0 != role);
        self.facts.push((role, text.to_owned(), line));
    }

    fn fill_down(&mut self, column: usize, text: &str) {
        match self.cells.iter_mut().find(|cell| cell.0 == column) {
            Some((_, kept)) => text.clone_into(kept),
            None => self.cells.push((column, text.to_owned())),
        }
    }
}

/// The second line of a USGS RDB table gives each field's width and type, as in `15s`.
fn is_rdb_width(cell: &str) -> bool {
    cell.strip_suffix(['s', 'd', 'n']).is_some_and(|width| width.parse::<u16>().is_ok())
}

/// Whether a row is one of the `header`'s rows over again, or their widths.
pub(crate) fn is_heading_again(row: Row, sheet: &Sheet, header: std::ops::Range<usize>) -> bool {
    let first = row.filled().next().unwrap_or_default();
    let is_same = |index: usize| {
        let own = sheet.row(index);
        own.filled().next() == Some(first) && row.filled().eq(own.filled())
    };
    header.into_iter().any(is_same) || is_rdb_width(first) && row.filled().all(is_rdb_width)
}

impl Table<'_> {
    /// Gives `take` each row of data in a part of the table, with what is carried down to it.
    pub(crate) fn each_row<'s>(
        &self,
        (sheet, is_last): (&'s Sheet, bool),
        carried: &mut Carried,
        remarks: &mut Remarks,
        mut take: impl FnMut(Row<'s>, &Carried, &mut Remarks) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let late = self.late_rows.map(|find| find(sheet, is_last)).unwrap_or_default();
        let columns = self.columns();
        let filled_down: Vec<usize> =
            (0..columns.len()).filter(|&place| columns[place].fill_down).collect();
        let has_year_columns = columns.iter().any(|column| column.year.is_some());
        let last_header = self.binding.header.clone().last().map(|last| self.raw.head.row(last));
        let header_of_years = last_header.filter(|_| has_year_columns);
        for row in sheet.rows() {
            let is_above = self.last_header_line.is_some_and(|last| row.number() <= last);
            if sheet.shapes.is_some() {
                if !is_above {
                    take(row, carried, remarks)?;
                }
                continue;
            }
            let Some(first) = row.filled().next() else { continue };
            carried.has_ended |= !is_above && self.layout().end_before.as_deref() == Some(first);
            if carried.has_ended {
                break;
            }
            let is_listed = self.is_skipped(row, first);
            if is_above || is_listed || row.is_comment() {
                if !self.is_header(row) {
                    self.learn_facts(row, carried);
                }
                if !is_above && row.is_comment() && row.width() > 1 && row.width() == columns.len()
                {
                    remarks
                        .note(format!("{} starts with #, and is taken as a comment", row.origin()));
                }
                continue;
            }
            if let Some(header) = header_of_years
                && carried.learn_years(row, header)?
            {
                continue;
            }
            if self.repeats_header(row, first)?
                || self.may_be_fact(row) && self.learn_facts(row, carried)
            {
                continue;
            }
            if let Ok(found) = late.binary_search_by_key(&row.index, |(index, _)| *index) {
                remarks.pass_over_row(row.origin(), &late[found].1);
                continue;
            }
            if row.width() != carried.years.len() {
                self.check_width(row, remarks)?;
            }
            for &column in &filled_down {
                let cell = row.cell(column);
                if !cell.is_empty() && !is_ditto(cell) {
                    carried.fill_down(column, cell);
                }
            }
            carried.follows_data = true;
            carried.rows += 1;
            take(row, carried, remarks)?;
        }
        Ok(())
    }

    /// Whether a row may hold data, as far as that shows without reading it.
    pub(super) fn may_be_data(&self, row: Row) -> bool {
        !row.is_comment()
            && self.last_header_line.is_none_or(|last| row.number() > last)
            && !self.is_skipped(row, row.filled().next().unwrap_or_default())
    }

    fn is_header(&self, row: Row) -> bool {
        let first = self.header_row().map(Row::number);
        first.zip(self.last_header_line).is_some_and(|(a, b)| (a..=b).contains(&row.number()))
    }

    fn is_skipped(&self, row: Row, first: &str) -> bool {
        !self.skipped.is_empty()
            && (self.skipped.contains(first)
                || self.key_columns.iter().any(|&column| self.skipped.contains(row.cell(column))))
    }

    /// A header that comes again must have the same columns in the same places.
    fn repeats_header(&self, row: Row, first: &str) -> Result<bool, Error> {
        if is_heading_again(row, self.raw.head, self.binding.header.clone()) {
            return Ok(true);
        }
        let Some(header) = self.header_row().filter(|header| header.filled().next() == Some(first))
        else {
            return Ok(false);
        };
        let has_number = row.cells().any(|cell| cell.parse::<f64>().is_ok());
        if has_number || row.filled().count() < 2 || self.binding.header.len() > 1 {
            return Ok(false);
        }
        let fits_same_pattern = |a: &str, b: &str| {
            let patterns = self.layout().columns.iter().map(|column| column.header.as_str());
            patterns.into_iter().any(|pattern| is_named(a, pattern) && is_named(b, pattern))
        };
        for (place, column) in self.columns().iter().enumerate() {
            let before = header.cell(place);
            let now = row.cell(place);
            if column.role < Role::Attribute && now != before && !fits_same_pattern(before, now) {
                let problem = format!(
                    "a second header has {} in the place of {}; save each table as a file of its own",
                    quoted(now),
                    quoted(before)
                );
                return Err(Error::new(row.origin(), problem));
            }
        }
        Ok(true)
    }

    /// A row that starts with a time is data, even if its flow is missing.
    fn may_be_fact(&self, row: Row) -> bool {
        let columns = self.columns();
        let time = self.key_columns.iter().find(|&&place| columns[place].role.is_time());
        let Some(&time) = time.filter(|_| !self.facts.is_empty()) else { return false };
        let cell = row.cell(time);
        if row.filled().nth(1).is_some() {
            return !cell.starts_with(|c: char| c.is_ascii_digit());
        }
        match columns[time].role {
            Role::Day | Role::Month => small_number(cell, 31).is_none(),
            Role::Date => cell.len() < 8 || Date::parse(cell).is_err(),
            _ => !cell.parse().is_ok_and(|year: i32| (1700..=2100).contains(&year)),
        }
    }

    /// Returns whether the row gave any.
    fn learn_facts(&self, row: Row, carried: &mut Carried) -> bool {
        if self.facts.is_empty() {
            return false;
        }
        let words = row.words();
        let is_title = row.filled().count() == 1 && !row.is_comment();
        let mut has_learnt = false;
        for ((role, pattern), written) in self.facts.iter().zip(self.layout().facts.values()) {
            // A pattern of nothing but braces would fit every row.
            let may_fit = written != "{}" || is_title && !self.skipped.contains(words.as_str());
            if let Some(text) = pattern.take(&words).filter(|text| may_fit && !text.is_empty()) {
                carried.learn(*role, text, row.number());
                has_learnt = true;
            }
        }
        has_learnt
    }

    /// A row of the wrong length may have its values under the wrong names.
    fn check_width(&self, row: Row, remarks: &mut Remarks) -> Result<(), Error> {
        let columns = self.columns();
        let Some(delimiter) = self.raw.head.delimiter.filter(|_| row.width() != columns.len())
        else {
            return Ok(());
        };
        let counts =
            || format!("the row has {} cells and the header {}", row.width(), columns.len());
        let is_open_ended =
            self.binding.header.is_empty() && self.layout().other_columns == Role::Unused;
        let extra = row.cells().skip(columns.len()).find(|cell| !cell.is_empty());
        if let Some(extra) = extra.filter(|_| !is_open_ended) {
            let problem = format!(
                "{}, with {} left over; put quotes around any value that holds {delimiter:?}",
                counts(),
                quoted(extra)
            );
            return Err(Error::new(row.origin(), problem));
        }
        let is_short = columns.iter().skip(row.width()).any(|column| !column.header.is_empty());
        // Editors trim the trailing tabs of a TSV file.
        if !is_short || delimiter == '\t' {
            return Ok(());
        }
        if delimiter == ' ' {
            let problem = format!("{}; write NA for each missing value", counts());
            return Err(Error::new(row.origin(), problem));
        }
        let warning = format!("{}: {}; the last are taken as empty", row.origin(), counts());
        remarks.warn("short rows", warning);
        Ok(())
    }
}

impl Table<'_> {
    pub(super) fn selects_rows(&self) -> bool {
        self.columns().iter().any(|column| column.keep.is_some() || !column.prefer.is_empty())
    }
}

impl Line<'_> {
    /// None for a row that is not kept; otherwise zero, or more where other rows are preferred.
    pub(super) fn choice(self) -> Option<usize> {
        let mut choice = 0;
        for (place, column) in self.table.columns().iter().enumerate() {
            let position = |values: &[String]| {
                values.iter().position(|value| value.eq_ignore_ascii_case(self.row.cell(place)))
            };
            if let Some(kept) = &column.keep {
                position(kept)?;
            }
            if !column.prefer.is_empty() {
                choice += position(&column.prefer)?;
            }
        }
        Some(choice)
    }

    /// Of tables side by side, one may end before the others.
    pub(super) fn is_blank_in(self, block: usize) -> bool {
        let mut cells = self.table.columns().iter().zip(self.row.cells());
        cells.all(|(column, cell)| column.block != block || cell.is_empty())
    }
}
