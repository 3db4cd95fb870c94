//! Where a raster's cells lie, without their values.

use std::path::Path;

use gdal::Metadata;

use crate::{Crs, Error, open};

/// A raster's coordinate system and cells.
#[derive(Debug, Clone)]
pub struct RasterLayout {
    /// None if the file does not say.
    pub crs: Option<Crs>,
    /// In GDAL's order; None if the file is not georeferenced.
    pub geotransform: Option<[f64; 6]>,
    /// Its columns and rows.
    pub size: (usize, usize),
    /// What skewmap says of the method, in a raster of its own.
    pub description: Option<String>,
    /// That of its first band's values, or of the heights of its coordinate system.
    pub unit: Option<String>,
}

impl RasterLayout {
    /// Reads a local file.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let dataset = open::raster(path)?;
        let crs = dataset.spatial_ref().ok().map(|reference| Crs::describe(&reference)).transpose();
        let of_band = dataset.rasterband(1).map(|band| band.unit()).ok();
        let of_heights = || dataset.spatial_ref().ok()?.get_attr_value("VERT_CS|UNIT", 0).ok()?;
        Ok(Self {
            unit: of_band.filter(|unit| !unit.is_empty()).or_else(of_heights),
            crs: crs.map_err(|cause| Error::in_file(path, cause))?,
            geotransform: dataset.geo_transform().ok(),
            size: dataset.raster_size(),
            description: dataset.metadata_item("description", ""),
        })
    }
}
