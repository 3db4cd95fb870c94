//! The kriged map of a study that adopts a constant, to be shown beside it.

use skewmap_folder::StoredSideMap;
use skewmap_ground::raster_for_contours;
use skewmap_isolines::Levels;
use skewmap_study::{CandidateKind, Method};
use skewmap_surface::Tile;

use crate::error::Result;
use crate::mapping::FittedMap;

/// Such a pattern is smooth, and needs no more cells along a side.
const SIDE: usize = 300;

/// None unless the map is a study's constant, and kriging gives something else.
pub(super) fn of(map: FittedMap, levels: &Levels) -> Result<Option<StoredSideMap>> {
    let FittedMap { inputs, model, comparison, .. } = map;
    let is_constant = !model.spec.by_region && model.parts.iter().all(|part| part.mean.is_some());
    let mut candidates =
        comparison.filter(|_| is_constant).into_iter().flat_map(|own| &own.candidates);
    let Some(kriging) = candidates.find(|own| own.kind == CandidateKind::plain(Method::Kriging))
    else {
        return Ok(None);
    };
    let Some(mut spec) = kriging.spec.clone() else { return Ok(None) };
    spec.parameters.field = kriging.parts[0].mixture.clone();

    let area = &inputs.area;
    let surface = spec.surface(&inputs.network, &area.grid.cover())?;
    let grid = area.grid.coarser(area.grid.cols.max(area.grid.rows).div_ceil(SIDE));
    let fill = |tile: &Tile| inputs.scale.to_values(surface.fill(tile, &inputs.terrain));
    let cells = raster_for_contours(&grid, area.kept.as_ref(), &fill)?;
    Ok(StoredSideMap::new(cells, area.clips(grid), levels))
}
