//! All of skewmap's use of GDAL: coordinate systems, layers and rasters in; GeoTIFF, GeoJSON,
//! GeoPackage and QGIS files out.
//!
//! The first use silences GDAL's own messages and turns off its network access, for the whole
//! process. This crate is a part of `skewmap` and changes with it: programs should depend on
//! `skewmap`.

mod crs;
mod features;
mod geojson_writer;
mod geopackage;
mod geotiff;
mod layer;
mod open;
mod polygons;
pub mod qgis;
mod raster;
mod reprojection;
mod runtime;

use std::path::Path;

pub use crs::Crs;
pub use features::{Features, FieldKind};
pub use geojson_writer::write_geojson;
pub use geopackage::write_geopackage;
pub use geotiff::GeoTiff;
pub use layer::{Layer, read_layers};
pub use polygons::{Basin, reproject_polygons, unwrap_longitudes};
pub use raster::{MAX_RASTER_CELLS, Raster, RasterOptions};
pub use reprojection::Reprojection;
pub use runtime::load_drivers;

/// A fault in a file or a coordinate system. The message names it, and a remedy.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

impl Error {
    fn in_file(path: &Path, problem: impl std::fmt::Display) -> Self {
        Self(format!("{}: {problem}", path.display()))
    }

    fn writing(path: &Path, cause: impl std::fmt::Display) -> Self {
        let name = path.file_name().unwrap_or_default().display();
        Self(format!("cannot write {name} ({cause}); check the disk's free space"))
    }
}
