//! Cuts a map at the edges of regions and quadrangles, where its surface jumps.

use std::borrow::Cow;
use std::collections::BTreeMap;

use geo::{Area, BooleanOps, BoundingRect, MultiPolygon};
use rayon::prelude::*;
use skewmap_isolines::{Raster, crop};
use skewmap_surface::{Grid, QuadrangleMeans, Tile};

use super::contours::ContourPart;
use super::fill::{grid_of, raster_for_contours};
use crate::error::Result;
use crate::mapping::{AllOneRegion, FittedMap, MapInputs, Regions};
use crate::polygons::Polygons;

/// A raster in one part, clipped to the boundary. One coarser than the map's grid may reach past it.
pub(super) fn whole<'a>(inputs: &MapInputs, raster: &'a Raster) -> ContourPart<'a> {
    let mut clips: Vec<Polygons> =
        inputs.boundary.iter().map(|boundary| boundary.as_read.clone()).collect();
    if let Some(mask) = &inputs.mask {
        clips.push(Polygons { polygons: mask.polygons.clone(), crs: Some(inputs.crs.clone()) });
    }
    if grid_of(raster) != inputs.grid {
        clips.push(Polygons {
            polygons: inputs.grid.extent().to_polygon().into(),
            crs: Some(inputs.crs.clone()),
        });
    }
    ContourPart { raster: Cow::Borrowed(raster), clips }
}

pub(super) fn cut<'a>(map: FittedMap, raster: &'a Raster) -> Result<Vec<ContourPart<'a>>> {
    let (terrain, model) = (&map.inputs.terrain, map.model);
    let mut parts = vec![whole(map.inputs, raster)];
    if model.spec.by_region && !terrain.regions.shapes().is_empty() {
        let whole = parts.remove(0);
        for region in model.parts.iter().filter_map(|part| part.region) {
            parts.extend(of_region(map, &whole, region)?);
        }
    }

    let by_nearest = model.spec.by_region && matches!(terrain.regions, Regions::Nearest(..));
    let by_quadrangle = model.is_stepped() && !model.parts[0].quadrangles.is_empty();
    if !by_nearest && !by_quadrangle {
        return Ok(parts);
    }
    let zone = |at| {
        let region = by_nearest.then(|| terrain.regions.at(at));
        (region, by_quadrangle.then(|| QuadrangleMeans::corner((terrain.to_lon_lat)(at))))
    };
    Ok(parts.iter().flat_map(|part| by_cell(part, zone)).collect())
}

/// A region's own surface, carried a little past its polygons and clipped to them. None off the grid.
fn of_region<'a>(
    map: FittedMap,
    whole: &ContourPart,
    region: usize,
) -> Result<Option<ContourPart<'a>>> {
    let (grid, terrain) = (grid_of(&whole.raster), &map.inputs.terrain);
    let (shapes, surface) = (terrain.regions.shapes(), &map.model.surface);
    let shape = &shapes[region];
    let Some(span) = shape.polygons.bounding_rect() else { return Ok(None) };
    let cells = |from: f64, to: f64, size: usize| {
        ((from / grid.cell - 2.0) as usize).min(size)..((to / grid.cell + 3.0) as usize).min(size)
    };
    let cols = cells(span.min().x - grid.west, span.max().x - grid.west, grid.cols);
    let rows = cells(grid.north - span.max().y, grid.north - span.min().y, grid.rows);
    if cols.is_empty() || rows.is_empty() {
        return Ok(None);
    }
    let (west, north) =
        (grid.west + cols.start as f64 * grid.cell, grid.north - rows.start as f64 * grid.cell);
    let window = Grid { west, north, cell: grid.cell, cols: cols.len(), rows: rows.len() };
    let fill = |tile: &Tile| {
        map.inputs.untransformed_cells(surface.fill(tile, &AllOneRegion(terrain, region)))
    };
    let raster = raster_for_contours(&window, Some(&shape.polygons), &fill)?;

    // Where regions overlap, the first counts.
    let earlier: MultiPolygon =
        shapes[..region].iter().flat_map(|shape| shape.polygons.clone()).collect();
    let own = shape.polygons.difference(&geo::unary_union(&earlier));
    let mut clips = whole.clips.clone();
    if own.unsigned_area() < (1.0 - 1e-6) * shape.polygons.unsigned_area() {
        clips.push(Polygons { polygons: own, crs: Some(map.inputs.crs.clone()) });
    } else {
        clips.push(shape.as_read.clone());
    }
    Ok(Some(ContourPart { raster: Cow::Owned(raster), clips }))
}

/// The cells of each zone, with the others as gaps.
fn by_cell<'a, Zone: Ord + Copy + Send>(
    part: &ContourPart,
    zone: impl Fn(geo::Coord) -> Zone + Sync,
) -> Vec<ContourPart<'a>> {
    let raster = &part.raster;
    let tile = grid_of(raster).whole();
    let of_cell = |(cell, value): (usize, &f32)| {
        value
            .is_finite()
            .then(|| zone(tile.node((cell % raster.cols()) as f64, (cell / raster.cols()) as f64)))
    };
    let zones: Vec<Option<Zone>> = raster.values().par_iter().enumerate().map(of_cell).collect();
    let mut spans = BTreeMap::new();
    for (cell, zone) in zones.iter().enumerate().filter_map(|(cell, zone)| Some((cell, (*zone)?))) {
        let (col, row) = (cell % raster.cols(), cell / raster.cols());
        let (cols, rows) = spans.entry(zone).or_insert((col..col + 1, row..row + 1));
        (*cols, rows.end) = (cols.start.min(col)..cols.end.max(col + 1), row + 1);
    }
    let of_zone = |(zone, (cols, rows))| ContourPart {
        raster: Cow::Owned(crop(raster, cols, rows, |cell| zones[cell] == Some(zone))),
        clips: part.clips.clone(),
    };
    spans.into_iter().map(of_zone).collect()
}
