//! The regions as they are drawn: outlined, named, and with their means.

use geo::{BooleanOps, MultiPolygon};
use skewmap_gis::{ColumnKind, Crs, Features};
use skewmap_isolines::{Levels, Raster};
use skewmap_surface::Grid;
use skewmap_text::{number, short};

use super::contours::cut_at_date_line;
use crate::error::Result;
use crate::mapping::{FittedMap, Regions};
use crate::polygons::Polygons;

/// Regions without polygons are traced on a grid this coarse.
const SIDE: usize = 500;
const MOST_TRACED: usize = 60;

/// A region, or the whole of a map that has one value.
pub(super) struct DrawnRegion {
    pub(super) name: Option<String>,
    /// Its value, if the map is flat there.
    pub(super) mean: Option<f64>,
    /// In the grid's coordinates.
    pub(super) polygons: MultiPolygon,
}

impl DrawnRegion {
    /// Those that lie within `area`. Regions of a column are drawn only if they shape the map.
    pub(super) fn all_of(map: FittedMap, area: &MultiPolygon) -> Result<Vec<Self>> {
        let FittedMap { inputs, model, .. } = map;
        let mean_of = |region| {
            let part = model.parts.iter().find(|part| part.region == region);
            part.and_then(|part| part.mean).map(|mean| inputs.untransformed(mean))
        };
        let shapes = match &inputs.terrain.regions {
            Regions::Polygons(shapes) => {
                shapes.iter().map(|shape| shape.polygons.clone()).collect()
            }
            Regions::Nearest(..) if model.spec.by_region => traced(map)?,
            _ => Vec::new(),
        };
        let mut drawn = Vec::new();
        for (region, (name, polygons)) in inputs.network.regions.iter().zip(shapes).enumerate() {
            let mean = mean_of(model.spec.by_region.then_some(region));
            drawn.push(Self {
                name: Some(name.clone()),
                mean,
                polygons: polygons.intersection(area),
            });
        }
        drawn.retain(|region| !region.polygons.0.is_empty());
        if drawn.is_empty()
            && let Some(mean) = mean_of(None)
        {
            drawn.push(Self { name: None, mean: Some(mean), polygons: area.clone() });
        }
        Ok(drawn)
    }

    /// What is printed on it.
    pub(super) fn label(&self) -> String {
        let name = self.name.as_ref().map(|name| {
            if name.chars().count() <= 2 { format!("Region {name}") } else { name.clone() }
        });
        let mean = self.mean.map(|mean| short(mean).replace('-', "−"));
        name.into_iter().chain(mean).collect::<Vec<_>>().join("\n")
    }
}

/// The ground that is nearest to each region's stations.
fn traced(map: FittedMap) -> Result<Vec<MultiPolygon>> {
    let (own, count) = (map.inputs.grid, map.inputs.network.regions.len());
    if count > MOST_TRACED {
        return Ok(Vec::new());
    }
    let step = own.cols.max(own.rows).div_ceil(2 * SIDE);
    let grid = Grid {
        cell: own.cell * step as f64,
        cols: own.cols.div_ceil(step),
        rows: own.rows.div_ceil(step),
        ..own
    };
    let zones = skewmap_surface::rasterise(&grid.whole(), |tile| {
        tile.centres()
            .map(|at| map.inputs.terrain.regions.at(at).map_or(-1.0, |region| region as f32))
            .collect()
    });
    let mut shapes = Vec::new();
    for region in 0..count {
        let inside = zones.iter().map(|&zone| f32::from(zone == region as f32)).collect();
        let bands = Raster::new(inside, grid.cols, grid.geotransform())?
            .bands(&Levels::Listed(vec![0.5]))?;
        shapes.push(
            bands
                .into_iter()
                .filter(|band| band.lower >= 0.5)
                .flat_map(|band| band.polygons)
                .collect(),
        );
    }
    Ok(shapes)
}

/// `near` is a longitude of the map, if the layer is to be in degrees.
pub(super) fn layer(
    regions: &[DrawnRegion],
    crs: &Crs,
    near: Option<f64>,
) -> Result<Features<'static>> {
    let mut rows = Vec::new();
    for region in regions {
        let mut polygons = region.polygons.clone();
        if let Some(near) = near {
            let own = Polygons { polygons, crs: Some(crs.clone()) };
            polygons = cut_at_date_line(own.in_crs(Some(&Crs::wgs84()?), near)?);
        }
        rows.push((
            Some(polygons.into()),
            vec![region.name.as_deref().into(), number(region.mean), region.label().into()],
        ));
    }
    let fields =
        [("region", ColumnKind::Text), ("mean", ColumnKind::Real), ("label", ColumnKind::Text)];
    let fields = fields.map(|(name, kind)| (name.to_owned(), kind)).to_vec();
    Ok(Features { name: "map_regions", fields, rows: Box::new(rows.into_iter()) })
}
