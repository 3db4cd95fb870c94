//! The cells of a table into stations and peaks, by its layout. Nothing here guesses.

mod annual;
mod checked_basins;
mod conventions;
mod days;
mod flows;
mod peak_facts;
mod place;
mod record;
mod rows;
pub(crate) mod series;
pub(crate) mod stations;
mod table;
pub(crate) mod values;
mod when;
mod year_rows;

pub(crate) use rows::{Carried, is_heading_again};
pub(crate) use table::Table;
pub(crate) use year_rows::next_years;

use crate::Error;
use crate::inventory::Inventory;
use crate::usgs::results;

/// What the table's surroundings say of it.
#[derive(Clone, Copy)]
pub(crate) struct Setting<'a> {
    /// What its station is called, if it holds the peaks of one and gives no id.
    pub(crate) station: &'a str,
    /// Whether it is one of a folder's files or a workbook's sheets, rather than named itself.
    pub(crate) among_others: bool,
}

/// Adds a table's records, and returns the number of its rows of data.
pub(crate) fn read(
    table: &Table,
    setting: Setting,
    inventory: &mut Inventory,
) -> Result<usize, Error> {
    let rows = if table.has_flows() {
        flows::read(table, setting.station, inventory)?
    } else if results::is_table(table) {
        results::read_table(table, inventory)?
    } else {
        stations::read(table, setting, inventory)?
    };
    if rows == 0 {
        return Err(Error::empty(
            table.name(),
            "the table has a header but no rows; export it again",
        ));
    }
    if let Some(note) = table.conventions.note_on_marks() {
        inventory.remarks.note(format!("{}, {note}", table.name()));
    }
    Ok(rows)
}
