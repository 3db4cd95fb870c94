//! A table's shape: guessed from its header, and then held against its contents.

use std::collections::HashSet;

use super::header::{self, Columns};
use super::roles::{Keys, key};
use super::vocabulary::{names_a_quantity, names_remarks};
use super::wide::year_of_header;
use crate::cells::date::Date;
use crate::cells::is_missing;
use crate::cells::number::{Number, is_marker};
use crate::error::quoted;
use crate::sheet::Row;
use crate::{Error, Role};

const PLACES: [Role; 3] = [Role::Lon, Role::X, Role::CentroidLon];
const VALUES: [Role; 3] = [Role::Skew, Role::UnbiasedSkew, Role::Value];
/// So many rows are enough to judge a column by.
const SAMPLE: usize = 2_000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Stations,
    RowForEachPeak,
    ColumnForEachYear,
    ColumnForEachStation,
}

impl Layout {
    /// None if the header shows no table of stations or peaks.
    pub(super) fn of(header: Row, columns: &Columns, is_layer: bool) -> Option<Self> {
        let has_values = columns.has_any(&VALUES);
        if columns.has(Role::Peak) && columns.has_time() {
            Some(Self::RowForEachPeak)
        } else if header.cells().filter_map(year_of_header).count() >= 3 && !has_values {
            Some(Self::ColumnForEachYear)
        } else if columns.has(Role::Id) || columns.has_any(&PLACES) || has_values || is_layer {
            Some(Self::Stations)
        } else {
            (columns.has_time() && header.filled().count() > 1)
                .then_some(Self::ColumnForEachStation)
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Stations => "a table of stations",
            Self::RowForEachPeak => "a table with a row for each peak",
            Self::ColumnForEachYear => "a table of peaks with a column for each year",
            Self::ColumnForEachStation => "a table of peaks with a column for each station",
        }
    }
}

/// A header with the first of its rows.
pub(super) struct Contents<'a> {
    header: Row<'a>,
    rows: &'a [Row<'a>],
}

impl<'a> Contents<'a> {
    pub(super) fn new(header: Row<'a>, rows: &'a [Row<'a>]) -> Self {
        Self { header, rows: &rows[..rows.len().min(SAMPLE)] }
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> {
        self.rows.iter().map(move |row| row.cell(column)).filter(|cell| !is_missing(cell))
    }

    fn distinct(&self, column: usize) -> usize {
        self.cells(column).collect::<HashSet<_>>().len()
    }

    fn repeats(&self, column: usize) -> bool {
        2 * self.distinct(column) < self.cells(column).count()
    }

    fn free_columns<'c>(
        &self,
        columns: &'c Columns,
    ) -> impl Iterator<Item = (usize, &'a str)> + use<'a, 'c> {
        self.header
            .cells()
            .enumerate()
            .take(500)
            .filter(|&(column, name)| !name.is_empty() && columns.role_of(column).is_none())
    }

    /// Changes the roles that were guessed from a name, where the cells speak against them.
    pub(super) fn correct(&self, columns: &mut Columns) {
        // `G` and `Cs` stand for other things too.
        if let Some(column) = columns.get(Role::Skew).filter(|_| !columns.was_named(Role::Skew)) {
            let is_wild = |cell: &str| {
                Number::parse(cell)
                    .and_then(Number::certain)
                    .is_some_and(|value| value.abs() > 9.0 && !is_marker(value))
            };
            if key(self.header.cell(column)).len() <= 2 && self.cells(column).any(is_wild) {
                columns.set(Role::Skew, None);
            }
        }
        if let Some(column) = columns.get(Role::Month)
            && !self.cells(column).all(|cell| super::values::month_number(cell).is_some())
        {
            columns.set(Role::Month, None);
        }
        if let Some(column) = columns.get(Role::Date).filter(|&column| {
            key(self.header.cell(column)) == "time" && !columns.was_named(Role::Date)
        }) && !self.cells(column).all(|cell| cell.len() >= 8 && Date::parse(cell).is_ok())
        {
            columns.set(Role::Date, None);
        }
        if columns.has(Role::Peak) && columns.has_time() && !columns.was_named(Role::Id) {
            self.correct_id_of_peaks(columns);
        }
    }

    /// An `id` that differs on every row names the row, not the station.
    fn correct_id_of_peaks(&self, columns: &mut Columns) {
        let Some(id) = columns
            .get(Role::Id)
            .filter(|&id| self.distinct(id) == self.rows.len() && self.rows.len() > 1)
        else {
            return;
        };
        let rivals = self.free_columns(columns).filter(|&(column, _)| self.distinct(column) > 0);
        let better = rivals
            .filter_map(|(column, name)| Some((Role::Id.rank(&Keys::of(name))?, column)))
            .min()
            .map(|(_, column)| column);
        let counts_rows = self
            .cells(id)
            .zip(self.cells(id).skip(1))
            .all(|(a, b)| a.parse::<u32>().is_ok_and(|a| a < 100_000 && b.parse() == Ok(a + 1)));
        if columns.has_any(&VALUES) {
            // A table of stations, with the year and size of some one flood.
            columns.set(Role::Peak, None);
        } else if better.is_some() && key(self.header.cell(id)) == "id" {
            columns.set(Role::Id, better);
        } else if counts_rows && self.rows.len() >= 10 && !columns.has_any(&PLACES) {
            columns.set(Role::Id, None);
        }
    }

    /// Stops where the cells do not fit the layout. Within a folder, such a file is passed over.
    pub(super) fn check(&self, layout: Layout, columns: &Columns) -> Result<(), Error> {
        let names = header::list(self.header.filled());
        let problem = match layout {
            Layout::Stations if self.looks_like_peaks(columns) => {
                let lacking = match (columns.has_time(), columns.has(Role::Peak)) {
                    (true, _) => "peaks; name it with --peak-column",
                    (false, true) => "years or dates; name it with --year-column",
                    (false, false) => {
                        "years or of peaks; name them with --year-column and --peak-column"
                    }
                };
                format!(
                    "the ids repeat as in a table of peaks, but none of {names} is known as the \
                     column of {lacking}"
                )
            }
            Layout::Stations if self.has_only_final_skew(columns) => {
                "its Skew is weighted with a regional one, as SkewOption shows; export \
                 AtSiteSkew too"
                    .to_owned()
            }
            Layout::ColumnForEachStation => {
                let Some(name) = self.name_of_no_station(columns) else { return Ok(()) };
                format!(
                    "none of {names} is known as the column of peaks, and {} does not look like a \
                     station; name the peaks with --peak-column",
                    quoted(name)
                )
            }
            _ => return Ok(()),
        };
        Err(Error::foreign(self.header.origin(), problem))
    }

    fn looks_like_peaks(&self, columns: &Columns) -> bool {
        let has_nothing_to_map = !columns.has_any(&VALUES) && !columns.has_any(&PLACES);
        (columns.has_time() != columns.has(Role::Peak) || has_nothing_to_map)
            && columns.get(Role::Id).is_some_and(|id| self.repeats(id))
    }

    /// The first header that speaks against a column for each station.
    fn name_of_no_station(&self, columns: &Columns) -> Option<&'a str> {
        if let Some(month) = columns.get(Role::Month) {
            return Some(self.header.cell(month));
        }
        let (remarks, others): (Vec<_>, Vec<_>) =
            self.free_columns(columns).partition(|&(_, name)| names_remarks(name));
        // Beside a single column of numbers, remarks speak for the peaks of one station.
        if others.len() < 2 && !remarks.is_empty() {
            return Some(remarks[0].1);
        }
        others
            .into_iter()
            .find(|&(column, name)| names_a_quantity(name) || self.counts_days(column))
            .map(|(_, name)| name)
    }

    fn counts_days(&self, column: usize) -> bool {
        self.cells(column).count() >= 10
            && self
                .cells(column)
                .all(|cell| cell.parse().is_ok_and(|day: u8| (1..=31).contains(&day)))
    }

    /// As in a summary of PeakFQ's results without its station skew.
    fn has_only_final_skew(&self, columns: &Columns) -> bool {
        let position = |name: &str| self.header.cells().position(|header| key(header) == name);
        let is_weighted =
            |column| self.cells(column).any(|option| !option.eq_ignore_ascii_case("station"));
        position("skewoption").is_some_and(is_weighted)
            && position("weightedskew").is_none()
            && position("skew").is_some_and(|skew| columns.get(Role::Skew) == Some(skew))
            && !columns.was_named(Role::Skew)
    }
}
