//! Finds the files among the inputs, and decides what a faulty one means for the rest.

use std::collections::HashSet;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::content::Reader;
use crate::error::quoted;
use crate::inventory::Inventory;
use crate::side_files::{self, UNFINISHED_FETCH};
use crate::usgs::psf_paths;
use crate::{Error, Gis, Inputs, NoGis, Options, Outcome, Reading, table, text};

/// The largest table or peak file read.
pub const MAX_FILE_BYTES: u64 = 1 << 30;

/// Reads files and folders, and joins them by station id.
pub fn read(paths: &[PathBuf], options: &Options, gis: &mut dyn Gis) -> Result<Inputs, Error> {
    let mut walk = Walk::new(options, gis, false);
    walk.all(paths)?;
    walk.finish()
}

/// As [`read`], but goes on past faulty files, and says what was understood of each.
pub fn inspect(
    paths: &[PathBuf],
    options: &Options,
    gis: &mut dyn Gis,
) -> (Vec<Reading>, Result<Inputs, Error>) {
    let mut walk = Walk::new(options, gis, true);
    let outcome = walk.all(paths).and_then(|()| walk.first_fault.take().map_or(Ok(()), Err));
    let readings = walk.reader.inventory.counted_readings();
    (readings, outcome.and_then(|()| walk.finish()))
}

/// Reads the content of one file that is not a GIS layer.
pub fn read_bytes(path: &Path, bytes: &[u8], options: &Options) -> Result<Inputs, Error> {
    let mut gis = NoGis;
    let mut walk = Walk::new(options, &mut gis, false);
    walk.reader.content(path, bytes)?;
    walk.finish()
}

/// Reads a file that is no table, such as a list of ids, in whatever encoding it was saved.
pub fn read_text(path: &Path) -> Result<String, Error> {
    match text::decode(&bytes_of(path)?, None) {
        Some((text, _)) => Ok(text),
        None => Err(Error::new(path.display(), "this is not plain text; save it as a text file")),
    }
}

struct Walk<'a> {
    reader: Reader<'a>,
    seen: HashSet<PathBuf>,
    goes_on: bool,
    first_fault: Option<Error>,
}

impl<'a> Walk<'a> {
    fn new(options: &'a Options, gis: &'a mut dyn Gis, goes_on: bool) -> Self {
        let reader = Reader { options, gis, inventory: Inventory::default(), in_folder: false };
        Self { reader, seen: HashSet::new(), goes_on, first_fault: None }
    }

    fn finish(self) -> Result<Inputs, Error> {
        let Reader { options, inventory, .. } = self.reader;
        table::header::check_named_columns(options, &inventory)?;
        inventory.finish(options)
    }

    fn all(&mut self, paths: &[PathBuf]) -> Result<(), Error> {
        let mut first_empty = None;
        for path in paths {
            let is_folder = path.is_dir() && !side_files::is_geodatabase(path);
            self.reader.in_folder = is_folder;
            let outcome = if is_folder {
                self.folder(path)
            } else if path.is_file() && side_files::is_peakfq_output(path) {
                Err(Error::empty(
                    path.display(),
                    "this output of PeakFQ is not read; give its peak file, .psf, .EXP or _lp3.csv",
                ))
            } else {
                self.file(path)
            };
            match outcome {
                // The last page of a download may be empty, and a wildcard takes in PeakFQ's outputs.
                Err(error) if paths.len() > 1 && error.is_empty() => {
                    self.reader.inventory.pass_over(&error);
                    first_empty.get_or_insert(error);
                }
                outcome => self.settle(outcome)?,
            }
        }
        if let Some(error) = first_empty.filter(|_| self.reader.inventory.inputs.files.is_empty()) {
            return Err(error);
        }
        self.reader.in_folder = false;
        self.files_of_specifications()
    }

    fn settle(&mut self, outcome: Result<(), Error>) -> Result<(), Error> {
        match outcome {
            Err(error) if self.goes_on => {
                self.reader.inventory.begin("", "").outcome = Outcome::Refused(error.to_string());
                self.first_fault.get_or_insert(error);
                Ok(())
            }
            outcome => outcome,
        }
    }

    fn folder(&mut self, folder: &Path) -> Result<(), Error> {
        if folder.join(UNFINISHED_FETCH).exists() {
            let problem = format!(
                "a fetch into this folder has not finished; run it again, or remove {UNFINISHED_FETCH} from the folder to give it up"
            );
            return Err(Error::new(folder.display(), problem));
        }
        let entries = std::fs::read_dir(folder)
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut paths: Vec<PathBuf> = entries.map_err(|error| unreadable(folder, &error))?;
        paths.sort();
        let mut has_any = false;
        let mut first_foreign = None;
        for path in paths {
            let is_file = path.is_file() || side_files::is_geodatabase(&path);
            if let Some(kind) = side_files::kind_of(&path) {
                self.reader.inventory.begin("", "").outcome =
                    Outcome::PassedOver(format!("{}: {kind}", path.display()));
                continue;
            }
            if !is_file {
                self.reader.inventory.remarks.note_on(
                    &path.display().to_string(),
                    "a subfolder is not searched; name it as an input to read it".into(),
                );
                continue;
            }
            match self.file(&path) {
                Err(error) if error.is_foreign() => {
                    self.reader.inventory.pass_over(&error);
                    first_foreign.get_or_insert(error);
                }
                outcome => {
                    has_any = true;
                    self.settle(outcome)?;
                }
            }
        }
        if has_any {
            return Ok(());
        }
        let remedy =
            first_foreign.map_or("name the files instead".to_owned(), |error| error.to_string());
        Err(Error::new(
            folder.display(),
            format!("the folder holds no table of stations or peaks; {remedy}"),
        ))
    }

    /// A specification brings the peaks that it names, unless its stations have some already.
    fn files_of_specifications(&mut self) -> Result<(), Error> {
        for reference in std::mem::take(&mut self.reader.inventory.references) {
            let stations = &self.reader.inventory.inputs.stations;
            let own = || {
                stations.iter().filter(|station| {
                    reference.ids.is_empty() || reference.ids.contains(station.id.as_str())
                })
            };
            if own().any(|station| !station.details().peaks.is_empty()) {
                continue;
            }
            let has_skews = own().any(|station| {
                station.details().skew.or(station.details().unbiased_skew).is_some()
            });
            for (origin, named) in &reference.files {
                let problem = format!(
                    "the file {} is not found; put it beside the specification, or give it as an input",
                    quoted(named)
                );
                let outcome = match psf_paths::find(&reference.specification, named) {
                    Some(path) => {
                        self.reader.inventory.remarks.note(format!(
                            "{} is read because the specification names it",
                            path.display()
                        ));
                        self.file(&path)
                    }
                    None if has_skews || reference.files.len() > 1 => {
                        self.reader
                            .inventory
                            .remarks
                            .warn("missing files", format!("{origin}: {problem}"));
                        Ok(())
                    }
                    None => Err(Error::new(origin, problem)),
                };
                self.settle(outcome)?;
            }
        }
        Ok(())
    }

    fn file(&mut self, path: &Path) -> Result<(), Error> {
        if path.canonicalize().is_ok_and(|whole| !self.seen.insert(whole)) {
            return Ok(());
        }
        if side_files::is_geodatabase(path) {
            self.reader.layer(path)?;
        } else {
            self.reader.content(path, &bytes_of(path)?)?;
        }
        self.reader.inventory.inputs.files.push(path.to_owned());
        Ok(())
    }
}

fn bytes_of(path: &Path) -> Result<Vec<u8>, Error> {
    let too_large = || {
        Error::new(
            path.display(),
            "the file is larger than 1 GiB; keep only the columns and stations needed",
        )
    };
    let file = std::fs::File::open(path).map_err(|error| unreadable(path, &error))?;
    let size = file.metadata().map_or(0, |about| about.len());
    if size > MAX_FILE_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(MAX_FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(path, &error))?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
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
    let problem =
        match (error.kind(), skewmap_text::closest(&typed, names.iter().map(String::as_str))) {
            (std::io::ErrorKind::NotFound, Some(name)) => {
                format!("no such file; did you mean {}?", quoted(name))
            }
            (std::io::ErrorKind::NotFound, None) => "no such file; check the path".to_owned(),
            _ => format!("cannot be read: {error}"),
        };
    Error::new(path.display(), problem)
}
