//! Replaces a map folder's content all at once, or not at all.
//!
//! Files are written into a hidden draft, under other names than their own. Renaming the draft
//! commits it; its files are then moved into place. If that is cut short, whichever command opens
//! the folder next finishes it.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::held_files::{check_free, rename};
use crate::manifest::{self, Manifest, checksum};
use crate::replacement::{self, COMMITTED, part_name};
use crate::summary::{self, Content, FORMAT_VERSION, GENERATOR, StoredSummary};
use crate::{Error, Lock};

type Result<T> = std::result::Result<T, Error>;

const DRAFT: &str = ".skewmap-draft";

/// The drafts being written. Holding the lock keeps an interrupt waiting.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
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
    created: bool,
    /// Given up before a folder that was made in vain is removed.
    lock: Option<Lock>,
}

impl Draft {
    /// Fails at once if the folder cannot be written.
    pub fn begin(folder: &Path) -> Result<Self> {
        if folder.is_file() {
            return Err(Error::NotAFolder(folder.to_owned()));
        }
        let fail = |cause: std::io::Error| Error::writing(folder, cause);
        let created = !folder.exists();
        fs::create_dir_all(folder).map_err(fail)?;
        let lock = Lock::on(folder)?;
        replacement::finish(folder, &lock)?;
        let previous = manifest::of_folder(folder);
        for path in previous.keys().map(|name| folder.join(name)) {
            check_free(&path).map_err(|source| Error::InUse { path, source })?;
        }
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

    /// Writes `summary.json`, which lists the files and so comes last.
    pub fn write_summary(&mut self, command: &str, content: Content) -> Result<()> {
        let mut files = self.names.clone();
        files.push(summary::NAME.to_owned());
        files.sort();
        let summary = StoredSummary {
            generator: GENERATOR.to_owned(),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            format_version: FORMAT_VERSION,
            command: command.to_owned(),
            content,
            files,
        };
        let text = serde_json::to_string_pretty(&summary)
            .map_err(|cause| Error::writing(&self.folder.join(summary::NAME), cause.into()))?;
        self.write(summary::NAME, text + "\n")
    }

    /// Replaces the folder's content. Returns the files that had been edited, each with its copy.
    pub fn commit(self) -> Result<Vec<(String, PathBuf)>> {
        let fail = |cause: std::io::Error| Error::writing(&self.folder, cause);
        let seal = |name: &String| {
            let path = self.draft.join(part_name(name));
            // Some file systems report a full disk only now.
            let (synced, checksum) = rayon::join(
                || fs::File::options().write(true).open(&path)?.sync_data(),
                || checksum(&path),
            );
            Ok((name.clone(), synced.and(checksum)?))
        };
        let (manifest, changed) = rayon::join(
            || self.names.par_iter().map(seal).collect::<std::io::Result<Manifest>>(),
            || self.changed_files(),
        );
        let manifest = manifest.map_err(fail)?;
        fs::write(self.draft.join(part_name(manifest::NAME)), manifest::to_text(&manifest))
            .map_err(fail)?;
        let edited = changed
            .iter()
            .filter(|(name, now)| manifest.get(*name) != Some(now))
            .map(|(name, _)| name);
        let _uninterrupted = drafts();
        let mut copies = Vec::new();
        for name in edited {
            copies.push((name.clone(), self.keep_copy(name).map_err(fail)?));
        }
        rename(&self.draft, &self.folder.join(COMMITTED)).map_err(fail)?;
        let replaced =
            self.lock.as_ref().map_or(Ok(()), |lock| replacement::finish(&self.folder, lock));
        if let Err(Error::InUse { .. }) = replaced {
            // Nothing has changed, so the commit is taken back.
            rename(&self.folder.join(COMMITTED), &self.draft).map_err(fail)?;
            for (_, copy) in &copies {
                let _ = fs::remove_file(copy);
            }
        }
        replaced?;
        Ok(copies)
    }

    /// The last run's files that are no longer as it wrote them, with their present checksums.
    fn changed_files(&self) -> Manifest {
        let changed = |(name, written): (&String, &String)| {
            // Without the old checksum, only the files that people do edit are given the benefit of the doubt.
            let may_be = !written.is_empty()
                || [".qml", ".qgs", ".toml"].iter().any(|ending| name.ends_with(ending));
            let now = may_be.then(|| checksum(&self.folder.join(name)))?.ok()?;
            (now != *written).then(|| (name.clone(), now))
        };
        self.previous.par_iter().filter_map(changed).collect()
    }

    /// As `map.edited-1.qgs`, under the first number that is free.
    fn keep_copy(&self, name: &str) -> std::io::Result<PathBuf> {
        let original = self.folder.join(name);
        let ending = original.extension().unwrap_or_default().display().to_string();
        let copy = (1..)
            .map(|number| original.with_extension(format!("edited-{number}.{ending}")))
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

/// Writes one file whole, or not at all.
pub fn write_file(path: &Path, content: &[u8]) -> Result<()> {
    write_files(&[(path, content)])
}

/// Writes all the files whole before any takes its name.
pub fn write_files(files: &[(&Path, &[u8])]) -> Result<()> {
    let part_of = |path: &Path| {
        path.with_file_name(format!(".{}.part", path.file_name().unwrap_or_default().display()))
    };
    let _uninterrupted = drafts();
    let write_all = || {
        for &(path, content) in files {
            let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
            folder
                .and_then(|()| fs::write(part_of(path), content))
                .map_err(|cause| Error::writing(path, cause))?;
        }
        let in_use = |path: &Path, source| Error::InUse { path: path.to_owned(), source };
        for &(path, _) in files {
            check_free(path).map_err(|source| in_use(path, source))?;
        }
        for &(path, _) in files {
            rename(&part_of(path), path).map_err(|source| in_use(path, source))?;
        }
        Ok(())
    };
    write_all().inspect_err(|_| {
        for &(path, _) in files {
            let _ = fs::remove_file(part_of(path));
        }
    })
}
