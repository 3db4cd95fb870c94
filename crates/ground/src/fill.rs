//! Computes the cells of a grid that lie within a boundary.

use geo::MultiPolygon;
use skewmap_isolines::{Raster, TouchedCells};
use skewmap_surface::{Grid, Tile, rasterise};

use crate::error::Result;

/// A function that fills one tile.
pub type Fill<'a> = dyn Fn(&Tile) -> Vec<f32> + Sync + 'a;

/// Lines reach a boundary only if the cells this far beyond it have values.
const CONTOUR_MARGIN: f64 = 1.0;

/// The cells that polygons touch, when they are widened by `margin` cells.
pub fn touched_cells(polygons: &MultiPolygon, grid: &Grid, margin: f64) -> TouchedCells {
    TouchedCells::new(polygons, grid.geotransform(), (grid.cols, grid.rows), margin)
}

/// Whole rows of a grid, with nothing computed for tiles that the mask does not touch.
pub fn fill_rows(rows: &Tile, mask: Option<&TouchedCells>, fill: &Fill) -> Vec<f32> {
    let Some(mask) = mask else { return rasterise(rows, fill) };
    let mut values = rasterise(rows, |tile| {
        if mask.touches(tile.col..tile.col + tile.cols, tile.row..tile.row + tile.rows) {
            fill(tile)
        } else {
            vec![f32::NAN; tile.cols * tile.rows]
        }
    });
    mask.apply(&mut values, rows.cols, rows.row);
    values
}

/// The cells of `grid` that contouring within `boundary` needs.
pub fn raster_for_contours(
    grid: &Grid,
    boundary: Option<&MultiPolygon>,
    fill: &Fill,
) -> Result<Raster> {
    let mask = boundary.map(|polygons| touched_cells(polygons, grid, CONTOUR_MARGIN));
    Ok(Raster::new(fill_rows(&grid.whole(), mask.as_ref(), fill), grid.cols, grid.geotransform())?)
}

/// Takes out the cells that no line within `boundary` needs, unless the raster is rotated.
pub fn blank_outside(raster: &mut Raster, boundary: &MultiPolygon) {
    let geotransform = raster.geotransform();
    let cols = raster.cols();
    if geotransform[2] == 0.0 && geotransform[4] == 0.0 {
        let cells =
            TouchedCells::new(boundary, geotransform, (cols, raster.rows()), CONTOUR_MARGIN);
        cells.apply(raster.values_mut(), cols, 0);
    }
}

/// The grid of a north-up raster.
pub fn grid_of(raster: &Raster) -> Grid {
    let [west, cell, _, north, _, down] = raster.geotransform();
    Grid { west, north, cell, cell_height: -down, cols: raster.cols(), rows: raster.rows() }
}
