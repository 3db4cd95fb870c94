//! The record of which files in a folder are skewmap's, and of their content.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Component, Path};

use sha2::{Digest, Sha256};

use crate::summary::{self, GENERATOR, Heading};

/// In the format of `sha256sum`.
pub(crate) const NAME: &str = ".skewmap-files";

/// Each file's name and checksum; the checksum is empty where it is not known.
pub(crate) type Manifest = BTreeMap<String, String>;

/// A file's SHA-256, in hexadecimal.
pub fn checksum(path: &Path) -> std::io::Result<String> {
    let (mut file, mut hasher, mut buffer) =
        (std::fs::File::open(path)?, Sha256::new(), vec![0; 1 << 18]);
    loop {
        match file.read(&mut buffer)? {
            0 => return Ok(hexadecimal(&hasher.finalize())),
            count => hasher.update(&buffer[..count]),
        }
    }
}

/// The checksum that a file of this content would have.
pub fn checksum_of(content: &[u8]) -> String {
    hexadecimal(&Sha256::digest(content))
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(crate) fn to_text(manifest: &Manifest) -> String {
    manifest.iter().map(|(name, checksum)| format!("{checksum}  {name}\n")).collect()
}

pub(crate) fn from_file(path: &Path) -> Option<Manifest> {
    let text = std::fs::read_to_string(path).ok()?;
    Some(within_folder(
        text.lines()
            .filter_map(|line| line.split_once("  "))
            .map(|(checksum, name)| (name, checksum)),
    ))
}

/// What an earlier run left in `folder`. A copy that lost the hidden manifest still has the names
/// in its summary.
pub(crate) fn of_folder(folder: &Path) -> Manifest {
    from_file(&folder.join(NAME)).or_else(|| from_summary(folder)).unwrap_or_default()
}

fn from_summary(folder: &Path) -> Option<Manifest> {
    let text = std::fs::read(folder.join(summary::NAME)).ok()?;
    let heading: Heading = serde_json::from_slice(&text).ok()?;
    if heading.generator? != GENERATOR {
        return None;
    }
    Some(within_folder(heading.files.iter().map(|name| (name.as_str(), ""))))
}

/// These files get removed, so a name may not lead out of the folder.
fn within_folder<'a>(entries: impl Iterator<Item = (&'a str, &'a str)>) -> Manifest {
    let stays = |name: &str| {
        !name.is_empty()
            && Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
    };
    entries
        .filter(|(name, _)| stays(name))
        .map(|(name, checksum)| (name.to_owned(), checksum.to_owned()))
        .collect()
}
