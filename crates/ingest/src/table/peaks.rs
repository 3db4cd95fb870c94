//! Tables of annual peaks: a row for each peak, a column for each station, or a column for each year.

use skewmap_hydro::{Codes, Peak};

use super::Table;
use super::roles::{key, snake_case};
use super::stations::{attribute_columns, read_row};
use crate::cells::number::is_marker;
use crate::cells::{self, codes, is_missing};
use crate::error::quoted;
use crate::inventory::Inventory;
use crate::sheet::Row;
use crate::{Error, Role, Station};

/// A table without ids holds one station, named after its file.
pub(super) fn read_long(
    table: &Table,
    file_stem: &str,
    inventory: &mut Inventory,
) -> Result<(), Error> {
    let Some(peak_column) = table.columns.get(Role::Peak) else { return Ok(()) };
    let attributes = attribute_columns(table, inventory, |name| {
        table.options.attributes.iter().any(|wanted| snake_case(wanted) == name)
    });
    let filters = discharge_filters(table);
    let mut others = 0;
    for &row in &table.rows {
        let mut station = Station { among_peaks: true, ..read_row(table, row, &attributes)? };
        match table.columns.get(Role::Id) {
            Some(column) if station.id.is_empty() => {
                return Err(table.fault(row, column, "is empty; give every peak its station's id"));
            }
            None => station.id = station.name.clone().unwrap_or_else(|| file_stem.to_owned()),
            Some(_) => {}
        }
        if filters.iter().any(|&(column, wanted)| {
            !row.cell(column).trim_start_matches('0').eq_ignore_ascii_case(wanted)
        }) {
            others += 1;
        } else if let Some(year) = year_or_warn(table, row, inventory)? {
            let mut peak = read_peak(table, row, peak_column, year)?;
            let (codes, unknown) = codes::parse(table.text(row, Role::Codes).unwrap_or_default());
            if let Some(unknown) = unknown {
                inventory.remarks.warn(
                    "unknown codes",
                    format!(
                        "{}: {} is not a USGS peak code, and has no effect",
                        row.origin(),
                        quoted(unknown)
                    ),
                );
            }
            peak.codes = peak.codes | codes;
            station.peaks.push(peak);
        }
        inventory.add(station)?;
    }
    if others > 0 {
        inventory.remarks.note(format!(
            "{}: {others} rows of water levels or minima are not peak discharges, and are left out",
            table.sheet.name
        ));
    }
    read_rdb_names(table, inventory)
}

/// HYDAT and the Water Data API list stages and minima beside the peak discharges.
fn discharge_filters(table: &Table) -> Vec<(usize, &'static str)> {
    let column = |name: &str| table.header.cells().position(|header| key(header) == name);
    let hydat = column("datatype")
        .zip(column("peakcode"))
        .map(|(kind, extreme)| [(kind, "Q"), (extreme, "H")]);
    hydat
        .into_iter()
        .flatten()
        .chain(column("parametercode").map(|parameter| (parameter, "60")))
        .collect()
}

/// An NWIS peak file names its stations only in comments: `#  USGS 01594440 PATUXENT RIVER`.
fn read_rdb_names(table: &Table, inventory: &mut Inventory) -> Result<(), Error> {
    for row in table.sheet.rows().filter(|row| row.is_comment() && row.width() == 1) {
        let site = row.cell(0).strip_prefix("USGS ").and_then(|site| site.split_once(' '));
        let Some((id, name)) =
            site.filter(|(id, _)| id.len() >= 8 && id.bytes().all(|digit| digit.is_ascii_digit()))
        else {
            continue;
        };
        inventory.add(Station {
            name: Some(name.trim().to_owned()),
            among_peaks: true,
            ..Station::new(id, row.origin())
        })?;
    }
    Ok(())
}

pub(super) fn read_station_columns(table: &Table, inventory: &mut Inventory) -> Result<(), Error> {
    let years = table
        .rows
        .iter()
        .map(|&row| year_or_warn(table, row, inventory))
        .collect::<Result<Vec<_>, _>>()?;
    for (column, id) in table
        .header
        .cells()
        .enumerate()
        .filter(|&(column, id)| !id.is_empty() && table.columns.role_of(column).is_none())
    {
        let mut station = Station::new(cells::text(id), table.header.origin());
        for (&row, year) in table.rows.iter().zip(&years) {
            station.peaks.extend(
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
            station.peaks.extend(
                Some(read_peak(table, row, column, year)?).filter(|peak| peak.flow.is_some()),
            );
        }
        inventory.add(station)?;
    }
    Ok(())
}

fn year_or_warn(table: &Table, row: Row, inventory: &mut Inventory) -> Result<Option<i32>, Error> {
    let year = table.water_year(row)?;
    if year.is_none() {
        inventory.remarks.warn(
            "peaks without a year",
            format!("{}: the peak has no year or date, and is left out", row.origin()),
        );
    }
    Ok(year)
}

/// `<120` and `>900` are read as USGS codes 4 and 8.
fn read_peak(table: &Table, row: Row, column: usize, year: i32) -> Result<Peak, Error> {
    let cell = row.cell(column);
    let (codes, number) =
        match cell.split_at_checked(1).filter(|(_, rest)| !is_missing(cell) && !is_missing(rest)) {
            Some(("<", rest)) => (Codes::LESS_THAN, rest.trim()),
            Some((">", rest)) => (Codes::GREATER_THAN, rest.trim()),
            _ => (Codes::default(), cell),
        };
    match table.number(row, column, number)?.filter(|&flow| !is_marker(flow)) {
        Some(flow) if flow < 0.0 => Err(table.fault(
            row,
            column,
            "is negative; leave the cell empty if the peak is missing",
        )),
        flow => Ok(Peak { year, flow, codes }),
    }
}
