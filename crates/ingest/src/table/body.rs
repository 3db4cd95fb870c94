//! Tells the rows of data from the units, repeated headers, totals and footnotes around them.

use super::header::Columns;
use crate::cells::is_missing;
use crate::error::quoted;
use crate::inventory::Inventory;
use crate::sheet::Row;
use crate::{Error, Role, Sheet};

const SUMMARIES: [&str; 9] =
    ["total", "totals", "grand total", "sum", "mean", "average", "median", "count", "overall"];
/// Roles whose cells hold a digit in any row of data.
const NUMERIC: [Role; 11] = [
    Role::Lon,
    Role::Lat,
    Role::X,
    Role::Y,
    Role::Skew,
    Role::UnbiasedSkew,
    Role::Value,
    Role::WaterYear,
    Role::Year,
    Role::Date,
    Role::Peak,
];

pub(super) fn data_rows<'a>(
    sheet: &'a Sheet,
    header: Row<'a>,
    columns: &Columns,
    inventory: &mut Inventory,
) -> Result<Vec<Row<'a>>, Error> {
    let below = sheet.rows().skip(header.index + 1);
    if sheet.shapes.is_some() {
        return Ok(below.collect());
    }
    let mut rows = Vec::with_capacity(below.len());
    for row in below.filter(|row| row.filled().next().is_some()) {
        if row.is_comment() && row.width() > 1 && row.width() == header.width() {
            inventory
                .remarks
                .note(format!("{} starts with #, and is taken as a comment", row.origin()));
        }
        if !(row.is_comment() || row.filled().eq(header.filled()) || row.filled().all(is_rdb_width))
        {
            rows.push(row);
        }
    }

    let numeric: Vec<usize> = NUMERIC.iter().filter_map(|&role| columns.get(role)).collect();
    let starts_with_digit = |cell: &str| {
        cell.trim_start_matches(['-', '+', '−', '.', '(']).starts_with(char::is_numeric)
    };
    let has_no_numbers = |row: Row| {
        !row.cells().any(starts_with_digit)
            && !numeric.iter().any(|&column| {
                row.cell(column).ends_with(char::is_numeric) && row.cell(column).len() > 4
            })
    };
    let is_units = |row: Row| {
        let id = columns.get(Role::Id).map_or("", |column| row.cell(column));
        let worded = numeric.iter().any(|&column| !is_missing(row.cell(column)));
        has_no_numbers(row) && (worded || is_missing(id))
    };
    if rows.len() > 1 && is_units(rows[0]) {
        inventory.remarks.note(format!("{} is taken as a row of units", rows.remove(0).origin()));
    }
    while let Some(&row) = rows.last() {
        let first = row.filled().next().unwrap_or_default();
        let is_summary = SUMMARIES.contains(&first.trim_end_matches(':').to_lowercase().as_str())
            || row.filled().any(|cell| cell.eq_ignore_ascii_case("total"));
        let is_footnote = header.width() > 1
            && row.filled().count() == 1
            && (first.contains(' ')
                || numeric
                    .iter()
                    .any(|&column| row.cell(column) == first && !starts_with_digit(first)))
            && first.contains(char::is_alphabetic);
        if !(is_summary || is_footnote) {
            break;
        }
        inventory.remarks.note(format!(
            "{} ({}) is taken as a footer, not as data",
            row.origin(),
            quoted(first)
        ));
        rows.pop();
    }
    for &row in &rows {
        check_width(sheet, header, row, inventory)?;
    }
    Ok(rows)
}

/// The second line of a USGS RDB table gives each field's width and type, as in `15s`.
fn is_rdb_width(cell: &str) -> bool {
    cell.strip_suffix(['s', 'd', 'n']).is_some_and(|width| width.parse::<u16>().is_ok())
}

/// A row of the wrong length may have its values under the wrong names.
fn check_width(
    sheet: &Sheet,
    header: Row,
    row: Row,
    inventory: &mut Inventory,
) -> Result<(), Error> {
    let Some(delimiter) = sheet.delimiter else { return Ok(()) };
    let named = || {
        (0..header.width())
            .rfind(|&column| !header.cell(column).is_empty())
            .map_or(0, |last| last + 1)
    };
    let counts = || format!("the row has {} cells and the header {}", row.width(), header.width());
    if let Some(extra) = row.cells().skip(header.width()).find(|cell| !cell.is_empty()) {
        let problem = format!(
            "{}, with {} left over; put quotes around any value that holds {delimiter:?}",
            counts(),
            quoted(extra)
        );
        return Err(Error::new(row.origin(), problem));
    }
    // Editors trim the trailing tabs of a TSV file.
    if row.width() < header.width() && row.width() < named() && delimiter != '\t' {
        if delimiter == ' ' {
            return Err(Error::new(
                row.origin(),
                format!("{}; write NA for each missing value", counts()),
            ));
        }
        inventory.remarks.warn(
            "short rows",
            format!("{}: {}; the last are taken as empty", row.origin(), counts()),
        );
    }
    Ok(())
}
