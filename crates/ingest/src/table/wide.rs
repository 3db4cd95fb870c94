//! Tables of annual peaks with a column for each station, or for each year.

use skewmap_hydro::Peak;

use super::Table;
use super::entry::{self, check_sign};
use super::roles::key;
use super::stations::{attribute_columns, read_row};
use super::vocabulary::names_remarks;
use crate::cells;
use crate::error::quoted;
use crate::inventory::Inventory;
use crate::sheet::Row;
use crate::{Error, Station};

pub(super) fn read_station_columns(table: &Table, inventory: &mut Inventory) -> Result<(), Error> {
    let years = table
        .rows
        .iter()
        .map(|&row| year_or_warn(table, row, inventory))
        .collect::<Result<Vec<_>, _>>()?;
    for (column, id) in table.header.cells().enumerate() {
        if id.is_empty() || table.columns.role_of(column).is_some() {
            continue;
        }
        if names_remarks(id) {
            let note = format!("the column {} is taken for remarks, not a station", quoted(id));
            inventory.remarks.note_on(&table.sheet.name, note);
            continue;
        }
        let mut station = Station::new(cells::text(id), table.header.origin());
        for (&row, year) in table.rows.iter().zip(&years) {
            station.details_mut().peaks.extend(
                year.map(|year| read_peak(table, row, column, year))
                    .transpose()?
                    .filter(|peak| peak.flow.is_some()),
            );
        }
        inventory.add(station)?;
    }
    inventory.remarks.note(format!(
        "{} is read as a table of peaks with a column for each station",
        table.sheet.name
    ));
    Ok(())
}

/// The year that a header such as 1987 or WY1987 stands for.
pub(super) fn year_of_header(header: &str) -> Option<i32> {
    let key = key(header.strip_suffix(".0").unwrap_or(header));
    let digits = ["wy", "x", "y", "q", "peak"]
        .iter()
        .find_map(|prefix| key.strip_prefix(prefix))
        .unwrap_or(&key);
    digits.parse().ok().filter(|year| digits.len() == 4 && (1600..=2200).contains(year))
}

pub(super) fn read_year_columns(table: &Table, inventory: &mut Inventory) -> Result<(), Error> {
    let years: Vec<(usize, i32)> = table
        .header
        .cells()
        .enumerate()
        .filter_map(|(column, header)| Some((column, year_of_header(header)?)))
        .collect();
    let attributes = attribute_columns(table, inventory, |name| year_of_header(name).is_none());
    for &row in &table.rows {
        let mut station = read_row(table, row, &attributes)?;
        for &(column, year) in &years {
            station.details_mut().peaks.extend(
                Some(read_peak(table, row, column, year)?).filter(|peak| peak.flow.is_some()),
            );
        }
        inventory.add(station)?;
    }
    Ok(())
}

fn year_or_warn(table: &Table, row: Row, inventory: &mut Inventory) -> Result<Option<i32>, Error> {
    let year = table.when(row)?.map(|when| when.water_year);
    if year.is_none() {
        inventory.remarks.warn(
            "peaks without a year",
            format!("{}: the peak has no year or date, and is left out", row.origin()),
        );
    }
    Ok(year)
}

fn read_peak(table: &Table, row: Row, column: usize, year: i32) -> Result<Peak, Error> {
    check_sign(table, row, column, entry::read_peak(table, row, column, year)?)
}
