//! Whether a folder's files are still those that were written together.
//!
//! The manifest's checksums tell. A copy that has lost the manifest is held against its summary.

use std::fmt;
use std::path::{Path, PathBuf};

use skewmap_gis::{RasterFile, RasterLayout, RasterOptions};

use crate::manifest::{Manifest, checksum, checksum_of};
use crate::{MSE_RASTER, SKEW_RASTER, StoredMap, left_out};

/// A larger raster's values are not read just to be checked.
const MOST_CELLS_READ: usize = 100_000_000;

/// What is wrong with one file.
#[derive(Debug, Clone, PartialEq)]
pub struct Fault {
    /// The file.
    pub path: PathBuf,
    /// What is wrong.
    pub kind: FaultKind,
}

/// What is wrong with a file.
#[derive(Debug, Clone, PartialEq)]
pub enum FaultKind {
    /// It is gone.
    Missing,
    /// It is not as it was written.
    Changed,
    /// A raster is not as it was written, yet agrees with the summary, as after overviews are added.
    Resaved,
    /// It disagrees with the summary, in this way.
    Unfit(String),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let path = self.path.display();
        match &self.kind {
            FaultKind::Missing => write!(f, "{path} is missing"),
            FaultKind::Changed => write!(f, "{path} has been changed since skewmap wrote it"),
            FaultKind::Resaved => write!(
                f,
                "{path} has been changed since skewmap wrote it, though it still agrees with summary.json"
            ),
            FaultKind::Unfit(how) => write!(f, "{path} is damaged, or is of another map: {how}"),
        }
    }
}

/// None for a file that is sound, as far as can be told.
pub(crate) fn fault_of(
    folder: &Path,
    name: &str,
    manifest: &Manifest,
    map: Option<&StoredMap>,
) -> Option<Fault> {
    let path = folder.join(name);
    if !path.is_file() {
        return Some(Fault { path, kind: FaultKind::Missing });
    }
    let written = manifest.get(name).filter(|written| !written.is_empty());
    if written.is_some_and(|written| is_unchanged(&path, written)) {
        return None;
    }
    let is_raster = name == SKEW_RASTER || name == MSE_RASTER;
    let misfit = match map {
        Some(map) if is_raster => misfit_of_raster(&path, map, name == SKEW_RASTER),
        Some(map) if name == left_out::NAME => misfit_of_left_out(&path, map),
        _ => None,
    };
    let kind = match misfit {
        Some(how) => FaultKind::Unfit(how),
        None if written.is_none() => return None,
        None if is_raster => FaultKind::Resaved,
        None => FaultKind::Changed,
    };
    Some(Fault { path, kind })
}

/// Git for Windows and some transfers change the ends of a text's lines, which changes nothing else.
fn is_unchanged(path: &Path, written: &str) -> bool {
    if checksum(path).is_ok_and(|now| now == written) {
        return true;
    }
    let text = std::fs::read_to_string(path).unwrap_or_default();
    text.contains("\r\n") && checksum_of(text.replace("\r\n", "\n").as_bytes()) == written
}

fn misfit_of_left_out(path: &Path, map: &StoredMap) -> Option<String> {
    let text = std::fs::read(path).unwrap_or_default();
    let mut reader = csv::ReaderBuilder::new().flexible(true).from_reader(&text[..]);
    let rows = reader.byte_records().count();
    if rows != map.stations_used {
        return Some(format!("it lists {rows} gauges, and the map has {}", map.stations_used));
    }
    (!text.ends_with(b"\n")).then(|| "its last line is cut short".to_owned())
}

fn misfit_of_raster(path: &Path, map: &StoredMap, has_values: bool) -> Option<String> {
    let layout = match RasterLayout::read(path) {
        Ok(layout) => layout,
        Err(error) => return Some(error.problem()),
    };
    let grid = map.grid.grid();
    let (cols, rows) = layout.size;
    if (cols, rows) != (grid.cols, grid.rows) {
        return Some(format!(
            "it has {cols} by {rows} cells, and the map has {} by {}",
            grid.cols, grid.rows
        ));
    }
    let mut terms = layout.geotransform.unwrap_or_default().into_iter().zip(grid.geotransform());
    if terms.any(|(found, expected)| (found - expected).abs() > 1e-6 * grid.cell) {
        return Some("its cells lie elsewhere than the map's".into());
    }
    if let Some(description) = layout.description.filter(|own| *own != map.description) {
        return Some(format!("it is of {description:?}, and the map of {:?}", map.description));
    }
    if cols * rows > MOST_CELLS_READ {
        return None;
    }
    let found = match RasterFile::read(path, RasterOptions::default()) {
        Ok(file) => file.raster.range().unwrap_or_default(),
        Err(error) => return Some(error.problem()),
    };
    let expected = map.value_range().filter(|_| has_values)?;
    let differs = |found: f32, expected: f32| (found - expected).abs() > 2e-6 * expected.abs();
    (differs(found.0, expected.0) || differs(found.1, expected.1)).then(|| {
        format!(
            "its values run from {} to {}, and the map's from {} to {}",
            found.0, found.1, expected.0, expected.1
        )
    })
}
