//! `skewmap qgis-plugin`.

use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use skewmap_folder::write_file;

pub(super) const FILE_NAME: &str = "skewmap-qgis.zip";

macro_rules! sources {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../qgis/skewmap_qgis/", $name)))),*] };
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
        "base.py",
        "fields.py",
        "icon.svg",
        "LICENSE",
        "command.py",
        "copies.py",
        "earlier.py",
        "loading.py",
        "open_layers.py",
        "program.py",
        "provider.py",
        "runner.py",
        "metadata.txt"
    ] {
        archive
            .start_file(format!("skewmap_qgis/{name}"), zip::write::SimpleFileOptions::DEFAULT)?;
        archive.write_all(
            if name == "metadata.txt" { filled_in(source) } else { source.to_owned() }.as_bytes(),
        )?;
    }
    Ok(archive.finish()?.into_inner())
}

/// Only a publisher can give the addresses that QGIS's repository asks for, so they are build settings.
fn filled_in(metadata: &str) -> String {
    let fields = [
        ("{version}", Some(env!("CARGO_PKG_VERSION"))),
        ("{email}", option_env!("SKEWMAP_PLUGIN_EMAIL")),
        ("{homepage}", option_env!("SKEWMAP_PLUGIN_HOMEPAGE")),
        ("{repository}", option_env!("SKEWMAP_PLUGIN_REPOSITORY")),
        ("{tracker}", option_env!("SKEWMAP_PLUGIN_TRACKER")),
    ];
    let mut text = metadata.to_owned();
    for (name, value) in fields {
        text = text.replace(name, value.unwrap_or_default());
    }
    text
}
