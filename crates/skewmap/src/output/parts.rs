//! Cuts a map at the edges of regions and quadrangles, where its surface jumps.

use std::borrow::Cow;

use skewmap_ground::{CutSurface, Part, Regions, grid_of};
use skewmap_isolines::Raster;
use skewmap_study::Method;
use skewmap_surface::{QuadrangleMeans, Tile};

use crate::error::Result;
use crate::mapping::{AllOneRegion, FittedMap};

pub(super) fn cut<'a>(map: FittedMap, raster: &'a Raster) -> Result<CutSurface<'a>> {
    let FittedMap { inputs, model, .. } = map;
    let terrain = &inputs.terrain;
    let grid = grid_of(raster);
    let mut cut = CutSurface::whole(Cow::Borrowed(raster), inputs.area.clips(grid));
    let shapes = terrain.regions.shapes();
    if model.spec.by_region && !shapes.is_empty() {
        cut.parts.clear();
        for region in model.parts.iter().filter_map(|part| part.region) {
            let everywhere = AllOneRegion(terrain, region);
            let fill = |tile: &Tile| inputs.scale.to_values(model.surface.fill(tile, &everywhere));
            cut.parts.extend(Part::of_region(grid, &inputs.area.crs, shapes, region, &fill)?);
        }
    }

    if model.spec.method == Method::Nearest {
        return Ok(cut.by_value());
    }
    let by_nearest = model.spec.by_region && matches!(terrain.regions, Regions::Nearest(..));
    let by_quadrangle = model.is_stepped() && !model.parts[0].quadrangles.is_empty();
    if !by_nearest && !by_quadrangle {
        return Ok(cut);
    }
    Ok(cut.by_zone(|at| {
        let region = by_nearest.then(|| terrain.regions.at(at));
        (region, by_quadrangle.then(|| QuadrangleMeans::corner((terrain.to_lon_lat)(at))))
    }))
}
