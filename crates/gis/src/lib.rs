//! All of skewmap's use of GDAL: coordinate systems, layers and rasters in; GeoTIFF, GeoJSON,
//! GeoPackage, QGIS files and other programs' formats out.
//!
//! The first use silences GDAL's own messages and turns off its network access, for the whole
//! process. This crate is a part of `skewmap` and changes with it: programs should depend on
//! `skewmap`.

mod archive;
mod bundle;
mod cell_shares;
mod crs;
mod error;
pub mod export;
mod features;
mod geojson_writer;
mod geopackage;
mod geotiff;
mod kml;
mod layer;
mod layer_reader;
mod mosaic;
mod moved_lattice;
mod open;
mod optional_drivers;
mod polygons;
pub mod qgis;
mod raster_file;
mod raster_layout;
mod reprojection;
mod runtime;

pub use crs::Crs;
pub use error::Error;
pub use features::{ColumnKind, Features};
pub use geojson_writer::write_geojson;
pub use geopackage::{amend_geopackage, packaged_styles, write_geopackage};
pub use geotiff::{BandLabel, GeoTiff};
pub use layer::Layer;
pub use layer_reader::read_layers;
pub use mosaic::Mosaic;
pub use polygons::{Basin, reproject_polygons, unwrap_longitudes};
pub use raster_file::{RasterFile, RasterOptions};
pub use raster_layout::RasterLayout;
pub use reprojection::Reprojection;
pub use runtime::load_drivers;
