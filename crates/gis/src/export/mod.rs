//! Lines and bands in the formats of other programs.

mod dxf;
mod kmz;
mod shapefile;

use std::path::Path;

pub use dxf::as_dxf;
pub use kmz::as_kmz;
pub use shapefile::as_shapefile;

use crate::{Error, runtime};

/// Each file's name and content.
pub type Files = Vec<(String, Vec<u8>)>;

/// Isolines or bands, with their looks.
pub struct Contours {
    /// What the files are called, without their endings.
    pub name: &'static str,
    /// What a viewer calls the layer.
    pub title: String,
    /// Whether its features are polygons, and not lines.
    pub are_areas: bool,
    /// The names of each one's values.
    pub fields: &'static [&'static str],
    /// The features.
    pub features: Vec<Contour>,
}

/// One line, or the polygons of one band.
pub struct Contour {
    /// Its shape.
    pub shape: geo::Geometry,
    /// Its level, or its two bounds.
    pub values: Vec<f64>,
    /// Red, green and blue.
    pub colour: [u8; 3],
    /// Whether it is an index line.
    pub is_heavy: bool,
}

impl Contour {
    /// As in "0.1" or "0.1 to 0.2".
    fn label(&self) -> String {
        Vec::from_iter(self.values.iter().map(f64::to_string)).join(" to ")
    }
}

/// GDAL names a dataset's other files after the first, so they are made in a folder of their own.
fn written_by_gdal(
    name: &str,
    write: impl FnOnce(&Path) -> gdal::errors::Result<()>,
) -> Result<Files, Error> {
    let failed = |cause: std::io::Error| Error::writing(name.as_ref(), cause);
    let scratch = tempfile::tempdir().map_err(failed)?;
    runtime::watched(|| write(&scratch.path().join(name)))
        .map_err(|cause| Error::writing(name.as_ref(), cause))?;
    let mut files = Vec::new();
    for entry in std::fs::read_dir(&scratch).map_err(failed)? {
        let entry = entry.map_err(failed)?;
        let content = std::fs::read(entry.path()).map_err(failed)?;
        files.push((entry.file_name().display().to_string(), content));
    }
    files.sort();
    Ok(files)
}
