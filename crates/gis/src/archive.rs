//! The datasets inside a zip file, in any of its folders.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

const DATASETS: [&str; 6] = [".shp", ".gpkg", ".geojson", ".json", ".fgb", ".tab"];
const MOST_KML_BYTES: u64 = 1 << 29;

pub(crate) enum Member {
    /// The path that GDAL knows it by.
    Dataset(PathBuf),
    Kml(Vec<u8>),
}

/// `path` is absolute.
pub(crate) fn members(path: &Path) -> zip::result::ZipResult<Vec<Member>> {
    let mut archive = zip::ZipArchive::new(File::open(path)?)?;
    let (mut datasets, mut members) = (Vec::new(), Vec::new());
    for number in 0..archive.len() {
        let part = archive.by_index(number)?;
        let Some(inner) = part.enclosed_name() else { continue };
        let name = inner.to_string_lossy().replace('\\', "/");
        let lower = name.to_ascii_lowercase();
        if lower.split('/').any(|part| part.starts_with('.') || part == "__macosx") {
            continue;
        }
        if let Some(end) = lower.find(".gdb/") {
            datasets.push(name[..end + 4].to_owned());
        } else if DATASETS.iter().any(|ending| lower.ends_with(ending)) {
            datasets.push(name);
        } else if lower.ends_with(".kml") {
            let mut bytes = Vec::new();
            part.take(MOST_KML_BYTES).read_to_end(&mut bytes)?;
            members.push(Member::Kml(bytes));
        }
    }
    datasets.sort();
    datasets.dedup();
    members.extend(
        datasets
            .iter()
            .map(|name| Member::Dataset(format!("/vsizip/{{{}}}/{name}", path.display()).into())),
    );
    Ok(members)
}
