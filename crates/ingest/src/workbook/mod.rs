//! Reads xlsx, xls and ods workbooks. Formulas give their stored results; links are not followed.

mod cells;
mod excel;
mod open_document;
mod xlsx_looks;
mod xml;

use std::io::{Cursor, Read};
use std::panic::AssertUnwindSafe;

use cells::{MAX_CELLS, Worksheet, too_many_cells};
use memchr::memmem;

use crate::error::quoted;
use crate::{Error, Sheet};

const MAX_UNPACKED_BYTES: u64 = 1 << 30;

/// By its first bytes, once it is known to be no zip of files.
pub(crate) fn may_be_workbook(start: &[u8]) -> bool {
    start.starts_with(&[0xD0, 0xCF, 0x11, 0xE0]) || start.starts_with(b"PK\x03\x04")
}

/// Every visible sheet, or the one named.
pub(crate) fn read(name: &str, bytes: &[u8], only: Option<&str>) -> Result<Vec<Sheet>, Error> {
    let has_raised_text = survey(name, bytes)?;
    let damaged = |cause: &dyn std::fmt::Display| {
        Error::new(
            name,
            format!(
                "the workbook cannot be read ({cause}); save it again without a password, or as CSV"
            ),
        )
    };
    let is_wanted = |sheet: &Worksheet| match only {
        Some(only) => sheet.title.to_lowercase() == only.to_lowercase(),
        None => sheet.is_shown,
    };
    let is_open_document = zip::ZipArchive::new(Cursor::new(bytes))
        .is_ok_and(|archive| archive.index_for_name("content.xml").is_some());
    let mut titles = Vec::new();
    let mut sheets = Vec::new();
    // Each is made compact before the next is read.
    let mut take = |sheet: Worksheet, count: usize| {
        titles.push(quoted(&sheet.title));
        if is_wanted(&sheet) {
            let title = quoted(&sheet.title);
            let label = if count > 1 { format!("{name}, sheet {title}") } else { name.to_owned() };
            sheets.push(sheet.into_sheet(label));
        }
    };
    if is_open_document {
        let all = open_document::read(bytes).map_err(|error| damaged(&error))?;
        let count = all.len();
        all.into_iter().for_each(|sheet| take(sheet, count));
    } else {
        // calamine indexes some records of a damaged file without checking them.
        let read = AssertUnwindSafe(|| excel::read(bytes, has_raised_text, &is_wanted, &mut take));
        let outcome = std::panic::catch_unwind(read).map_err(|_| damaged(&"it is damaged"))?;
        outcome.map_err(|error| damaged(&error))?;
    }
    if let Some(only) = only.filter(|_| sheets.is_empty()) {
        let problem = format!(
            "no sheet is named {}; give --sheet one of {}",
            quoted(only),
            titles.join(", ")
        );
        return Err(Error::new(name, problem));
    }
    sheets.into_iter().collect()
}

/// Holds a zipped workbook to the limits, and returns whether any of its text is raised. The sizes
/// that an archive states cannot be trusted, so the parts are unpacked and counted.
fn survey(name: &str, bytes: &[u8]) -> Result<bool, Error> {
    const RAISED: &[u8] = b"superscript";
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(false) };
    let too_large =
        || Error::new(name, "the workbook unpacks to more than 1 GiB; save the table as CSV");
    let mut has_raised_text = false;
    let mut total = 0;
    for number in 0..archive.len() {
        let Ok(mut part) = archive.by_index(number) else { continue };
        if total + part.size() > MAX_UNPACKED_BYTES {
            return Err(too_large());
        }
        let mut cells = 0;
        let mut block = Vec::new();
        while let Ok(count @ 1..) = (&mut part).take(1 << 20).read_to_end(&mut block) {
            total += count as u64;
            let new = (block.len() - count).saturating_sub(3);
            cells += memmem::find_iter(&block[new..], b"</c>").count();
            has_raised_text |= memmem::find(&block, RAISED).is_some();
            if total > MAX_UNPACKED_BYTES {
                return Err(too_large());
            } else if cells > MAX_CELLS {
                return Err(too_many_cells(name));
            }
            // A word may lie across two blocks.
            block.drain(..block.len().saturating_sub(RAISED.len()));
        }
    }
    Ok(has_raised_text)
}
