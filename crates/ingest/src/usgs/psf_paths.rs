//! Finds the file that a specification names, as Windows would.

use std::path::{Path, PathBuf};

/// By its path from the specification's folder, in any letter case; or else, since it may have been
/// written on another computer, by the longest end of that path which is there.
pub(crate) fn find(specification: &Path, named: &str) -> Option<PathBuf> {
    let named = named.trim().trim_matches('"');
    let folder = specification.parent().unwrap_or(Path::new(""));
    let parts: Vec<&str> = named.split(['/', '\\']).filter(|part| !part.is_empty()).collect();
    for first in 0..parts.len() {
        let found =
            parts[first..].iter().try_fold(folder.to_owned(), |folder, part| entry(&folder, part));
        if let Some(file) = found.filter(|file| file.is_file()) {
            return Some(file);
        }
    }
    // A path on the network is not followed.
    let whole = Path::new(named);
    (whole.is_absolute()
        && !named.starts_with(['\\'])
        && !named.starts_with("//")
        && whole.is_file())
    .then(|| whole.to_owned())
}

fn entry(folder: &Path, name: &str) -> Option<PathBuf> {
    if name.contains(':') {
        return None;
    }
    if folder.join(name).exists() {
        return Some(folder.join(name));
    }
    let entries = std::fs::read_dir(Path::new(".").join(folder))
        .ok()?
        .flatten()
        .map(|entry| entry.file_name());
    entries
        .filter(|own| own.to_string_lossy().to_lowercase() == name.to_lowercase())
        .min()
        .map(|own| folder.join(own))
}
