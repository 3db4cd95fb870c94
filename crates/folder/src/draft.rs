//! Replaces a map folder's content all at once, or not at all.
//!
//! Files are written into a hidden draft, under other names than their own. Renaming the draft
//! commits it; its files are then moved into place. If that is cut short, whichever command opens
//! the folder next finishes it.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::manifest::{self, Manifest, checksum};
use crate::platform::{check_free, rename};
use crate::replacement::{self, COMMITTED, part_name};
use crate::summary::{self, Content, FORMAT_VERSION, GENERATOR, StoredSummary};
use crate::{Error, Lock, PACKAGE};

type Result<T> = std::result::Result<T, Error>;

const DRAFT: &str = ".skewmap-draft";

/// The drafts being written. Holding the lock keeps an interrupt waiting.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

pub(crate) fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the drafts being written and ends the process, as after Ctrl-C.
pub fn abandon_and_exit() {
    use std::io::Write;
    let drafts = drafts();
    for draft in drafts.iter() {
        let _ = fs::remove_dir_all(draft);
    }
    let _ = writeln!(std::io::stderr(), "\nerror: interrupted");
    std::process::exit(1);
}

/// The next content of a folder. Dropping it leaves the folder as it was.
pub struct Draft {
    folder: PathBuf,
    draft: PathBuf,
    previous: Manifest,
    names: Vec<String>,
    /// Whether the files that it does not write stay in the folder.
    is_amendment: bool,
    /// Files to be copied before they are replaced, though nobody has edited them.
    worth_keeping: Vec<String>,
    /// Files that stay, and that the manifest must not vouch for.
    pub(crate) unsound: Vec<String>,
    created: bool,
    /// Given up before a folder that was made in vain is removed.
    lock: Option<Lock>,
}

/// What a commit did to the files that were there.
#[derive(Debug, Default)]
pub struct Committed {
    /// Those that had been edited, each with its copy.
    pub edited: Vec<(String, PathBuf)>,
    /// Those that were [worth keeping](Draft::keep_copy_of), each with its copy.
    pub kept: Vec<(String, PathBuf)>,
    /// Those that are gone.
    pub removed: Vec<String>,
}

impl Draft {
    /// Of all the folder's content. Fails at once if that cannot be replaced.
    pub fn begin(folder: &Path) -> Result<Self> {
        let draft = Self::open(folder, false)?;
        for path in draft.previous.keys().map(|name| folder.join(name)) {
            check_free(&path).map_err(|source| Error::InUse { path, source })?;
        }
        Ok(draft)
    }

    /// Of some of its files. The others stay, and so do those that it writes just as they are.
    pub(crate) fn amend(folder: &Path) -> Result<Self> {
        Self::open(folder, true)
    }

    fn open(folder: &Path, is_amendment: bool) -> Result<Self> {
        if folder.is_file() {
            return Err(Error::NotAFolder(folder.to_owned()));
        }
        let fail = |cause: std::io::Error| Error::writing(folder, cause);
        let created = !folder.exists();
        fs::create_dir_all(folder).map_err(fail)?;
        let lock = Lock::on(folder)?;
        replacement::finish(folder, &lock)?;
        let previous = manifest::of_folder(folder);
        let draft = std::path::absolute(folder.join(DRAFT)).map_err(fail)?;
        let _ = fs::remove_dir_all(&draft);
        let mut drafts = drafts();
        fs::create_dir(&draft).map_err(fail)?;
        drafts.push(draft.clone());
        Ok(Self {
            folder: folder.to_owned(),
            draft,
            previous,
            names: Vec::new(),
            is_amendment,
            worth_keeping: Vec::new(),
            unsound: Vec::new(),
            created,
            lock: Some(lock),
        })
    }

    /// The folder that it will replace the content of.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The files written so far.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Whether the folder will have this file of skewmap's.
    pub fn holds(&self, name: &str) -> bool {
        self.names.iter().any(|own| own == name)
            || self.stays(name) && self.folder.join(name).is_file()
    }

    /// Where such a file can be read now, unless it is known to be damaged.
    pub fn readable(&self, name: &str) -> Option<PathBuf> {
        if self.names.iter().any(|own| own == name) {
            return Some(self.draft.join(part_name(name)));
        }
        let is_sound = self.unsound.iter().all(|other| other != name);
        (is_sound && self.holds(name)).then(|| self.folder.join(name))
    }

    fn stays(&self, name: &str) -> bool {
        self.is_amendment
            && self.previous.contains_key(name)
            && self.names.iter().all(|own| own != name)
    }

    /// Has the present file copied, as in `report.earlier-1.html`, before it is replaced.
    pub fn keep_copy_of(&mut self, name: &str) {
        self.worth_keeping.push(name.to_owned());
    }

    /// Refuses to go on if one of `inputs` is a file that the folder's next content replaces.
    pub fn spare(&self, inputs: &[PathBuf]) -> Result<()> {
        let own: Vec<PathBuf> = self
            .previous
            .keys()
            .filter_map(|name| self.folder.join(name).canonicalize().ok())
            .collect();
        match inputs
            .iter()
            .find(|input| input.canonicalize().is_ok_and(|input| own.contains(&input)))
        {
            Some(input) => Err(Error::WouldReplaceInput(input.clone())),
            None => Ok(()),
        }
    }

    /// Whether something of the user's stands where `name` would go.
    pub fn is_taken(&self, name: &str) -> bool {
        let target = self.folder.join(name);
        let blocked = target.parent().is_some_and(Path::is_file) || target.is_dir();
        blocked || target.symlink_metadata().is_ok() && !self.previous.contains_key(name)
    }

    /// Where to write the file that will be called `name`.
    pub fn path(&mut self, name: &str) -> Result<PathBuf> {
        if self.is_taken(name) {
            return Err(Error::WouldReplaceForeign(self.folder.join(name)));
        }
        self.names.push(name.to_owned());
        Ok(self.draft.join(part_name(name)))
    }

    /// Writes the file that will be called `name`.
    pub fn write(&mut self, name: &str, content: impl AsRef<[u8]>) -> Result<()> {
        fs::write(self.path(name)?, content)
            .map_err(|cause| Error::writing(&self.folder.join(name), cause))
    }

    /// A copy of the folder's GeoPackage, to be changed, which will take its place.
    pub fn copy_of_package(&mut self) -> Result<PathBuf> {
        let copy = self.path(PACKAGE)?;
        // While QGIS has a package open, its latest edits are in the second file.
        for ending in ["", "-wal"] {
            let from = self.folder.join(format!("{PACKAGE}{ending}"));
            let mut to = copy.clone().into_os_string();
            to.push(ending);
            if from.exists() {
                let bytes = fs::read(&from).map_err(|cause| Error::damaged(&from, cause))?;
                fs::write(to, bytes).map_err(|cause| Error::writing(&from, cause))?;
            }
        }
        Ok(copy)
    }

    /// Writes `summary.json`, which lists the files and so comes last.
    pub fn write_summary(&mut self, command: &str, content: Content) -> Result<()> {
        let summary = StoredSummary {
            generator: GENERATOR.to_owned(),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            format_version: FORMAT_VERSION,
            command: command.to_owned(),
            content,
            files: self.listed(),
        };
        self.write_json(summary::NAME, &summary)
    }

    /// Brings up to date those fields of `summary.json` that drawing can change. It comes last too.
    pub fn amend_summary(&mut self, warnings: &[String], levels: &[f64]) -> Result<()> {
        let path = self.folder.join(summary::NAME);
        let text = fs::read(&path).map_err(|cause| Error::damaged(&path, cause))?;
        let mut summary: serde_json::Map<String, serde_json::Value> =
            serde_json::from_slice(&text).map_err(|cause| Error::damaged(&path, cause))?;
        if summary.contains_key("levels") && !levels.is_empty() {
            summary.insert("levels".into(), levels.into());
        }
        summary.insert("warnings".into(), warnings.into());
        summary.insert("files".into(), self.listed().into());
        self.write_json(summary::NAME, &summary)
    }

    fn write_json(&mut self, name: &str, value: &impl serde::Serialize) -> Result<()> {
        let text = serde_json::to_string_pretty(value)
            .map_err(|cause| Error::writing(&self.folder.join(name), cause.into()))?;
        self.write(name, text + "\n")
    }

    fn listed(&self) -> Vec<String> {
        let mut files = self.names.clone();
        files.extend(self.previous.keys().filter(|name| self.stays(name)).cloned());
        files.push(summary::NAME.to_owned());
        files.sort();
        files.dedup();
        files
    }

    /// Replaces the folder's content.
    pub fn commit(self) -> Result<Committed> {
        let fail = |cause: std::io::Error| Error::writing(&self.folder, cause);
        let (manifest, changed) = rayon::join(|| self.seal(), || self.changed_files());
        let manifest = manifest.map_err(fail)?;
        fs::write(self.draft.join(part_name(manifest::NAME)), manifest::to_text(&manifest))
            .map_err(fail)?;

        let _uninterrupted = drafts();
        let mut done = Committed::default();
        for name in self.previous.keys().filter(|name| self.folder.join(name).exists()) {
            if changed.get(name).is_some_and(|now| manifest.get(name) != Some(now)) {
                done.edited.push((name.clone(), self.copy(name, "edited").map_err(fail)?));
            } else if self.worth_keeping.contains(name) {
                done.kept.push((name.clone(), self.copy(name, "earlier").map_err(fail)?));
            }
            if !manifest.contains_key(name) {
                done.removed.push(name.clone());
            }
        }
        rename(&self.draft, &self.folder.join(COMMITTED)).map_err(fail)?;
        let replaced =
            self.lock.as_ref().map_or(Ok(()), |lock| replacement::finish(&self.folder, lock));
        if let Err(Error::InUse { .. }) = replaced {
            // Nothing has changed, so the commit is taken back.
            rename(&self.folder.join(COMMITTED), &self.draft).map_err(fail)?;
            for (_, copy) in done.edited.iter().chain(&done.kept) {
                let _ = fs::remove_file(copy);
            }
        }
        replaced?;
        Ok(done)
    }

    /// Has every file written through to the disk, and returns the next manifest.
    fn seal(&self) -> std::io::Result<Manifest> {
        let seal_one = |name: &String| {
            let path = self.draft.join(part_name(name));
            // Some file systems report a full disk only now.
            let (synced, written) = rayon::join(
                || fs::File::options().write(true).open(&path)?.sync_data(),
                || checksum(&path),
            );
            let written = synced.and(written)?;
            // A file that need not be replaced may stay open in QGIS.
            if self.is_amendment
                && checksum(&self.folder.join(name)).is_ok_and(|now| now == written)
            {
                fs::remove_file(&path)?;
            }
            Ok((name.clone(), written))
        };
        let mut manifest: Manifest =
            self.names.par_iter().map(seal_one).collect::<std::io::Result<_>>()?;
        for (name, written) in self.previous.iter().filter(|(name, _)| self.stays(name)) {
            // A file that has been changed keeps its old checksum, so that the change still shows.
            let mut written = written.clone();
            if written.is_empty() && !self.unsound.contains(name) {
                written = checksum(&self.folder.join(name)).unwrap_or_default();
            }
            manifest.insert(name.clone(), written);
        }
        Ok(manifest)
    }

    /// The files that are to go and are no longer as they were written, with their present checksums.
    fn changed_files(&self) -> Manifest {
        let changed = |(name, written): (&String, &String)| {
            // Without the old checksum, only the files that people do edit are given the benefit of the doubt.
            let may_be = !written.is_empty()
                || [".qml", ".qgs", ".toml"].iter().any(|ending| name.ends_with(ending));
            if !may_be || self.stays(name) {
                return None;
            }
            let now = checksum(&self.folder.join(name)).ok()?;
            (now != *written).then(|| (name.clone(), now))
        };
        self.previous.par_iter().filter_map(changed).collect()
    }

    /// As `map.edited-1.qgs`, under the first number that is free.
    fn copy(&self, name: &str, label: &str) -> std::io::Result<PathBuf> {
        let original = self.folder.join(name);
        let ending = original.extension().unwrap_or_default().display().to_string();
        let copy = (1..)
            .map(|number| original.with_extension(format!("{label}-{number}.{ending}")))
            .find(|copy| !copy.exists())
            .unwrap_or_default();
        let part = self.draft.join("copy.part");
        fs::copy(&original, &part).and_then(|_| rename(&part, &copy)).map(|()| copy)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.draft);
        drafts().retain(|draft| *draft != self.draft);
        self.lock = None;
        if self.created {
            // This fails, as it should, unless the folder is empty.
            let _ = fs::remove_dir(&self.folder);
        }
    }
}
