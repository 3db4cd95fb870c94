//! A surface's lines and bands, in the grid's coordinates or in longitude and latitude.

use geo::{BooleanOps, Coord, MapCoordsInPlace, MultiPolygon, Scale};
use rayon::prelude::*;
use skewmap_geometry::longitude_near;
use skewmap_gis::{Crs, Reprojection, unwrap_longitudes};
use skewmap_isolines::{Band, Classes, Domain, Finish, Isoline, Rings};

use crate::date_line::by_turn;
use crate::error::{Error, Result};
use crate::{CutSurface, Part, Polygons};

/// So many repay preparing their change of system.
const MANY_VERTICES: usize = 20_000;

/// Lines and bands, by rising level.
#[derive(Debug, Clone, Default)]
pub struct Traced {
    /// The lines.
    pub lines: Vec<Isoline>,
    /// The bands.
    pub bands: Vec<Band>,
}

/// What to trace, and where to put it.
#[derive(Clone, Copy)]
pub struct Tracing<'a> {
    /// The edges of the bands.
    pub classes: &'a Classes,
    /// The map's system; None for plain x and y.
    pub crs: Option<&'a Crs>,
    /// That of the surface's cells, if it is another.
    pub cells_crs: Option<&'a Crs>,
    /// In the cells' coordinates.
    pub finish: Finish<'a>,
    /// A last clip, after the surface's own.
    pub within: Option<&'a Polygons>,
    /// As RFC 7946 has it: on WGS 84, and cut at the date line.
    pub in_lon_lat: bool,
    /// Whether lines are wanted.
    pub lines: bool,
    /// Whether bands are.
    pub bands: bool,
}

impl CutSurface<'_> {
    /// Refuses, in a moment, what would take too much memory to trace.
    pub fn check_size(&self, classes: &Classes) -> Result<()> {
        for part in &self.parts {
            Rings::check_size(&part.raster, classes)?;
        }
        Ok(())
    }
}

impl Tracing<'_> {
    /// Traces every part.
    pub fn run(self, surface: &CutSurface) -> Result<Traced> {
        let of_parts = surface.parts.par_iter().map(|part| self.part(part, &surface.clips));
        let mut all = Traced::default();
        for traced in of_parts.collect::<Result<Vec<_>>>()? {
            all.lines.extend(traced.lines);
            all.bands.extend(traced.bands);
        }
        all.lines.sort_by(|a, b| a.level.total_cmp(&b.level));
        all.bands.sort_by(|a, b| a.lower.total_cmp(&b.lower));
        Ok(all)
    }

    /// The rings are moved before they are clipped, so that bands end on the boundary's own vertices.
    fn part(self, part: &Part, clips: &[Polygons]) -> Result<Traced> {
        let mut rings = Rings::trace(&part.raster, self.classes, self.finish)?;
        let centre = part.raster.extent().center();
        let Some(crs) = self.crs.filter(|_| self.in_lon_lat || self.cells_crs.is_some()) else {
            let area = self.clipped(rings.outline(), part, clips, self.crs, centre.x)?;
            return Ok(self.cut_to(&rings, area));
        };
        let from = self.cells_crs.unwrap_or(crs);
        let to = if self.in_lon_lat { Crs::wgs84()? } else { crs.clone() };
        let mut way = Reprojection::new(from, &to)?;
        if rings.vertex_count() > MANY_VERTICES {
            // The rings run a little past the cells.
            way = way.prepared_for(part.raster.extent().scale(1.05));
        }
        let near = way.point(centre).map_or(0.0, |at| at.x);
        if !to.is_geographic() {
            rings.transform(|ring| way.apply(ring))?;
        } else if !way.is_identity() {
            rings.transform(|ring| into_lon_lat(ring, &way, from.is_geographic(), near))?;
        }
        let area = self.clipped(rings.outline(), part, clips, Some(&to), near)?;
        if !self.in_lon_lat {
            return Ok(self.cut_to(&rings, area));
        }
        let mut all = Traced::default();
        for (area, shift) in by_turn(area) {
            let mut traced = self.cut_to(&rings, area);
            let back = |at: Coord| Coord {
                x: (at.x - shift).clamp(-180.0, 180.0),
                y: at.y.clamp(-90.0, 90.0),
            };
            for isoline in &mut traced.lines {
                isoline.line.map_coords_in_place(back);
            }
            for band in &mut traced.bands {
                band.polygons.map_coords_in_place(back);
            }
            all.lines.extend(traced.lines);
            all.bands.extend(traced.bands);
        }
        Ok(all)
    }

    fn clipped(
        self,
        mut area: MultiPolygon,
        part: &Part,
        clips: &[Polygons],
        crs: Option<&Crs>,
        near: f64,
    ) -> Result<MultiPolygon> {
        for clip in clips.iter().chain(&part.clip).chain(self.within) {
            let own = clip.crs.as_ref().or(self.crs);
            area = area.intersection(&clip.moved(own, crs, near)?);
        }
        Ok(area)
    }

    fn cut_to(self, rings: &Rings, area: MultiPolygon) -> Traced {
        let domain = Domain::new(area);
        let (lines, bands) = rayon::join(
            || if self.lines { rings.lines(&domain) } else { Vec::new() },
            || if self.bands { rings.bands(&domain) } else { Vec::new() },
        );
        Traced { lines, bands }
    }
}

fn into_lon_lat(
    ring: &mut [Coord],
    way: &Reprojection,
    from_degrees: bool,
    near: f64,
) -> Result<()> {
    if from_degrees {
        // The rings run a little past the data, and so past a pole that the data reach.
        let before: Vec<Coord> = ring.to_vec();
        for at in ring.iter_mut() {
            at.y = at.y.clamp(-90.0, 90.0);
        }
        way.apply(ring)?;
        for (at, before) in ring.iter_mut().zip(before) {
            at.x = longitude_near(at.x, before.x);
            at.y = at.y + before.y - before.y.clamp(-90.0, 90.0);
        }
        return Ok(());
    }
    way.apply(ring)?;
    unwrap_longitudes(ring, near);
    if ring.first().zip(ring.last()).is_some_and(|(first, last)| (first.x - last.x).abs() > 180.0) {
        return Err(Error::analysis(
            "the grid holds a pole, which GeoJSON's longitudes cannot go round; give --format gpkg",
        ));
    }
    Ok(())
}
