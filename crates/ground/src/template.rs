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
    // Its last row may be off by a hundredth of a cell, as when sizes were rounded in a header.
    let is_square = cell > 0.0 && (cell + down).abs() * rows as f64 <= 0.01 * cell;
    if !is_square || skew_x != 0.0 || skew_y != 0.0 {
        let problem = format!(
            "its cells are {cell} by {}, and a map's must be square with north up; give --crs, --extent and --cell, and resample the map with gdalwarp",
            -down
        );
        return Err(Error::in_file(path, problem));
    }
    Ok((crs, Grid { west, north, cell, cols, rows }))
}
