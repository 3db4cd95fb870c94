//! Writes files that belong to no map folder.

use std::fs;
use std::path::Path;

use crate::Error;
use crate::draft::drafts;
use crate::platform::{check_free, rename};

type Result<T> = std::result::Result<T, Error>;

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
