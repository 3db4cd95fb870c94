//! Moves a committed draft into its folder: all of it, or none.
//!
//! The old files are first moved aside, which is the step that fails if another program holds one
//! open. Every step may be repeated, so a replacement that was cut short can be finished.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::platform::rename;
use crate::{Error, Lock, manifest};

pub(crate) const COMMITTED: &str = ".skewmap-committed";
/// What GDAL and SQLite keep beside a file, and would take for the new file's.
const SIDECARS: [&str; 8] =
    [".aux.xml", ".ovr", ".ovr.aux.xml", ".msk", ".msk.ovr", "-wal", "-shm", "-journal"];

/// What a file is called while it is in a draft.
pub(crate) fn part_name(name: &str) -> String {
    format!("{}.part", name.replace('/', "+"))
}

/// Does nothing if there is no committed draft. After an error, every file is where it was before.
pub(crate) fn finish(folder: &Path, _lock: &Lock) -> Result<(), Error> {
    let committed = folder.join(COMMITTED);
    if let Some(next) = manifest::from_file(&committed.join(part_name(manifest::NAME))) {
        let previous = manifest::of_folder(folder);
        let coming: Vec<&str> = next
            .keys()
            .map(String::as_str)
            .filter(|name| committed.join(part_name(name)).exists())
            .collect();
        let mut going: Vec<String> =
            previous.keys().filter(|name| !next.contains_key(*name)).cloned().collect();
        going.extend(coming.iter().map(|&name| name.to_owned()));
        for name in going.clone() {
            going.extend(SIDECARS.map(|ending| format!("{name}{ending}")));
        }
        going
            .retain(|name| folder.join(name).symlink_metadata().is_ok_and(|about| !about.is_dir()));

        let aside = going.iter().map(|name| {
            (name.as_str(), folder.join(name), committed.join(part_name(name) + ".old"))
        });
        let incoming = coming
            .into_iter()
            .chain([manifest::NAME])
            .map(|name| (name, committed.join(part_name(name)), folder.join(name)));
        rename_all(folder, aside.chain(incoming))?;
        for name in going.iter().filter(|name| name.contains('/')) {
            // This fails, as it should, unless the subfolder is empty.
            let _ = fs::remove_dir(folder.join(name).parent().unwrap_or(&committed));
        }
    }
    // What is left is old, and a program may still be reading it.
    let _ = fs::remove_dir_all(committed);
    Ok(())
}

fn rename_all<'a>(
    folder: &Path,
    moves: impl Iterator<Item = (&'a str, PathBuf, PathBuf)>,
) -> Result<(), Error> {
    let mut done: Vec<(PathBuf, PathBuf)> = Vec::new();
    for (name, from, to) in moves {
        if let Err(source) =
            to.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| rename(&from, &to))
        {
            let is_undone = done.iter().rev().all(|(from, to)| rename(to, from).is_ok());
            let path = folder.join(name);
            return Err(if is_undone {
                Error::InUse { path, source }
            } else {
                Error::writing(&path, source)
            });
        }
        done.push((from, to));
    }
    Ok(())
}

/// Lets a reader see the folder whole: it waits for a replacement that is under way, and finishes
/// one that was cut short.
pub(crate) fn settle(folder: &Path) -> Result<(), Error> {
    for _ in 0..50 {
        if !folder.join(COMMITTED).join(part_name(manifest::NAME)).exists() {
            return Ok(());
        }
        match Lock::on(folder) {
            Ok(lock) => return finish(folder, &lock),
            Err(Error::Locked(_)) => std::thread::sleep(Duration::from_millis(40)),
            Err(other) => return Err(other),
        }
    }
    Err(Error::Locked(folder.to_owned()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_cannot_be_moved_is_named_and_all_others_are_put_back() {
        let scratch = tempfile::tempdir().unwrap();
        let folder = scratch.path();
        let committed = scratch.path().join(COMMITTED);
        // A folder in the way makes the third file as hard to move as one that is held open.
        fs::create_dir_all(committed.join("c.part.old/in-the-way")).unwrap();
        for name in ["a", "b", "c", manifest::NAME] {
            fs::write(folder.join(name), "1  a\n1  b\n1  c\n").unwrap();
            fs::write(committed.join(part_name(name)), "2  a\n2  c\n").unwrap();
        }
        let error = finish(folder, &Lock::on(folder).unwrap()).unwrap_err();
        assert!(matches!(error, Error::InUse { path, .. } if path == folder.join("c")));
        assert!(["a", "b", "c"].iter().all(|name| fs::read(folder.join(name)).unwrap()[0] == b'1'));
    }
}
