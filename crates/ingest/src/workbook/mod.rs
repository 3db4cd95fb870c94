//! Reads xlsx, xls and ods workbooks. Formulas give their stored results; links are not followed.

mod cells;
mod excel;
mod open_document;

use std::io::{Cursor, Read};

use cells::Worksheet;

use crate::error::quoted;
use crate::{Error, Sheet};

const MAX_UNPACKED_BYTES: u64 = 1 << 30;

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
    let is_wanted = |sheet: &Worksheet| match only {
        Some(only) => sheet.title.to_lowercase() == only.to_lowercase(),
        None => sheet.is_shown,
    };
    let is_open_document = zip::ZipArchive::new(Cursor::new(bytes))
        .is_ok_and(|archive| archive.index_for_name("content.xml").is_some());
    let all = if is_open_document {
        open_document::read(bytes).map_err(|error| damaged(&error))?
    } else {
        // calamine indexes some records of a damaged file without checking them.
        let outcome = std::panic::catch_unwind(|| excel::read(bytes, &is_wanted))
            .map_err(|_| damaged(&"it is damaged"))?;
        outcome.map_err(|error| damaged(&error))?
    };
    if let Some(only) = only.filter(|_| !all.iter().any(is_wanted)) {
        let names: Vec<String> = all.iter().map(|sheet| quoted(&sheet.title)).collect();
        return Err(Error::new(
            name,
            format!("no sheet is named {}; give --sheet one of {}", quoted(only), names.join(", ")),
        ));
    }
    let (are_several, mut sheets) = (all.len() > 1, Vec::new());
    for sheet in all.into_iter().filter(is_wanted) {
        let label = if are_several {
            format!("{name}, sheet {}", quoted(&sheet.title))
        } else {
            name.to_owned()
        };
        sheets.push(sheet.into_sheet(label)?);
    }
    Ok(sheets)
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
