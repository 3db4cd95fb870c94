//! The grid of another raster, for `--like`.

use std::path::Path;

use skewmap_gis::{Crs, RasterLayout};
use skewmap_surface::Grid;

use crate::error::{Error, Result};

/// A raster's coordinate system, if it names one, and its cells.
pub fn grid_like(path: &Path) -> Result<(Option<Crs>, Grid)> {
    let RasterLayout { crs, geotransform, size: (cols, rows), .. } = RasterLayout::read(path)?;
    let Some([west, cell, skew_x, north, skew_y, down]) = geotransform else {
        return Err(Error::in_file(
            path,
            "it is not georeferenced, so its cells have no place; give another raster to --like",
        ));
    };
    if !(cell > 0.0 && down < 0.0) || skew_x != 0.0 || skew_y != 0.0 {
        let problem = "it is rotated or upside down, and a map has north up; turn it with gdalwarp, or give --crs, --extent and --cell";
        return Err(Error::in_file(path, problem));
    }
    Ok((crs, Grid { west, north, cell, cell_height: -down, cols, rows }))
}
