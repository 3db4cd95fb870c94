//! One row of a long table of peaks.

use std::collections::BTreeMap;

use skewmap_hydro::{Codes, Peak};

use super::Table;
use super::values::When;
use crate::Error;
use crate::cells::is_missing;
use crate::cells::number::is_marker;
use crate::sheet::Row;

#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) row: Row<'a>,
    pub(super) when: When,
    pub(super) peak: Peak,
}

/// How many of a record's years have several different flows, and how many years it has.
pub(super) fn repeated_years(entries: &[Entry], year_of: impl Fn(&Entry) -> i32) -> (usize, usize) {
    let mut years = BTreeMap::new();
    for entry in entries {
        if let Some(flow) = entry.peak.flow {
            let (first, differs) = years.entry(year_of(entry)).or_insert((flow, false));
            *differs |= *first != flow;
        }
    }
    (years.values().filter(|(_, differs)| *differs).count(), years.len())
}

/// `<120` and `>900` are read as USGS codes 4 and 8.
pub(super) fn read_peak(table: &Table, row: Row, column: usize, year: i32) -> Result<Peak, Error> {
    let cell = row.cell(column);
    let (codes, number) =
        match cell.split_at_checked(1).filter(|(_, rest)| !is_missing(cell) && !is_missing(rest)) {
            Some(("<", rest)) => (Codes::LESS_THAN, rest.trim()),
            Some((">", rest)) => (Codes::GREATER_THAN, rest.trim()),
            _ => (Codes::default(), cell),
        };
    let flow = table.number(row, column, number)?.filter(|&flow| !is_marker(flow));
    Ok(Peak { year, flow, codes })
}

pub(super) fn check_sign(
    table: &Table,
    row: Row,
    column: usize,
    peak: Peak,
) -> Result<Peak, Error> {
    if peak.flow.is_some_and(|flow| flow < 0.0) {
        return Err(table.fault(
            row,
            column,
            "is negative; leave the cell empty if the peak is missing",
        ));
    }
    Ok(peak)
}
