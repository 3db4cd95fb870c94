//! Tells a file's kind from its content, and reads it.

use std::path::Path;

use encoding_rs::Encoding;

use crate::error::quoted;
use crate::inventory::Inventory;
use crate::table::Source;
use crate::usgs::{psf, results, water_data, watstore};
use crate::{Error, Gis, Options, Sheet, delimited, table, text, uk, workbook};

pub(crate) struct Reader<'a> {
    pub(crate) options: &'a Options,
    pub(crate) gis: &'a mut dyn Gis,
    pub(crate) inventory: Inventory,
    /// Whether the file was found in a folder, rather than named.
    pub(crate) in_folder: bool,
}

impl Reader<'_> {
    pub(crate) fn content(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        let name = path.display().to_string();
        if workbook::is_workbook(bytes) {
            return self.sheets(path, workbook::read(&name, bytes, self.options.sheet.as_deref())?);
        }
        let Some(text) = self.decode(&name, bytes)? else { return self.layer(path) };
        let inventory = &mut self.inventory;
        match text.trim_start().chars().next() {
            None => Err(Error::empty(name, "the file is empty; export it again")),
            Some('{' | '<') => match water_data::read(&name, &text, inventory) {
                Some(sheet) => self.sheets(path, vec![sheet]),
                None => self.layer(path),
            },
            _ if uk::recognises(&text) => uk::read(&name, &text, self.gis, inventory),
            _ if watstore::recognises(&text) => {
                inventory.begin(&name, "WATSTORE peak cards");
                watstore::read(&name, &text, inventory)
            }
            _ if results::recognises(&text) => {
                inventory.begin(&name, "PeakFQ's export of results");
                results::read_export(&name, &text, inventory)
            }
            _ if psf::recognises(&text) => {
                inventory.begin(&name, "a PeakFQ specification");
                let line_end = if bytes.contains(&b'\r') { "\r\n" } else { "\n" };
                psf::read(path, text.replace('\n', line_end), inventory)
            }
            _ => {
                let sheet = delimited::read(&name, &text, self.options)?;
                drop(text);
                self.sheets(path, vec![sheet])
            }
        }
    }

    /// None for binary data.
    fn decode(&mut self, name: &str, bytes: &[u8]) -> Result<Option<String>, Error> {
        let encoding = self.options.encoding.as_deref().map(|label| {
            let remedy =
                "is not a known encoding; try windows-1252, windows-1251, gbk, shift_jis or utf-8";
            Encoding::for_label(label.as_bytes())
                .ok_or_else(|| Error::new("--encoding", format!("{} {remedy}", quoted(label))))
        });
        let marks = [&b"PK\x03\x04"[..], b"SQLite format", b"\0\0\x27\x0a", b"fgb"];
        if marks.iter().any(|mark| bytes.starts_with(mark)) {
            return Ok(None);
        }
        let Some((text, guessed)) = text::decode(bytes, encoding.transpose()?) else {
            return Ok(None);
        };
        if let Some(guessed) = guessed {
            let warning = format!(
                "{name} is not UTF-8, and its encoding was guessed as {guessed}; if names look wrong, give --encoding"
            );
            self.inventory.remarks.warn("guessed encodings", warning);
        }
        Ok(Some(text))
    }

    pub(crate) fn layer(&mut self, path: &Path) -> Result<(), Error> {
        let kinds = "not a table, a USGS peak file, or a GIS layer of points or basins; save it as CSV or GeoPackage";
        let sheets =
            self.gis.layers(path).map_err(|problem| Error::new(path.display(), problem))?;
        self.sheets(path, sheets.ok_or_else(|| Error::foreign(path.display(), kinds))?)
    }

    /// Of several sheets, those that hold no table are passed over.
    fn sheets(&mut self, path: &Path, mut sheets: Vec<Sheet>) -> Result<(), Error> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        sheets.retain(|sheet| sheet.rows().len() > 0);
        for sheet in &mut sheets {
            table::supply_header(sheet, self.options, &mut self.inventory);
        }
        let records =
            sheets.iter().filter(|sheet| table::is_one_record(sheet, self.options)).count();
        let mut foreign = Vec::new();
        for sheet in &sheets {
            let source = Source {
                station: if records > 1 { &sheet.title } else { &stem },
                in_folder: self.in_folder,
            };
            match read_table(sheet, source, self.options, &mut self.inventory) {
                Err(error) if error.is_foreign() => foreign.push(error),
                other => other?,
            }
        }
        if foreign.len() == sheets.len() {
            let no_rows =
                || Error::empty(path.display(), "the file holds no rows; export it again");
            return Err(foreign.into_iter().next().unwrap_or_else(no_rows));
        }
        for error in foreign {
            self.inventory.pass_over(&error);
        }
        Ok(())
    }
}

fn read_table(
    sheet: &Sheet,
    source: Source,
    options: &Options,
    inventory: &mut Inventory,
) -> Result<(), Error> {
    let understood = table::understand(sheet, source, options, inventory)?;
    if results::is_table(&understood.table) {
        results::read_table(&understood.table, inventory)
    } else {
        understood.read(inventory)
    }
}
