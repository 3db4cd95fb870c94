//! `skewmap qgis-plugin`.

use std::io::{Cursor, Write};
use std::path::Path;

use crate::failure::Result;
use crate::folder::write_file;
use crate::log::Log;

pub(crate) const FILE_NAME: &str = "skewmap-qgis.zip";

macro_rules! sources {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../qgis/skewmap/", $name)))),*] };
}

pub(super) fn write(out: &Path, log: &Log) -> Result<()> {
    let is_folder = out.is_dir() || out.extension().is_none();
    let path = if is_folder { out.join(FILE_NAME) } else { out.to_owned() };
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
    write_file(&path, archive.finish()?.get_ref())?;
    log.say(&format!(
        "Wrote {}. In QGIS: Plugins > Manage and Install Plugins > Install from ZIP",
        path.display()
    ));
    Ok(())
}
