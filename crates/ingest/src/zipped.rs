//! The files of a zip, which is read like a folder.

use std::io::Read;
use std::path::PathBuf;

use crate::Error;
use crate::source::{Bytes, Source};

/// GDAL reads these, all together, from the zip itself.
const LAYERS: [&str; 8] =
    [".shp", ".gpkg", ".geojson", ".json", ".fgb", ".tab", ".kml", ".gdbtable"];
/// A smaller file is unpacked into memory, and a larger one as it is read.
const HELD_BYTES: u64 = 1 << 24;

/// Whether it is a zip that is no workbook. A damaged one was likeliest a workbook.
pub(crate) fn is_archive(source: Source) -> bool {
    let holds_files = || {
        source.archive().is_ok_and(|archive| {
            ["[Content_Types].xml", "content.xml"]
                .iter()
                .all(|part| archive.index_for_name(part).is_none())
        })
    };
    source.start(4).is_ok_and(|start| start == b"PK\x03\x04") && holds_files()
}

pub(crate) fn has_layers(zip: Source) -> Result<bool, Error> {
    Ok(zip.archive()?.file_names().flatten().any(|name| is_layer(&name)))
}

fn is_layer(name: &str) -> bool {
    let name = name.to_lowercase();
    name.contains(".gdb/") || LAYERS.iter().any(|ending| name.ends_with(ending))
}

/// Gives `take` each file that is no layer, in any of the zip's folders, in order of name.
pub(crate) fn each_file(
    zip: Source,
    mut take: impl FnMut(Source) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut archive = zip.archive()?;
    let mut members: Vec<(PathBuf, usize)> = Vec::new();
    for (number, name) in archive.file_names().enumerate() {
        let name = name.map_err(|cause| zip.damaged(&cause))?.replace('\\', "/");
        if !name.ends_with('/') && !name.starts_with("__MACOSX/") && !is_layer(&name) {
            members.push((zip.path.join(name.trim_start_matches('/')), number));
        }
    }
    members.sort();
    for (path, number) in &members {
        let member = Source { path, bytes: Bytes::Zipped(&zip, *number) };
        let part = archive.by_index(*number).map_err(|cause| member.damaged(&cause))?;
        let mut bytes = Vec::new();
        if part.size() <= HELD_BYTES {
            part.take(HELD_BYTES + 1)
                .read_to_end(&mut bytes)
                .map_err(|cause| member.damaged(&cause))?;
            if bytes.len() as u64 <= HELD_BYTES {
                take(Source::in_memory(path, &bytes))?;
                continue;
            }
        }
        take(member)?;
    }
    Ok(())
}
