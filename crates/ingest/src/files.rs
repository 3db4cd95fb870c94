//! Finds the files among the inputs, and tells each one's kind from its content.

use std::io::Read;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;

use crate::error::quoted;
use crate::inventory::Inventory;
use crate::usgs::{psf, results, water_data, watstore};
use crate::{Error, Inputs, Options, Sheet, delimited, spreadsheet, table, text};

/// The largest table or peak file read.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// Parts of other datasets, and documents, which a folder of inputs often holds too.
const PASSED_OVER: [&str; 19] = [
    "shx", "dbf", "prj", "cpg", "qix", "sbn", "sbx", "qpj", "qmd", "qml", "qgs", "qgz", "xml",
    "gpkg-wal", "gpkg-shm", "md", "png", "pdf", "toml",
];

/// Reads a file as GIS layers: None if it is not one, or a message if it is a faulty one.
pub type LayerReader<'a> = dyn FnMut(&Path) -> Result<Option<Vec<Sheet>>, String> + 'a;

/// Reads files and folders, and joins them by station id.
pub fn read(
    paths: &[PathBuf],
    options: &Options,
    layers: &mut LayerReader,
) -> Result<Inputs, Error> {
    let mut reader = Reader { options, layers, inventory: Inventory::default() };
    for path in paths {
        if path.is_dir() { reader.folder(path)? } else { reader.file(path)? }
    }
    // A specification given alone brings the peaks that it names.
    if reader.inventory.inputs.stations.iter().all(|station| station.peaks.is_empty()) {
        for path in
            std::mem::take(&mut reader.inventory.referenced).iter().filter(|path| path.is_file())
        {
            reader.file(path)?;
            reader
                .inventory
                .remarks
                .note(format!("{} is read because the specification names it", path.display()));
        }
    }
    reader.finish()
}

/// Reads the content of one file that is not a GIS layer.
pub fn read_bytes(path: &Path, bytes: &[u8], options: &Options) -> Result<Inputs, Error> {
    let mut reader = Reader { options, layers: &mut |_| Ok(None), inventory: Inventory::default() };
    reader.content(path, bytes)?;
    reader.finish()
}

struct Reader<'a, 'b> {
    options: &'a Options,
    layers: &'a mut LayerReader<'b>,
    inventory: Inventory,
}

impl Reader<'_, '_> {
    fn finish(self) -> Result<Inputs, Error> {
        table::header::check_named_columns(self.options, &self.inventory)?;
        self.inventory.finish()
    }

    fn folder(&mut self, folder: &Path) -> Result<(), Error> {
        let entries = std::fs::read_dir(folder)
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> = entries.map_err(|error| unreadable(folder, &error))?;
        paths.sort();
        let before = self.inventory.inputs.files.len();
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            if name.starts_with(['.', '~'])
                || name.rsplit('.').next().is_some_and(|ending| PASSED_OVER.contains(&ending))
            {
                continue;
            }
            let outcome = if path.is_file() {
                self.file(&path)
            } else {
                Err(Error::foreign(path.display(), "not a file"))
            };
            match outcome {
                Err(error) if error.foreign => {
                    self.inventory.remarks.warn("files passed over", format!("passed over {error}"))
                }
                other => other?,
            }
        }
        if self.inventory.inputs.files.len() == before {
            return Err(Error::new(
                folder.display(),
                "the folder holds no table of stations or peaks; name the files instead",
            ));
        }
        Ok(())
    }

    fn file(&mut self, path: &Path) -> Result<(), Error> {
        let same = |known: &PathBuf| {
            known
                .canonicalize()
                .is_ok_and(|known| path.canonicalize().is_ok_and(|path| path == known))
        };
        if self
            .inventory
            .inputs
            .files
            .iter()
            .filter(|known| known.file_name() == path.file_name())
            .any(same)
        {
            return Ok(());
        }
        let too_large = || {
            Error::new(
                path.display(),
                "the file is larger than 1 GiB; keep only the columns and stations needed",
            )
        };
        let file = std::fs::File::open(path).map_err(|error| unreadable(path, &error))?;
        if file.metadata().is_ok_and(|about| about.len() > MAX_FILE_BYTES) {
            return Err(too_large());
        }
        let mut bytes = Vec::new();
        file.take(MAX_FILE_BYTES + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| unreadable(path, &error))?;
        if bytes.len() as u64 > MAX_FILE_BYTES {
            return Err(too_large());
        }
        self.content(path, &bytes)?;
        self.inventory.inputs.files.push(path.to_owned());
        Ok(())
    }

    fn content(&mut self, path: &Path, bytes: &[u8]) -> Result<(), Error> {
        let name = path.display().to_string();
        if spreadsheet::is_workbook(bytes) {
            return self
                .sheets(path, spreadsheet::read(&name, bytes, self.options.sheet.as_deref())?);
        }
        let encoding = self.options.encoding.as_deref().map(|label| {
            let remedy =
                "is not a known encoding; try windows-1252, windows-1251, gbk, shift_jis or utf-8";
            Encoding::for_label(label.as_bytes())
                .ok_or_else(|| Error::new("--encoding", format!("{} {remedy}", quoted(label))))
        });
        let binary = [&b"PK\x03\x04"[..], b"SQLite format", b"\0\0\x27\x0a", b"fgb"]
            .iter()
            .any(|mark| bytes.starts_with(mark));
        let decoded = if binary { None } else { text::decode(bytes, encoding.transpose()?) };
        let Some((text, guessed)) = decoded else { return self.layer(path) };
        if let Some(guessed) = guessed {
            let warning = format!(
                "{name} is not UTF-8, and its encoding was guessed as {guessed}; if names look wrong, give --encoding"
            );
            self.inventory.remarks.warn("guessed encodings", warning);
        }
        match text.trim_start().chars().next() {
            None => Err(Error::foreign(name, "the file is empty; export it again")),
            Some('{' | '<') => match water_data::read(&name, &text, &mut self.inventory) {
                Some(sheet) => self.sheets(path, vec![sheet]),
                None => self.layer(path),
            },
            _ if watstore::recognises(&text) => watstore::read(&name, &text, &mut self.inventory),
            _ if results::recognises(&text) => {
                results::read_export(&name, &text, &mut self.inventory)
            }
            _ if psf::recognises(&text) => {
                let line_end = if bytes.contains(&b'\r') { "\r\n" } else { "\n" };
                psf::read(path, text.replace('\n', line_end), &mut self.inventory)
            }
            _ => self.sheets(path, vec![delimited::read(&name, &text, self.options)?]),
        }
    }

    fn layer(&mut self, path: &Path) -> Result<(), Error> {
        let kinds = "not a table, a USGS peak file, or a GIS layer of points or basins; save it as CSV or GeoPackage";
        let sheets = (self.layers)(path).map_err(|problem| Error::new(path.display(), problem))?;
        self.sheets(path, sheets.ok_or_else(|| Error::foreign(path.display(), kinds))?)
    }

    /// Of several sheets, those that hold no table are passed over.
    fn sheets(&mut self, path: &Path, sheets: Vec<Sheet>) -> Result<(), Error> {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let mut foreign = Vec::new();
        let filled: Vec<&Sheet> = sheets.iter().filter(|sheet| sheet.rows().len() > 0).collect();
        for sheet in &filled {
            match table::read(sheet, &stem, self.options, &mut self.inventory) {
                Err(error) if error.foreign => foreign.push(error),
                other => other?,
            }
        }
        if foreign.len() == filled.len() {
            return Err(foreign.into_iter().next().unwrap_or_else(|| {
                Error::foreign(path.display(), "the file holds no rows; export it again")
            }));
        }
        foreign.into_iter().for_each(|error| {
            self.inventory.remarks.warn("sheets passed over", format!("passed over {error}"))
        });
        Ok(())
    }
}

fn unreadable(path: &Path, error: &std::io::Error) -> Error {
    let siblings =
        std::fs::read_dir(path.parent().filter(|folder| folder.is_dir()).unwrap_or(Path::new(".")));
    let names: Vec<String> = siblings
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.file_name().to_string_lossy().into_owned())
        .collect();
    let typed = path.file_name().unwrap_or_default().to_string_lossy();
    let problem = match (error.kind(), crate::closest(&typed, names.iter().map(String::as_str))) {
        (std::io::ErrorKind::NotFound, Some(name)) => {
            format!("no such file; did you mean {}?", quoted(name))
        }
        (std::io::ErrorKind::NotFound, None) => "no such file; check the path".to_owned(),
        _ => format!("cannot be read: {error}"),
    };
    Error::new(path.display(), problem)
}
