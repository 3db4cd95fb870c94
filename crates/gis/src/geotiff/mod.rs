//! Writes a cloud-optimised GeoTIFF, strip by strip.
//!
//! GDAL makes one only by copying a finished raster, which takes longer than computing most maps. So
//! GDAL only says how the georeferencing is written, and each strip is compressed as it comes.

mod container;
mod deflate;
mod georeferencing;
mod level;

use std::fs::File;
use std::path::{Path, PathBuf};

use container::Tag;
use level::{Level, TILE};

use crate::{Crs, Error};

const NODATA: f32 = -9999.0;

/// What a raster's values are.
#[derive(Debug, Clone, Default)]
pub struct BandLabel {
    /// As in "Rainfall".
    pub name: String,
    /// As in "mm".
    pub unit: Option<String>,
}

/// A Float32 raster being written.
pub struct GeoTiff {
    path: PathBuf,
    georeferencing: Vec<Tag>,
    /// The raster, and then its overviews.
    levels: Vec<Level>,
}

impl GeoTiff {
    /// A large raster's tiles wait in nameless files beside `path`.
    pub fn create(
        path: &Path,
        (mut cols, mut rows): (usize, usize),
        geotransform: [f64; 6],
        crs: &Crs,
        metadata: &[(String, String)],
        band: &BandLabel,
    ) -> Result<Self, Error> {
        let georeferencing = georeferencing::tags(path, geotransform, crs, metadata, band)?;
        let folder = path.parent().unwrap_or(Path::new("."));
        let mut levels = vec![Level::new(cols, rows, folder)];
        while cols.max(rows) > TILE {
            (cols, rows) = (cols.div_ceil(2), rows.div_ceil(2));
            levels.push(Level::new(cols, rows, folder));
        }
        Ok(Self { path: path.to_owned(), georeferencing, levels })
    }

    /// Adds the next whole rows. NaN becomes nodata.
    pub fn write(&mut self, mut values: Vec<f32>) -> Result<(), Error> {
        for level in &mut self.levels {
            values = level.add(values).map_err(|cause| Error::writing(&self.path, cause))?;
        }
        Ok(())
    }

    /// Writes the file, once all rows are in.
    pub fn finish(self) -> Result<(), Error> {
        let Self { path, georeferencing, levels } = self;
        File::create(&path)
            .and_then(|mut file| container::write(&mut file, levels, &georeferencing))
            .map_err(|cause| Error::writing(&path, cause))
    }
}
