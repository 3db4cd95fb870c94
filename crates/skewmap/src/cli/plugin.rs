//! `skewmap qgis-plugin`.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use skewmap_folder::write_file;

pub(super) const FILE_NAME: &str = "skewmap-qgis.zip";

macro_rules! sources {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../qgis/skewmap/", $name)))),*] };
}

/// Returns the path of the zip file.
pub(super) fn write(out: &Path) -> Result<PathBuf> {
    let is_folder = out.is_dir() || out.extension().is_none();
    let path = if is_folder { out.join(FILE_NAME) } else { out.to_owned() };
    write_file(&path, &archive().map_err(|cause| Error::writing(&path, cause))?)?;
    Ok(path)
}

fn archive() -> std::io::Result<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, source) in sources![
        "__init__.py",
        "algorithms.py",
        "command.py",
        "loading.py",
        "provider.py",
        "metadata.txt"
    ] {
        archive.start_file(format!("skewmap/{name}"), zip::write::SimpleFileOptions::DEFAULT)?;
        archive.write_all(source.replace("{version}", env!("CARGO_PKG_VERSION")).as_bytes())?;
    }
    Ok(archive.finish()?.into_inner())
}
