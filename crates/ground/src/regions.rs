//! The region that each place of a map lies in.

use geo::{BoundingRect, Coord, Intersects, MultiPolygon, Rect};
use skewmap_gis::Crs;
use skewmap_isolines::{Domain, Raster};
use skewmap_surface::{Grid, Neighbourhood, Space, StationIndex, rasterise};

use crate::error::Result;
use crate::far::at_or_above;
use crate::{Polygons, Selection};

/// Regions without polygons are traced on a grid this coarse.
const SIDE: usize = 1_000;
const MOST_TRACED: usize = 60;

/// One region's polygons.
pub struct RegionShape {
    /// As its file has them.
    pub as_read: Polygons,
    /// In the grid's coordinates.
    pub polygons: MultiPolygon,
    span: Option<Rect>,
    domain: Domain,
}

/// How a place finds its region, which is known by its number.
pub enum Regions {
    /// It has none.
    None,
    /// By polygons. Where they overlap, the first counts.
    Polygons(Vec<RegionShape>),
    /// By the nearest of these stations, which are in these regions.
    Nearest(Box<StationIndex>, Vec<usize>),
}

impl Regions {
    /// The names and polygons of a file, for a grid in `crs` about the longitude `near`. `field`
    /// names them.
    pub fn read(
        selection: &Selection,
        field: Option<&str>,
        crs: &Crs,
        near: f64,
    ) -> Result<(Vec<String>, Self)> {
        let mut names = Vec::new();
        let mut shapes = Vec::new();
        for (name, as_read) in Polygons::read_named(selection, field, crs)? {
            let polygons = as_read.in_crs(Some(crs), near)?;
            names.push(name);
            shapes.push(RegionShape {
                as_read,
                span: polygons.bounding_rect(),
                domain: Domain::new(polygons.clone()),
                polygons,
            });
        }
        Ok((names, Self::Polygons(shapes)))
    }

    /// By the nearest of the stations that have a region.
    pub fn nearest(space: Space, stations: impl Iterator<Item = (Coord, Option<usize>)>) -> Self {
        let (points, regions): (Vec<Coord>, Vec<usize>) =
            stations.filter_map(|(at, region)| Some((at, region?))).unzip();
        if points.is_empty() {
            return Self::None;
        }
        Self::Nearest(Box::new(StationIndex::new(space, &points)), regions)
    }

    /// The region of a place in the grid's coordinates.
    pub fn at(&self, at: Coord) -> Option<usize> {
        match self {
            Self::None => None,
            Self::Polygons(shapes) => shapes.iter().position(|shape| {
                shape.span.is_some_and(|span| span.intersects(&at)) && shape.domain.contains(at)
            }),
            Self::Nearest(index, regions) => {
                let nearest = index.search(at, Neighbourhood { count: Some(1), radius_km: None });
                nearest.first().map(|&station| regions[station])
            }
        }
    }

    /// Empty unless polygons give them.
    pub fn shapes(&self) -> &[RegionShape] {
        if let Self::Polygons(shapes) = self { shapes } else { &[] }
    }

    /// The outlines of its `count` regions on a grid. Those of stations count only if they
    /// `shape_the_map`.
    pub fn outlines(
        &self,
        grid: Grid,
        count: usize,
        shape_the_map: bool,
    ) -> Result<Vec<MultiPolygon>> {
        match self {
            Self::Polygons(shapes) => {
                Ok(shapes.iter().map(|shape| shape.polygons.clone()).collect())
            }
            Self::Nearest(..) if shape_the_map && count <= MOST_TRACED => self.traced(grid, count),
            _ => Ok(Vec::new()),
        }
    }

    fn traced(&self, own: Grid, count: usize) -> Result<Vec<MultiPolygon>> {
        let grid = own.coarser(own.cols.max(own.rows).div_ceil(SIDE));
        let zones = rasterise(&grid.whole(), |tile| {
            tile.centres().map(|at| self.at(at).map_or(-1.0, |region| region as f32)).collect()
        });
        let mut outlines = Vec::new();
        for region in 0..count {
            let inside = zones.iter().map(|&zone| f32::from(zone == region as f32)).collect();
            outlines.push(at_or_above(&Raster::new(inside, grid.cols, grid.geotransform())?, 0.5)?);
        }
        Ok(outlines)
    }
}
