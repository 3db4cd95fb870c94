//! The worksheets of xlsx, xlsb and xls files.

use std::io::Cursor;

use calamine::{Data, ExcelDateTime, ExcelDateTimeType, Reader, SheetType, SheetVisible, Sheets};
use chrono::{Datelike, NaiveDate, TimeDelta};

use super::cells::{Cell, MAX_CELLS, Worksheet, sexagesimal};

/// The serial numbers that could as well be years, typed into cells formatted as dates.
const YEAR_LIKE: std::ops::RangeInclusive<f64> = 1700.0..=2100.0;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// The cells are read only of those that are `wanted`.
pub(super) fn read(
    bytes: &[u8],
    wanted: &dyn Fn(&Worksheet) -> bool,
) -> Result<Vec<Worksheet>, calamine::Error> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let mut sheets = Vec::new();
    for about in workbook.sheets_metadata().to_vec() {
        let is_shown = about.visible == SheetVisible::Visible && about.typ == SheetType::WorkSheet;
        let mut sheet = Worksheet { title: about.name, is_shown, ..Worksheet::default() };
        if wanted(&sheet) {
            let values = filled_cells(&mut workbook, &sheet.title)?;
            // A record that runs through 1905 has dates on either side.
            let is_early = |(.., value): &(usize, usize, Data)| matches!(value, Data::DateTime(time) if (400.0..3300.0).contains(&time.as_f64()) && !YEAR_LIKE.contains(&time.as_f64()));
            let has_early_dates = values.iter().any(is_early);
            for (row, col, value) in values {
                let is_number = matches!(value, Data::Float(_) | Data::Int(_));
                sheet.cells.push(Cell {
                    row,
                    col,
                    text: text_of(value, has_early_dates),
                    is_number,
                });
            }
            let merged = match &mut workbook {
                Sheets::Xlsx(xlsx) => xlsx.merge_cells_by_sheet_name(&sheet.title)?,
                Sheets::Xls(xls) => xls.merge_cells_by_sheet_name(&sheet.title)?,
                _ => Vec::new(),
            };
            sheet.merged.extend(
                merged.iter().map(|area| {
                    ((area.start.0 as usize, area.start.1 as usize), area.end.0 as usize)
                }),
            );
        }
        sheets.push(sheet);
    }
    Ok(sheets)
}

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

fn text_of(value: Data, has_early_dates: bool) -> String {
    match value {
        Data::DateTime(time) if time.is_datetime() => {
            let (serial, date) = (time.as_f64(), date_of(time));
            let is_doubtful =
                YEAR_LIKE.contains(&serial) && serial.fract() == 0.0 && !has_early_dates;
            if is_doubtful { format!("{serial} or {date}") } else { date }
        }
        Data::DateTime(time) => sexagesimal(time.as_f64() * 24.0),
        other => other.to_string(),
    }
}

/// Excel has no dates before its epoch, but other programs write them as negative numbers.
fn date_of(time: ExcelDateTime) -> String {
    let serial = time.as_f64();
    if serial >= 0.0 {
        let (year, month, day, ..) = time.to_ymd_hms_milli();
        return format!("{year:04}-{month:02}-{day:02}");
    }
    let is_from_1904 = time == ExcelDateTime::new(serial, ExcelDateTimeType::DateTime, true);
    let epoch = if is_from_1904 {
        NaiveDate::from_ymd_opt(1904, 1, 1)
    } else {
        NaiveDate::from_ymd_opt(1899, 12, 30)
    };
    let date = epoch
        .zip(TimeDelta::try_days(serial.floor() as i64))
        .and_then(|(epoch, days)| epoch.checked_add_signed(days));
    date.map_or(serial.to_string(), |date| {
        format!("{:04}-{:02}-{:02}", date.year(), date.month(), date.day())
    })
}
