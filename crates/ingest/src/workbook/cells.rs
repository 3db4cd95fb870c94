//! A worksheet's filled cells into a sheet.

use std::collections::{BTreeMap, BTreeSet};

use compact_str::CompactString;

use crate::cells::number::Number;
use crate::{Error, Sheet};

/// The most cells of a sheet, with the empty ones inside its rows.
pub(super) const MAX_CELLS: usize = 20_000_000;

/// Rows and columns count from zero.
#[derive(Debug, Clone)]
pub(super) struct Cell {
    pub(super) row: usize,
    pub(super) col: usize,
    pub(super) text: CompactString,
    pub(super) is_number: bool,
}

/// A worksheet as it is stored.
#[derive(Default)]
pub(super) struct Worksheet {
    pub(super) title: String,
    pub(super) is_shown: bool,
    pub(super) cells: Vec<Cell>,
    /// The last row of each merged cell, by its first row and column.
    pub(super) merged: BTreeMap<(usize, usize), usize>,
}

/// A spreadsheet stores 33:39:12, typed as a latitude, as a length of time.
pub(super) fn sexagesimal(hours: f64) -> String {
    let seconds = (hours.abs() * 360_000.0).round() / 100.0;
    let (sign, whole) = (if hours < 0.0 { "-" } else { "" }, seconds as u64);
    format!("{sign}{}:{:02}:{:05.2}", whole / 3600, whole / 60 % 60, seconds % 60.0)
}

/// The text of these runs with its raised digits as such; None if no run is raised. Any other mark
/// that is raised beside a number becomes a star.
pub(super) fn with_raised_part(runs: &[(String, bool)]) -> Option<String> {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    runs.iter().find(|(_, is_raised)| *is_raised)?;
    let level: String = runs.iter().filter(|run| !run.1).map(|run| run.0.as_str()).collect();
    let is_number = Number::parse(level.trim()).is_some();
    let mut text = String::new();
    for (run, is_raised) in runs {
        for c in run.chars() {
            text.push(match c.to_digit(10) {
                _ if !is_raised => c,
                Some(digit) => RAISED[digit as usize],
                None if is_number => '*',
                None => c,
            });
        }
    }
    Some(text)
}

pub(super) fn too_many_cells(name: &str) -> Error {
    Error::new(name, format!("the sheet has more than {MAX_CELLS} cells; save the table as CSV"))
}

impl Worksheet {
    pub(super) fn into_sheet(mut self, name: String) -> Result<Sheet, Error> {
        self.fill_merged(&name)?;
        self.cells.sort_by_key(|cell| (cell.row, cell.col));
        self.cells.dedup_by_key(|cell| (cell.row, cell.col));
        let rows = || self.cells.chunk_by(|a, b| a.row == b.row);
        if rows().map(|row| row[row.len() - 1].col + 1).sum::<usize>() > MAX_CELLS {
            return Err(too_many_cells(&name));
        }
        let mut sheet = Sheet::new(name, "row");
        for row in rows() {
            sheet.start_row(row[0].row + 1, false);
            let mut next = 0;
            for cell in row {
                for _ in next..cell.col {
                    sheet.push("", false);
                }
                sheet.push(&cell.text, cell.is_number);
                next = cell.col + 1;
            }
        }
        sheet.title = self.title;
        Ok(sheet)
    }

    /// A merged cell holds for each of its rows that has anything else.
    fn fill_merged(&mut self, name: &str) -> Result<(), Error> {
        if self.merged.is_empty() {
            return Ok(());
        }
        let rows: BTreeSet<usize> = self.cells.iter().map(|cell| cell.row).collect();
        let (mut copies, mut bytes) = (Vec::new(), 0);
        for cell in &self.cells {
            let Some(&last) =
                self.merged.get(&(cell.row, cell.col)).filter(|&&last| last > cell.row)
            else {
                continue;
            };
            for &row in rows.range(cell.row + 1..=last) {
                bytes += size_of::<Cell>() + cell.text.len();
                if bytes > 10 * MAX_CELLS {
                    return Err(too_many_cells(name));
                }
                copies.push(Cell { row, ..cell.clone() });
            }
        }
        self.cells.extend(copies);
        Ok(())
    }
}
