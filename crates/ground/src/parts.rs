//! Cuts a map at the edges of regions and quadrangles, where its surface jumps.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use geo::{Area, BooleanOps, BoundingRect, Coord, MultiPolygon};
use rayon::prelude::*;
use skewmap_gis::Crs;
use skewmap_isolines::{Raster, crop};
use skewmap_surface::Grid;

use crate::error::Result;
use crate::fill::{Fill, grid_of, raster_for_contours};
use crate::{Polygons, RegionShape};

/// A surface, ready to be traced.
#[derive(Debug, Clone)]
pub struct CutSurface<'a> {
    /// What clips every part: the boundary and the mask.
    pub clips: Vec<Polygons>,
    /// No line leaves its part.
    pub parts: Vec<Part<'a>>,
}

/// A part of a surface, within which it does not jump.
#[derive(Debug, Clone)]
pub struct Part<'a> {
    /// Its values.
    pub raster: Cow<'a, Raster>,
    /// Its region's polygons.
    pub clip: Option<Polygons>,
}

impl<'a> CutSurface<'a> {
    /// A raster in one part.
    pub fn whole(raster: Cow<'a, Raster>, clips: Vec<Polygons>) -> Self {
        Self { clips, parts: vec![Part { raster, clip: None }] }
    }

    /// Cuts each part further along the cells, wherever the `zone` of their centres changes.
    #[must_use]
    pub fn by_zone<Zone: Ord + Copy + Send>(self, zone: impl Fn(Coord) -> Zone + Sync) -> Self {
        let parts = self.parts.iter().flat_map(|part| part.by_zone(&|at, _| zone(at))).collect();
        Self { clips: self.clips, parts }
    }

    /// The same wherever the value changes, unless that would make thousands of parts.
    #[must_use]
    pub fn by_value(self) -> Self {
        const MOST_VALUES: usize = 2_000;
        let mut values = HashSet::new();
        let mut cells = self.parts.iter().flat_map(|part| part.raster.values());
        if cells.any(|value| values.insert(value.to_bits()) && values.len() > MOST_VALUES) {
            return self;
        }
        let parts =
            self.parts.iter().flat_map(|part| part.by_zone(&|_, value| value.to_bits())).collect();
        Self { clips: self.clips, parts }
    }

    /// With copies of the rasters that it borrows.
    pub fn into_owned(self) -> CutSurface<'static> {
        let owned =
            |part: Part| Part { raster: Cow::Owned(part.raster.into_owned()), clip: part.clip };
        CutSurface { clips: self.clips, parts: self.parts.into_iter().map(owned).collect() }
    }
}

impl Part<'_> {
    /// The surface of one of the `shapes`, which `fill` carries a little past its polygons, clipped
    /// to them. None if it lies off the grid.
    pub fn of_region(
        grid: Grid,
        crs: &Crs,
        shapes: &[RegionShape],
        region: usize,
        fill: &Fill,
    ) -> Result<Option<Part<'static>>> {
        let shape = &shapes[region];
        let Some(span) = shape.polygons.bounding_rect() else { return Ok(None) };
        let cells = |from: f64, to: f64, cell: f64, size: usize| {
            let first = (from / cell - 2.0) as usize;
            let end = (to / cell + 3.0) as usize;
            first.min(size)..end.min(size)
        };
        let cols = cells(span.min().x - grid.west, span.max().x - grid.west, grid.cell, grid.cols);
        let rows = cells(
            grid.north - span.max().y,
            grid.north - span.min().y,
            grid.cell_height,
            grid.rows,
        );
        if cols.is_empty() || rows.is_empty() {
            return Ok(None);
        }
        let window = Grid {
            west: grid.west + cols.start as f64 * grid.cell,
            north: grid.north - rows.start as f64 * grid.cell_height,
            cols: cols.len(),
            rows: rows.len(),
            ..grid
        };
        let raster = raster_for_contours(&window, Some(&shape.polygons), fill)?;

        // Where regions overlap, the first counts.
        let earlier: MultiPolygon =
            shapes[..region].iter().flat_map(|shape| shape.polygons.clone()).collect();
        let own = shape.polygons.difference(&geo::unary_union(&earlier));
        let clip = if own.unsigned_area() < (1.0 - 1e-6) * shape.polygons.unsigned_area() {
            Polygons { polygons: own, crs: Some(crs.clone()) }
        } else {
            shape.as_read.clone()
        };
        Ok(Some(Part { raster: Cow::Owned(raster), clip: Some(clip) }))
    }

    /// The cells of each zone, with the others as gaps.
    fn by_zone<Zone: Ord + Copy + Send>(
        &self,
        zone_at: &(impl Fn(Coord, f32) -> Zone + Sync),
    ) -> Vec<Part<'static>> {
        let raster = &self.raster;
        let tile = grid_of(raster).whole();
        let zone_of = |(cell, value): (usize, &f32)| {
            let centre = tile.node((cell % raster.cols()) as f64, (cell / raster.cols()) as f64);
            value.is_finite().then(|| zone_at(centre, *value))
        };
        let zones: Vec<Option<Zone>> =
            raster.values().par_iter().enumerate().map(zone_of).collect();
        let mut spans: BTreeMap<Zone, (Range<usize>, Range<usize>)> = BTreeMap::new();
        for (cell, zone) in zones.iter().enumerate() {
            let Some(zone) = *zone else { continue };
            let col = cell % raster.cols();
            let row = cell / raster.cols();
            let (cols, rows) = spans.entry(zone).or_insert((col..col + 1, row..row + 1));
            *cols = cols.start.min(col)..cols.end.max(col + 1);
            rows.end = row + 1;
        }
        let mut parts = Vec::new();
        for (zone, (cols, rows)) in spans {
            let own = crop(raster, cols, rows, |cell| zones[cell] == Some(zone));
            parts.push(Part { raster: Cow::Owned(own), clip: self.clip.clone() });
        }
        parts
    }
}
