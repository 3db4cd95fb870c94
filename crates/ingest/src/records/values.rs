//! The values of one row of data.

use super::Table;
use super::rows::Carried;
use super::table::Roles;
use crate::cells::number::{Number, is_marker, is_raised};
use crate::cells::{self, is_missing};
use crate::error::quoted;
use crate::sheet::Row;
use crate::{Attribute, Decimal, Error, Origin, Role};

/// A row of data, as one block of the table sees it.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) table: &'a Table<'a>,
    pub(crate) row: Row<'a>,
    pub(super) roles: &'a Roles,
    pub(super) carried: &'a Carried,
}

/// A text, and where it stands.
#[derive(Clone, Copy)]
pub(crate) struct Cell<'a> {
    pub(crate) text: &'a str,
    place: Place,
}

#[derive(Clone, Copy)]
enum Place {
    Column(usize),
    /// The fact of this role, on this line.
    Fact(Role, usize),
}

impl Cell<'_> {
    pub(super) fn column(self) -> Option<usize> {
        match self.place {
            Place::Column(column) => Some(column),
            Place::Fact(..) => None,
        }
    }
}

impl<'a> Line<'a> {
    /// With the columns that belong to no block.
    pub(crate) fn new(table: &'a Table<'a>, row: Row<'a>, carried: &'a Carried) -> Self {
        Self { table, row, roles: &table.blocks()[0].1, carried }
    }

    pub(crate) fn at(self, column: usize) -> Cell<'a> {
        Cell { text: self.row.cell(column), place: Place::Column(column) }
    }

    /// None unless a column or a fact has something for this role.
    #[inline]
    pub(super) fn cell(self, role: Role) -> Option<Cell<'a>> {
        for &column in self.roles.of(role) {
            let mut cell = self.at(column);
            cell.text = self.carried.cell(column).unwrap_or(cell.text);
            if !cell.text.is_empty() {
                return Some(cell);
            }
        }
        let (text, line) = self.carried.fact(role)?;
        Some(Cell { text, place: Place::Fact(role, line) })
    }

    /// As [`Self::cell`], and None too for a mark of a missing value.
    #[inline]
    pub(super) fn present(self, role: Role) -> Option<Cell<'a>> {
        self.cell(role).filter(|cell| !self.table.is_missing(cell.text))
    }

    pub(super) fn text(self, role: Role) -> Option<&'a str> {
        Some(cells::text(self.cell(role)?.text)).filter(|text| !text.is_empty())
    }

    /// The Water Data API writes the agency before the number that all other USGS files use. A
    /// footnote's mark is no part of an id.
    pub(super) fn id(self) -> Option<&'a str> {
        let id = self.text(Role::Id)?.trim_end_matches(is_raised);
        Some(id.strip_prefix("USGS-").unwrap_or(id)).filter(|id| !id.is_empty())
    }

    /// `problem` ends a sentence that starts with the cell's text.
    pub(crate) fn fault(self, cell: Cell, problem: &str) -> Error {
        let value = quoted(cell.text);
        match cell.place {
            Place::Column(column) => {
                let name = quoted(&self.table.columns()[column].header);
                Error::new(self.row.origin(), format!("{value} in column {name} {problem}"))
            }
            Place::Fact(role, number) => {
                let origin = Origin { number, ..self.row.origin() };
                Error::new(origin, format!("{value}, the {}, {problem}", role.name()))
            }
        }
    }

    /// A role's number, which must pass `rule`.
    #[inline]
    pub(super) fn checked(
        self,
        role: Role,
        rule: impl Fn(f64) -> bool,
        problem: &str,
    ) -> Result<Option<f64>, Error> {
        let Some(cell) = self.cell(role) else { return Ok(None) };
        let value = self.number(cell)?;
        match value.filter(|&value| matches!(role, Role::X | Role::Y) || !is_marker(value)) {
            Some(value) if !rule(value) => Err(self.fault(cell, problem)),
            value => Ok(value),
        }
    }

    #[inline]
    pub(super) fn any_number(self, role: Role) -> Result<Option<f64>, Error> {
        self.checked(role, |_| true, "")
    }

    pub(super) fn amount(self, role: Role) -> Result<Option<f64>, Error> {
        self.checked(role, |value| value >= 0.0, "is negative; correct it, or leave the cell empty")
    }

    /// Markers such as -999 are kept. All the numbers of a column must have the same unit, or none.
    #[inline]
    pub(crate) fn number(self, cell: Cell) -> Result<Option<f64>, Error> {
        let Some((value, unit)) = self.measure(cell, cell.text)? else { return Ok(None) };
        if let Some((column, unit)) = cell.column().zip(unit)
            && let Some(usual) = self.table.conventions.other_unit(column, unit)
        {
            let problem = format!("is not in {usual}, as other rows are; convert it");
            return Err(self.fault(cell, &problem));
        }
        Ok(Some(value))
    }

    /// The number that `text`, a part of the cell, holds, and any unit that is typed beside it.
    #[inline]
    pub(super) fn measure(
        self,
        cell: Cell,
        text: &str,
    ) -> Result<Option<(f64, Option<&'static str>)>, Error> {
        let table = self.table;
        if table.is_missing(text) {
            return Ok(None);
        }
        let Some(number) = Number::parse(text) else {
            return Err(
                self.fault(cell, "is not a finite number; correct it, or leave the cell empty")
            );
        };
        if number.is_marked {
            table.conventions.saw_mark(self.row.number(), text);
        }
        let is_stored = cell.column().is_some_and(|column| self.row.is_number(column));
        let value = match table.options.decimal.or(table.layout().decimal) {
            _ if is_stored => number.with(Decimal::Point),
            Some(decimal) => Some(number.with(decimal).ok_or_else(|| {
                self.fault(
                    cell,
                    "does not have the mark given by --decimal or the layout; correct either",
                )
            })?),
            None => number.certain().or_else(|| number.with(self.decimal_for(cell, text)?)),
        };
        let Some(value) = value else {
            let problem = "may have a decimal mark or a thousands separator; give --decimal point \
                           or --decimal comma";
            return Err(self.fault(cell, problem));
        };
        Ok((!table.is_missing_number(value)).then_some((value, number.unit)))
    }

    fn decimal_for(self, cell: Cell, text: &str) -> Option<Decimal> {
        // A fact is typed as the flows are.
        let flows = || self.table.columns().iter().position(|column| column.role.is_flow());
        self.table.decimal_for(cell.column().or_else(flows)?, text)
    }

    pub(super) fn attribute(self, column: usize) -> Option<Attribute> {
        let cell = self.at(column);
        let text = cell.text;
        let is_code = text.bytes().all(|digit| digit.is_ascii_digit())
            && (text.len() > 15 || text.len() > 1 && text.starts_with('0'));
        let is_number = !is_code && Number::parse(text).is_some_and(|number| !number.is_marked);
        match is_number.then(|| self.number(cell)) {
            Some(Ok(value)) => value.filter(|&value| !is_marker(value)).map(Attribute::Number),
            _ => (!is_missing(text)).then(|| Attribute::Text(cells::text(text).to_owned())),
        }
    }

    /// Why the row is marked as not used, if it is.
    pub(super) fn unused(self) -> Result<Option<String>, Error> {
        let Some(cell) = self.cell(Role::Used) else { return Ok(None) };
        match cells::truth(cell.text) {
            Some(true) => Ok(None),
            Some(false) => Ok(Some(match self.text(Role::Reason) {
                Some(reason) => reason.to_owned(),
                None if cell.text.contains([' ', '-']) => {
                    format!("marked as not used ({})", cell.text)
                }
                None => "marked as not used".to_owned(),
            })),
            None => Err(self.fault(cell, "is neither true nor false; write one of those")),
        }
    }
}
