//! Tells a file's kind from its content, and reads it.

use std::path::Path;

use encoding_rs::Encoding;

use crate::error::quoted;
use crate::inventory::Inventory;
use crate::raw_table::{HEAD_BYTES, LongText};
use crate::source::{Bytes, Source};
use crate::tables::Tables;
use crate::text::{Decoder, is_binary};
use crate::usgs::{psf, results, water_data, watstore};
use crate::{Error, Gis, Options, Sheet, hub_eau, uk, workbook};

pub(crate) struct Reader<'a> {
    pub(crate) options: &'a Options,
    pub(crate) gis: &'a mut dyn Gis,
    pub(crate) inventory: Inventory,
    /// Whether the file was found in a folder, rather than named.
    pub(crate) in_folder: bool,
}

/// A text of a known kind that is no table.
#[derive(Clone, Copy)]
enum Format {
    Json,
    UkArchive,
    Watstore,
    Export,
    Specification,
}

impl Format {
    fn of(head: &str) -> Option<Self> {
        let is_service = || water_data::recognises(head) || hub_eau::recognises(head);
        Some(match head.trim_start().chars().next()? {
            '{' if is_service() => Self::Json,
            '{' | '<' => return None,
            _ if uk::recognises(head) => Self::UkArchive,
            _ if watstore::recognises(head) => Self::Watstore,
            _ if results::recognises(head) => Self::Export,
            _ if psf::recognises(head) => Self::Specification,
            _ => return None,
        })
    }
}

impl Reader<'_> {
    pub(crate) fn content(&mut self, source: Source) -> Result<(), Error> {
        let name = source.path.display().to_string();
        let start = source.start(HEAD_BYTES + 1)?;
        if workbook::may_be_workbook(&start) {
            let sheets = workbook::read(&name, &source.whole()?, self.options.sheet.as_deref())?;
            return self.sheets(source.path, sheets);
        }
        if [&b"SQLite format"[..], b"\0\0\x27\x0a", b"fgb"]
            .iter()
            .any(|mark| start.starts_with(mark))
        {
            return self.layer_in(source);
        }
        let encoding = self.encoding()?;
        let long_text = (start.len() as u64 > HEAD_BYTES).then_some(LongText { source, encoding });
        let line_end = if start.contains(&b'\r') { "\r\n" } else { "\n" };
        let mut decoder = Decoder::new(&start, encoding);
        let mut text = decoder.decode(start, long_text.is_none());
        if is_binary(&text) {
            return self.layer_in(source);
        }
        let format = Format::of(&text);
        if format.is_some() && long_text.is_some() {
            let whole = source.whole()?;
            decoder = Decoder::new(&whole, encoding);
            text = decoder.decode(whole, true);
        }
        let inventory = &mut self.inventory;
        inventory.remarks.warn_of_encoding(&name, decoder.guessed);
        match format {
            Some(Format::Json) => match water_data::read(&name, &text, inventory)
                .or_else(|| hub_eau::read(&name, &text, inventory))
            {
                Some(sheet) => self.sheets(source.path, vec![sheet]),
                None => self.layer_in(source),
            },
            Some(Format::UkArchive) => uk::read(&name, &text, self.gis, inventory),
            Some(Format::Watstore) => {
                inventory.begin(&name, "WATSTORE peak cards");
                watstore::read(&name, &text, inventory)
            }
            Some(Format::Export) => {
                inventory.begin(&name, "PeakFQ's export of results");
                results::read_export(&name, &text, inventory)
            }
            Some(Format::Specification) => {
                inventory.begin(&name, "a PeakFQ specification");
                psf::read(source.path, text.replace('\n', line_end), inventory)
            }
            None if text.trim().is_empty() && long_text.is_none() => {
                Err(Error::empty(name, "the file is empty; export it again"))
            }
            None if text.trim_start().starts_with(['{', '<']) => self.layer_in(source),
            None => {
                let tables =
                    Tables { path: source.path, options: self.options, in_folder: self.in_folder };
                tables.read_text(&text, long_text, self.gis, inventory)
            }
        }
    }

    fn encoding(&self) -> Result<Option<&'static Encoding>, Error> {
        let Some(label) = &self.options.encoding else { return Ok(None) };
        let remedy =
            "is not a known encoding; try windows-1252, windows-1251, gbk, shift_jis or utf-8";
        let known = Encoding::for_label(label.as_bytes());
        known
            .map(Some)
            .ok_or_else(|| Error::new("--encoding", format!("{} {remedy}", quoted(label))))
    }

    /// GDAL opens only what is on disk.
    fn layer_in(&mut self, source: Source) -> Result<(), Error> {
        match source.bytes {
            Bytes::OnDisk => self.layer(source.path),
            _ => Err(unknown_kind(source.path)),
        }
    }

    pub(crate) fn layer(&mut self, path: &Path) -> Result<(), Error> {
        let sheets =
            self.gis.layers(path).map_err(|problem| Error::new(path.display(), problem))?;
        self.sheets(path, sheets.ok_or_else(|| unknown_kind(path))?)
    }

    fn sheets(&mut self, path: &Path, sheets: Vec<Sheet>) -> Result<(), Error> {
        let tables = Tables { path, options: self.options, in_folder: self.in_folder };
        tables.read_sheets(sheets, self.gis, &mut self.inventory)
    }
}

fn unknown_kind(path: &Path) -> Error {
    let problem = "not a table, a USGS peak file, or a GIS layer of points or basins; save it as CSV or GeoPackage";
    Error::foreign(path.display(), problem)
}
