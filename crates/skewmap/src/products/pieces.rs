//! Cuts a map at the edges of regions and quadrangles, where its surface jumps.

use std::borrow::Cow;
use std::collections::BTreeMap;

use geo::{BooleanOps, BoundingRect, MultiPolygon};
use rayon::prelude::*;
use skewmap_surface::{Grid, QuadrangleMeans};

use crate::contours::Piece;
use crate::field::Field;
use crate::land::{AllOneRegion, Regions};
use crate::outcome::Outcome;
use crate::setup::Setup;
use crate::shapes::Area;

/// The clips of a field that may be coarser than the map's grid, and so reach past it.
pub(crate) fn clips(setup: &Setup, field: &Field) -> Vec<Area> {
    let extent =
        Area { polygons: setup.grid.extent().to_polygon().into(), crs: Some(setup.crs.clone()) };
    let boundary = setup.boundary.iter().map(|boundary| boundary.area.clone());
    boundary.chain((field.grid() != setup.grid).then_some(extent)).collect()
}

pub(crate) fn cut<'a>(setup: &Setup, outcome: &Outcome, field: &'a Field) -> Vec<Piece<'a>> {
    let whole = Piece { field: Cow::Borrowed(field), clips: clips(setup, field) };
    let by_region = outcome.recipe.by_region;
    let pieces = if by_region && !setup.land.regions.shapes().is_empty() {
        by_polygon(setup, outcome, &whole)
    } else {
        vec![whole]
    };

    let by_nearest = by_region && matches!(setup.land.regions, Regions::Nearest(..));
    let by_quadrangle = outcome.is_stepped() && !outcome.model.parts[0].quadrangles.is_empty();
    if !by_nearest && !by_quadrangle {
        return pieces;
    }
    let zone = |at| {
        let region = by_nearest.then(|| setup.land.regions.at(at));
        (region, by_quadrangle.then(|| QuadrangleMeans::corner((setup.land.to_lon_lat)(at))))
    };
    pieces.iter().flat_map(|piece| by_cell(piece, zone)).collect()
}

/// Each region's own surface, carried a little past its polygons and clipped to them.
fn by_polygon<'a>(setup: &Setup, outcome: &Outcome, whole: &Piece) -> Vec<Piece<'a>> {
    let (grid, shapes) = (whole.field.grid(), setup.land.regions.shapes());
    let piece = |region: usize| {
        let shape = &shapes[region];
        let span = shape.polygons.bounding_rect()?;
        let cells = |from: f64, to: f64, size: usize| {
            ((from / grid.cell - 2.0) as usize).min(size)
                ..((to / grid.cell + 3.0) as usize).min(size)
        };
        let cols = cells(span.min().x - grid.west, span.max().x - grid.west, grid.cols);
        let rows = cells(grid.north - span.max().y, grid.north - span.min().y, grid.rows);
        let (west, north) =
            (grid.west + cols.start as f64 * grid.cell, grid.north - rows.start as f64 * grid.cell);
        let part = Some(Grid { west, north, cell: grid.cell, cols: cols.len(), rows: rows.len() })
            .filter(|part| part.cols * part.rows > 0)?;
        let field = Field::of(&part, Some(&shape.polygons), &|tile| {
            outcome.model.surface.fill(tile, &AllOneRegion(&setup.land, region))
        });

        // Where regions overlap, the first counts.
        let earlier: MultiPolygon =
            shapes[..region].iter().flat_map(|shape| shape.polygons.clone()).collect();
        let own = Area {
            polygons: shape.polygons.difference(&geo::unary_union(&earlier)),
            crs: Some(setup.crs.clone()),
        };
        let overlaps = geo::Area::unsigned_area(&own.polygons)
            < (1.0 - 1e-6) * geo::Area::unsigned_area(&shape.polygons);
        let clip = if overlaps { own } else { shape.area.clone() };
        Some(Piece { field: Cow::Owned(field), clips: [&whole.clips[..], &[clip]].concat() })
    };
    outcome.model.parts.iter().filter_map(|part| piece(part.region?)).collect()
}

/// The cells of each zone, with the others as gaps.
fn by_cell<'a, Zone: Ord + Copy + Send>(
    piece: &Piece,
    zone: impl Fn(geo::Coord) -> Zone + Sync,
) -> Vec<Piece<'a>> {
    let field = &piece.field;
    let tile = field.grid().whole();
    let of_cell = |(cell, value): (usize, &f32)| {
        value
            .is_finite()
            .then(|| zone(tile.node((cell % field.cols) as f64, (cell / field.cols) as f64)))
    };
    let zones: Vec<Option<Zone>> = field.values.par_iter().enumerate().map(of_cell).collect();
    let mut spans = BTreeMap::new();
    for (cell, zone) in zones.iter().enumerate().filter_map(|(cell, zone)| Some((cell, (*zone)?))) {
        let (col, row) = (cell % field.cols, cell / field.cols);
        let (cols, rows) = spans.entry(zone).or_insert((col..col + 1, row..row + 1));
        (*cols, rows.end) = (cols.start.min(col)..cols.end.max(col + 1), row + 1);
    }
    let part = |(zone, (cols, rows))| Piece {
        field: Cow::Owned(field.part(cols, rows, |cell| zones[cell] == Some(zone))),
        clips: piece.clips.clone(),
    };
    spans.into_iter().map(part).collect()
}
