//! A raster's lines and bands, in the grid's coordinates or in longitude and latitude.

use geo::{BooleanOps, BoundingRect, Coord, MapCoordsInPlace, MultiPolygon, Rect};
use rayon::prelude::*;
use skewmap_gis::{Crs, Reprojection, unwrap_longitudes};
use skewmap_isolines::{Band, Classes, Domain, Isoline, Raster, Rings};

use crate::error::{Error, Result};
use crate::polygons::Polygons;

/// A part of a map that no line may leave, with the polygons that clip it.
pub(crate) struct ContourPart<'a> {
    pub(crate) raster: std::borrow::Cow<'a, Raster>,
    pub(crate) clips: Vec<Polygons>,
}

#[derive(Default)]
pub(crate) struct Traced {
    pub(crate) lines: Vec<Isoline>,
    pub(crate) bands: Vec<Band>,
}

/// What to trace, and where to put it.
#[derive(Clone, Copy)]
pub(crate) struct Tracing<'a> {
    pub(crate) classes: &'a Classes,
    pub(crate) crs: Option<&'a Crs>,
    /// As RFC 7946 has it: on WGS 84, and cut at the date line.
    pub(crate) in_lon_lat: bool,
    pub(crate) lines: bool,
    pub(crate) bands: bool,
}

impl Tracing<'_> {
    pub(crate) fn run(self, parts: &[ContourPart]) -> Result<Traced> {
        let mut all = Traced::default();
        for contours in parts.par_iter().map(|part| self.part(part)).collect::<Result<Vec<_>>>()? {
            all.lines.extend(contours.lines);
            all.bands.extend(contours.bands);
        }
        all.lines.sort_by(|a, b| a.level.total_cmp(&b.level));
        all.bands.sort_by(|a, b| a.lower.total_cmp(&b.lower));
        Ok(all)
    }

    /// The rings are moved before they are clipped, so that bands end on the boundary's own vertices.
    fn part(self, part: &ContourPart) -> Result<Traced> {
        let mut rings = Rings::trace(&part.raster, self.classes)?;
        let centre = part.raster.extent().center();
        let (mut target, mut near) = (self.crs.cloned(), centre.x);
        if self.in_lon_lat
            && let Some(crs) = self.crs
        {
            let wgs84 = Crs::wgs84()?;
            let way = Reprojection::new(crs, &wgs84)?;
            if !way.is_identity() {
                near = way.point(centre).map_or(0.0, |at| at.x);
                rings.transform(|ring| into_lon_lat(ring, &way, crs.is_geographic(), near))?;
            }
            target = Some(wgs84);
        }
        let mut area = rings.outline();
        for clip in &part.clips {
            area = area.intersection(&clip.in_crs(target.as_ref(), near)?);
        }

        let mut contours = Traced::default();
        for (area, shift) in
            if self.in_lon_lat && self.crs.is_some() { by_turn(area) } else { vec![(area, None)] }
        {
            let domain = Domain::new(area);
            let (mut lines, mut bands) = rayon::join(
                || if self.lines { rings.lines(&domain) } else { Vec::new() },
                || if self.bands { rings.bands(&domain) } else { Vec::new() },
            );
            if let Some(shift) = shift {
                let back = |at: Coord| Coord {
                    x: (at.x - shift).clamp(-180.0, 180.0),
                    y: at.y.clamp(-90.0, 90.0),
                };
                for isoline in &mut lines {
                    isoline.line.map_coords_in_place(back);
                }
                for band in &mut bands {
                    band.polygons.map_coords_in_place(back);
                }
            }
            contours.lines.extend(lines);
            contours.bands.extend(bands);
        }
        Ok(contours)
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
            *at = Coord {
                x: at.x + 360.0 * ((before.x - at.x) / 360.0).round(),
                y: at.y + before.y - before.y.clamp(-90.0, 90.0),
            };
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

/// Polygons in unwrapped degrees, as RFC 7946 has them.
pub(super) fn cut_at_date_line(area: MultiPolygon) -> MultiPolygon {
    let mut all = Vec::new();
    for (mut part, shift) in by_turn(area) {
        part.map_coords_in_place(|at| Coord { x: at.x - shift.unwrap_or(0.0), y: at.y });
        all.extend(part);
    }
    MultiPolygon(all)
}

/// The area cut at the date line, each part with the whole turns that it is off by.
fn by_turn(area: MultiPolygon) -> Vec<(MultiPolygon, Option<f64>)> {
    let Some(span) = area.bounding_rect() else { return Vec::new() };
    let turn = |lon: f64| (lon / 360.0).round().clamp(-3.0, 3.0) as i32;
    let (first, last) = (turn(span.min().x + 1e-6), turn(span.max().x - 1e-6));
    let part = |turn: i32| {
        let shift = 360.0 * f64::from(turn);
        // No larger than it must be, since the overlay's precision falls with its extent.
        let low = ((shift - 180.0).max(span.min().x - 1.0), (span.min().y - 1.0).max(-90.0));
        let high = ((shift + 180.0).min(span.max().x + 1.0), (span.max().y + 1.0).min(90.0));
        let is_whole = first == last && span.min().y >= -90.0 && span.max().y <= 90.0;
        (
            if is_whole {
                area.clone()
            } else {
                area.intersection(&Rect::new(low, high).to_polygon())
            },
            Some(shift),
        )
    };
    (first..=last.max(first)).map(part).collect()
}
