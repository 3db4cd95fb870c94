//! What a fitted map stores for its figure.

use skewmap_figure::Wanted;
use skewmap_folder::{
    FigureData, PICTURE_SIDE, StoredGround, StoredOutline, StoredQuadrangle, StoredSurface,
};
use skewmap_ground::FarArea;
use skewmap_isolines::{Raster, coarsen};

use super::{findings, parts};
use crate::error::Result;
use crate::mapping::FittedMap;

/// Unless something is `wanted`, this is only what the layers' styles and the warnings need.
pub(super) fn of(
    map: FittedMap,
    raster: Option<&Raster>,
    mut surface: Option<StoredSurface>,
    wanted: Wanted,
) -> Result<FigureData> {
    let inputs = map.inputs;
    let ground = if inputs.network.has_places { Some(ground(map, raster, wanted)?) } else { None };
    if let (Some(raster), Some(surface), Some(ground)) = (raster, &mut surface, &ground)
        && wanted.any()
    {
        surface.keep_for_pictures(parts::cut(map, &coarsen(raster, PICTURE_SIDE))?);
        surface.keep_for_pointer(raster);
        surface.quadrangles = quadrangles(map, ground)?;
    }
    Ok(FigureData {
        value_name: inputs.value_name(),
        ground,
        surface,
        findings: if wanted.any() { findings::all(map) } else { findings::for_styles(map) },
        ..FigureData::default()
    })
}

fn ground(map: FittedMap, raster: Option<&Raster>, wanted: Wanted) -> Result<StoredGround> {
    let area = &map.inputs.area;
    let network = &map.inputs.network;
    let stations = &network.samples.points;
    let crs = Some(&area.crs).filter(|crs| !crs.is_plain());
    let mut ground = StoredGround::new(crs, area.grid.extent(), area.boundary.as_ref(), stations);
    ground.area = area.kept.clone();
    ground.barriers = network.barriers.0.clone();
    if let Some(raster) = raster {
        ground.far = FarArea::of(network.samples.space, stations, raster, map.inputs.is_skew())?;
    }
    if wanted.any() {
        let regions = &map.inputs.terrain.regions;
        let outlines =
            regions.outlines(area.grid, network.regions.len(), map.model.spec.by_region)?;
        for (name, polygons) in network.regions.iter().zip(outlines) {
            ground.regions.push(StoredOutline { name: name.clone(), polygons });
        }
    }
    Ok(ground)
}

fn quadrangles(map: FittedMap, ground: &StoredGround) -> Result<Vec<StoredQuadrangle>> {
    let mut own = Vec::new();
    for part in map.model.parts.iter().filter(|part| part.region.is_none()) {
        for each in &part.quadrangles {
            own.push((each.west, each.south, each.stations, map.inputs.scale.to_value(each.mean)));
        }
    }
    Ok(StoredQuadrangle::all_on(ground, &own)?)
}
