//! What a fitted map stores for its figure.

use geo::Coord;
use skewmap_figure::Wanted;
use skewmap_folder::{
    FigureData, PICTURE_SIDE, StoredGround, StoredOutline, StoredQuadrangle, StoredSurface,
};
use skewmap_geometry::longitude_near;
use skewmap_gis::{Crs, Reprojection};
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
    if let (Some(raster), Some(surface)) = (raster, &mut surface)
        && wanted.any()
    {
        surface.keep_for_pictures(parts::cut(map, &coarsen(raster, PICTURE_SIDE))?);
        surface.keep_for_pointer(raster);
        surface.quadrangles = quadrangles(map)?;
    }
    let inputs = map.inputs;
    Ok(FigureData {
        value_name: inputs.gauges.value_column.clone().unwrap_or("Regional skew".into()),
        ground: if inputs.network.has_places { Some(ground(map, raster, wanted)?) } else { None },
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

fn quadrangles(map: FittedMap) -> Result<Vec<StoredQuadrangle>> {
    let area = &map.inputs.area;
    let quadrangles = &map.model.parts[0].quadrangles;
    let mut stored = Vec::new();
    if quadrangles.is_empty() || map.model.spec.by_region || area.crs.is_plain() {
        return Ok(stored);
    }
    let way = Reprojection::new(&Crs::wgs84()?, &area.crs)?;
    for quadrangle in quadrangles {
        let middle =
            Coord { x: f64::from(quadrangle.west) + 0.5, y: f64::from(quadrangle.south) + 0.5 };
        let Some(mut at) = way.point(middle) else { continue };
        if area.crs.is_geographic() {
            at.x = longitude_near(at.x, area.grid.extent().center().x);
        }
        let mean = map.inputs.untransformed(quadrangle.mean);
        stored.push(StoredQuadrangle { at, mean, stations: quadrangle.stations });
    }
    Ok(stored)
}
