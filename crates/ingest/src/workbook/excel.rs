//! The worksheets of xlsx, xlsb and xls files.

use std::error::Error;
use std::io::Cursor;

use calamine::{Data, ExcelDateTime, ExcelDateTimeType, Reader, SheetType, SheetVisible, Sheets};
use chrono::{Datelike, NaiveDate, TimeDelta};
use compact_str::{CompactString, ToCompactString, format_compact};

use super::cells::{Cell, MAX_CELLS, Worksheet, sexagesimal};
use super::xlsx_looks::{Look, Looks};

/// A text that many cells share takes little room in the file, and much in memory.
const MAX_TEXT_BYTES: usize = 1 << 30;
/// The serial numbers that could as well be years, typed into cells formatted as dates.
const YEAR_LIKE: std::ops::RangeInclusive<f64> = 1700.0..=2100.0;

type Workbook<'a> = Sheets<Cursor<&'a [u8]>>;

/// Gives `take` every sheet. The cells are read only of those that are `wanted`.
pub(super) fn read(
    bytes: &[u8],
    has_raised_text: bool,
    wanted: &dyn Fn(&Worksheet) -> bool,
    take: &mut dyn FnMut(Worksheet, usize),
) -> Result<(), Box<dyn Error>> {
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let mut looks = Looks::of(bytes, has_raised_text);
    let mut text_bytes = 0;
    let all = workbook.sheets_metadata().to_vec();
    for about in &all {
        let is_shown = about.visible == SheetVisible::Visible && about.typ == SheetType::WorkSheet;
        let mut sheet = Worksheet { title: about.name.clone(), is_shown, ..Worksheet::default() };
        if wanted(&sheet) {
            let looks = looks.as_mut().map(|looks| looks.of_sheet(&sheet.title)).transpose()?;
            let mut has_early_dates = false;
            each_filled_cell(&mut workbook, &about.name, |place, value| {
                has_early_dates |= is_early_date(&value);
                let is_number = matches!(value, Data::Float(_) | Data::Int(_));
                let text = text_of(value, looks.as_ref().and_then(|looks| looks.get(&place)));
                text_bytes += text.len();
                sheet.cells.push(Cell {
                    row: place.0 as usize,
                    col: place.1 as usize,
                    text,
                    is_number,
                });
                sheet.cells.len() <= MAX_CELLS && text_bytes <= MAX_TEXT_BYTES
            })?;
            if text_bytes > MAX_TEXT_BYTES {
                return Err("its cells hold more than 1 GiB of text".into());
            }
            // A record that runs through 1905 has dates on either side.
            for cell in sheet.cells.iter_mut().filter(|_| has_early_dates) {
                if let Some((serial, date)) = cell.text.split_once(" or ")
                    && serial.parse().is_ok_and(|serial| YEAR_LIKE.contains(&serial))
                {
                    cell.text = date.into();
                }
            }
            let merged = match &mut workbook {
                Sheets::Xlsx(xlsx) => xlsx.merge_cells_by_sheet_name(&sheet.title)?,
                Sheets::Xls(xls) => xls.merge_cells_by_sheet_name(&sheet.title)?,
                _ => Vec::new(),
            };
            for area in merged {
                let first = (area.start.0 as usize, area.start.1 as usize);
                sheet.merged.insert(first, area.end.0 as usize);
            }
        }
        take(sheet, all.len());
    }
    Ok(())
}

/// Goes on while `take` returns true.
fn each_filled_cell(
    workbook: &mut Workbook,
    sheet: &str,
    mut take: impl FnMut((u32, u32), Data) -> bool,
) -> Result<(), calamine::Error> {
    let Sheets::Xlsx(xlsx) = workbook else {
        let range = workbook.worksheet_range(sheet)?;
        let (top, left) = range.start().unwrap_or_default();
        range
            .used_cells()
            .all(|(row, col, value)| take((top + row as u32, left + col as u32), value.clone()));
        return Ok(());
    };
    // A range is dense, so one stray cell in a far corner would take all memory.
    let mut reader = xlsx.worksheet_cells_reader(sheet)?;
    while let Some(cell) = reader.next_cell()? {
        let value = Data::from(cell.get_value().clone());
        if value != Data::Empty && !take(cell.get_position(), value) {
            break;
        }
    }
    Ok(())
}

fn is_early_date(value: &Data) -> bool {
    let Data::DateTime(time) = value else { return false };
    (400.0..3300.0).contains(&time.as_f64()) && !YEAR_LIKE.contains(&time.as_f64())
}

fn text_of(value: Data, look: Option<&Look>) -> CompactString {
    match (value, look) {
        (_, Some(Look::Text(text))) => text.into(),
        (Data::Float(number), Some(&Look::Padded(digits))) if number.fract() == 0.0 => {
            format_compact!("{number:0digits$}")
        }
        (Data::DateTime(time), _) if time.is_datetime() => {
            let serial = time.as_f64();
            let date = date_of(time);
            let (.., hour, minute, second, _) = time.to_ymd_hms_milli();
            if YEAR_LIKE.contains(&serial) && serial.fract() == 0.0 {
                format_compact!("{serial} or {date}")
            } else if serial > 0.0 && (hour, minute, second) != (0, 0, 0) {
                format_compact!("{date} {hour:02}:{minute:02}:{second:02}")
            } else {
                date.into()
            }
        }
        (Data::DateTime(time), _) => sexagesimal(time.as_f64() * 24.0).into(),
        (other, _) => other.to_compact_string(),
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
