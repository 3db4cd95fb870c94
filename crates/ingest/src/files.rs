//! Finds the files among the inputs, and decides what a faulty one means for the rest.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::cells::key;
use crate::content::Reader;
use crate::error::{list, quoted};
use crate::inventory::Inventory;
use crate::side_files::{self, UNFINISHED_FETCH};
use crate::source::{Bytes, Source};
use crate::text::{Decoder, is_binary};
use crate::usgs::psf_paths;
use crate::{Error, Gis, Inputs, NoGis, Options, Outcome, Reading, zipped};

/// A download may be a zip of zips, but no deeper.
const DEEPEST_ZIP: usize = 2;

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
    walk.source(Source::in_memory(path, bytes), 0)?;
    walk.finish()
}

/// What [`inspect`] says of the content of one file that is not a GIS layer.
pub fn inspect_bytes(path: &Path, bytes: &[u8], options: &Options) -> Vec<Reading> {
    let mut gis = NoGis;
    let mut walk = Walk::new(options, &mut gis, true);
    if let Err(error) = walk.source(Source::in_memory(path, bytes), 0) {
        walk.reader.inventory.settle(&error, Outcome::Refused);
    }
    walk.reader.inventory.counted_readings()
}

/// Reads a file that is no table, such as a list of ids, in whatever encoding it was saved.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let bytes = Source::on_disk(path).whole()?;
    let text = Decoder::new(&bytes, None).decode(bytes, true);
    if is_binary(&text) {
        return Err(Error::new(path.display(), "this is not plain text; save it as a text file"));
    }
    Ok(text)
}

/// What came of the files of a folder or a zip.
#[derive(Default)]
struct Tally {
    has_any: bool,
    first_foreign: Option<Error>,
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
        check_named_columns(options, &inventory)?;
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
                self.reader.inventory.settle(&error, Outcome::Refused);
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
        let mut paths: Vec<PathBuf> =
            entries.map_err(|cause| Source::on_disk(folder).unreadable(&cause))?;
        paths.sort();
        let mut tally = Tally::default();
        for path in paths {
            if self.is_side_file(&path) {
                continue;
            }
            if path.is_file() || side_files::is_geodatabase(&path) {
                let outcome = self.file(&path);
                self.count(outcome, &mut tally)?;
            } else {
                let note = "a subfolder is not searched; name it as an input to read it";
                self.reader.inventory.remarks.note_on(&path.display().to_string(), note.into());
            }
        }
        tally.of("folder", folder)
    }

    /// `depth` is the number of zips that it lies in.
    fn zip(&mut self, zip: Source, depth: usize) -> Result<(), Error> {
        let mut tally = Tally::default();
        if matches!(zip.bytes, Bytes::OnDisk) && zipped::has_layers(zip)? {
            let outcome = self.reader.layer(zip.path);
            self.count(outcome, &mut tally)?;
        }
        let was_in_folder = std::mem::replace(&mut self.reader.in_folder, true);
        let outcome = zipped::each_file(zip, |member| {
            if self.is_side_file(member.path) {
                return Ok(());
            }
            let outcome = self.source(member, depth + 1);
            self.count(outcome, &mut tally)
        });
        self.reader.in_folder = was_in_folder;
        outcome?;
        tally.of("zip", zip.path).map_err(Error::passable)
    }

    fn is_side_file(&mut self, path: &Path) -> bool {
        let is_unasked = self.reader.options.duration_days.is_none()
            && side_files::is_beside_fetched_peaks(path);
        let unasked = is_unasked.then_some("daily flows, which --duration reads");
        let Some(kind) = side_files::kind_of(path).or(unasked) else { return false };
        let why = format!("{}: {kind}", path.display());
        self.reader.inventory.begin("", "").outcome = Outcome::PassedOver(why);
        true
    }

    /// Among several files, one of no known kind is passed over.
    fn count(&mut self, outcome: Result<(), Error>, tally: &mut Tally) -> Result<(), Error> {
        match outcome {
            Err(error) if error.is_foreign() => {
                self.reader.inventory.pass_over(&error);
                tally.first_foreign.get_or_insert(error);
                Ok(())
            }
            outcome => {
                tally.has_any = true;
                self.settle(outcome)
            }
        }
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
        } else if path.is_file() {
            self.source(Source::on_disk(path), 0)?;
        } else {
            // A pipe can be read only once.
            self.source(Source::in_memory(path, &Source::on_disk(path).whole()?), 0)?;
        }
        self.reader.inventory.inputs.files.push(path.to_owned());
        Ok(())
    }

    fn source(&mut self, source: Source, depth: usize) -> Result<(), Error> {
        if !zipped::is_archive(source) {
            self.reader.content(source)
        } else if depth < DEEPEST_ZIP {
            self.zip(source, depth)
        } else {
            Err(Error::foreign(source.path.display(), "it lies too deep among zips; unzip it"))
        }
    }
}

impl Tally {
    fn of(self, kind: &str, path: &Path) -> Result<(), Error> {
        if self.has_any {
            return Ok(());
        }
        let remedy = self
            .first_foreign
            .map_or("name the files instead".to_owned(), |error| error.to_string());
        Err(Error::new(
            path.display(),
            format!("the {kind} holds no table of stations or peaks; {remedy}"),
        ))
    }
}

/// A column that the user named must be in at least one table.
fn check_named_columns(options: &Options, inventory: &Inventory) -> Result<(), Error> {
    let headers = || inventory.headers.iter().map(String::as_str);
    let is_seen = |name: &str| headers().any(|header| key(header) == key(name));
    let Some((role, name)) = options.columns.iter().find(|(_, name)| !is_seen(name)) else {
        return Ok(());
    };
    let remedy = match skewmap_text::closest(name, headers()) {
        Some(similar) => format!("did you mean {}?", quoted(similar)),
        None => format!("the columns are {}", list(headers())),
    };
    let problem = format!("no input has a column {}; {remedy}", quoted(name));
    Err(Error::new(role.flag().unwrap_or_default(), problem))
}
