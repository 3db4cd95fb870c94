//! Reads xlsx, xls and ods workbooks. Formulas give their stored results; links are not followed.

use std::io::{Cursor, Read};

use calamine::{Data, Reader, Sheets};

use crate::error::quoted;
use crate::{Error, Sheet};

/// The most cells of a sheet, with the empty ones inside its rows.
const MAX_CELLS: usize = 20_000_000;
const MAX_UNPACKED_BYTES: u64 = 1 << 30;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    let packs_sheets = || {
        let archive = zip::ZipArchive::new(Cursor::new(bytes));
        // A damaged archive is reported as a workbook, the likeliest thing for it to have been.
        archive.map_or(true, |archive| {
            ["[Content_Types].xml", "content.xml"]
                .iter()
                .any(|part| archive.index_for_name(part).is_some())
        })
    };
    bytes.starts_with(&[0xD0, 0xCF, 0x11, 0xE0])
        || bytes.starts_with(b"PK\x03\x04") && packs_sheets()
}

/// Every visible sheet, or the one named.
pub(crate) fn read(name: &str, bytes: &[u8], only: Option<&str>) -> Result<Vec<Sheet>, Error> {
    check_unpacked_size(name, bytes)?;
    let damaged = |cause: &dyn std::fmt::Display| {
        Error::new(
            name,
            format!(
                "the workbook cannot be read ({cause}); save it again without a password, or as CSV"
            ),
        )
    };
    let open = || {
        let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))
            .map_err(|error| damaged(&error))?;
        let all = workbook.sheets_metadata().to_vec();
        let wanted = |sheet: &&calamine::Sheet| match only {
            Some(only) => sheet.name.to_lowercase() == only.to_lowercase(),
            None => {
                sheet.visible == calamine::SheetVisible::Visible
                    && sheet.typ == calamine::SheetType::WorkSheet
            }
        };
        let mut sheets = Vec::new();
        for sheet in all.iter().filter(wanted) {
            let label = if all.len() > 1 {
                format!("{name}, sheet {}", quoted(&sheet.name))
            } else {
                name.to_owned()
            };
            let cells =
                filled_cells(&mut workbook, &sheet.name).map_err(|error| damaged(&error))?;
            sheets.push(into_sheet(label, cells)?);
        }
        if let (Some(only), true) = (only, sheets.is_empty()) {
            let names: Vec<String> = all.iter().map(|sheet| quoted(&sheet.name)).collect();
            return Err(Error::new(
                name,
                format!(
                    "no sheet is named {}; give --sheet one of {}",
                    quoted(only),
                    names.join(", ")
                ),
            ));
        }
        Ok(sheets)
    };
    // calamine indexes some records of a damaged file without checking them.
    std::panic::catch_unwind(open).unwrap_or_else(|_| Err(damaged(&"it is damaged")))
}

/// The sizes that an archive states cannot be trusted, so the parts are unpacked and counted.
fn check_unpacked_size(name: &str, bytes: &[u8]) -> Result<(), Error> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(()) };
    let mut total = 0;
    for part in 0..archive.len() {
        let Ok(part) = archive.by_index(part) else { continue };
        total += match part.size() {
            stated if stated > MAX_UNPACKED_BYTES => stated,
            _ => std::io::copy(&mut part.take(MAX_UNPACKED_BYTES + 1), &mut std::io::sink())
                .unwrap_or(0),
        };
        if total > MAX_UNPACKED_BYTES {
            return Err(Error::new(
                name,
                "the workbook unpacks to more than 1 GiB; save the table as CSV",
            ));
        }
    }
    Ok(())
}

/// Row, column and value, counted from zero.
fn filled_cells(
    workbook: &mut Workbook,
    sheet: &str,
) -> Result<Vec<(usize, usize, Data)>, calamine::Error> {
    let Sheets::Xlsx(xlsx) = workbook else {
        let range = workbook.worksheet_range(sheet)?;
        let (top, left) = range.start().unwrap_or_default();
        let cells = range.used_cells().take(MAX_CELLS + 1);
        return Ok(cells
            .map(|(row, col, value)| (top as usize + row, left as usize + col, value.clone()))
            .collect());
    };
    // A range is dense, so one stray cell in a far corner would take all memory.
    let mut reader = xlsx.worksheet_cells_reader(sheet)?;
    let mut cells = Vec::new();
    while let Some(cell) = reader.next_cell()?.filter(|_| cells.len() <= MAX_CELLS) {
        let ((row, col), value) = (cell.get_position(), Data::from(cell.get_value().clone()));
        if value != Data::Empty {
            cells.push((row as usize, col as usize, value));
        }
    }
    Ok(cells)
}

fn into_sheet(name: String, mut cells: Vec<(usize, usize, Data)>) -> Result<Sheet, Error> {
    cells.sort_by_key(|&(row, col, _)| (row, col));
    cells.dedup_by_key(|&mut (row, col, _)| (row, col));
    let rows = || cells.chunk_by(|a, b| a.0 == b.0);
    if rows().map(|row| row[row.len() - 1].1 + 1).sum::<usize>() > MAX_CELLS {
        return Err(Error::new(
            name,
            format!("the sheet has more than {MAX_CELLS} cells; save the table as CSV"),
        ));
    }
    let mut sheet = Sheet::new(name, "row");
    for row in rows() {
        sheet.start_row(row[0].0 + 1, false);
        let mut next = 0;
        for (_, col, value) in row {
            (next..*col).for_each(|_| sheet.push("", false));
            next = col + 1;
            match value {
                Data::DateTime(time) if time.is_datetime() => {
                    let (year, month, day, ..) = time.to_ymd_hms_milli();
                    sheet.push(&format!("{year:04}-{month:02}-{day:02}"), false);
                }
                // A spreadsheet stores 33:39:12, typed as a latitude, as a length of time.
                Data::DateTime(time) => {
                    let seconds = (time.as_f64() * 86_400.0 * 100.0).round() / 100.0;
                    let whole = seconds as u64;
                    sheet.push(
                        &format!("{}:{:02}:{:05.2}", whole / 3600, whole / 60 % 60, seconds % 60.0),
                        false,
                    );
                }
                _ => sheet.push(&value.to_string(), matches!(value, Data::Float(_) | Data::Int(_))),
            }
        }
    }
    Ok(sheet)
}
