//! Polygons with their coordinate system.

use geo::{BooleanOps, BoundingRect, MultiPolygon, Orient, Polygon, orient::Direction};
use skewmap_gis::{Crs, Reprojection, reproject_polygons};

use crate::error::{Error, Result};
use crate::{Selection, as_polygons};

/// Polygons in a coordinate system of their own.
#[derive(Debug, Clone)]
pub struct Polygons {
    /// As they were read.
    pub polygons: MultiPolygon,
    /// None if it is the grid's, whatever that is.
    pub crs: Option<Crs>,
}

impl Polygons {
    /// All polygons of a file together.
    pub(crate) fn read(selection: &Selection, grid: Option<&Crs>) -> Result<Self> {
        let layer = selection.read(grid)?;
        let polygons = layer
            .features
            .iter()
            .filter_map(|(shape, _)| as_polygons(shape.as_ref()?))
            .flatten()
            .collect();
        Ok(Self { polygons, crs: layer.crs })
    }

    /// The polygons of a file by their value in `field`, in the order of their first features.
    pub(crate) fn read_named(
        selection: &Selection,
        field: Option<&str>,
        grid: &Crs,
    ) -> Result<Vec<(String, Self)>> {
        let layer = selection.read(Some(grid))?;
        let find = |name: &str| {
            layer.fields.iter().position(|(field, _)| field.eq_ignore_ascii_case(name))
        };
        let unknown = |field: &str| {
            let names: Vec<&str> = layer.fields.iter().map(|(name, _)| name.as_str()).collect();
            Error::in_file(
                selection.path,
                format!(
                    "there is no field {field:?}; give --regions-column one of {}",
                    names.join(", ")
                ),
            )
        };
        let column = match field {
            Some(field) => find(field).ok_or_else(|| unknown(field))?,
            None => find("region").or(find("name")).unwrap_or(0),
        };
        let mut areas: Vec<(String, Self)> = Vec::new();
        for (number, (shape, values)) in (1..).zip(&layer.features) {
            let Some(polygons) = shape.as_ref().and_then(as_polygons) else { continue };
            let name = values
                .get(column)
                .filter(|name| !name.is_empty())
                .cloned()
                .unwrap_or_else(|| format!("feature {number}"));
            match areas.iter_mut().find(|(known, _)| *known == name) {
                Some((_, area)) => area.polygons.0.extend(polygons),
                None => areas.push((name, Self { polygons, crs: layer.crs.clone() })),
            }
        }
        Ok(areas)
    }

    /// As valid polygons in `crs`. Degrees are unwrapped about the longitude `near`.
    pub fn in_crs(&self, crs: Option<&Crs>, near: f64) -> Result<MultiPolygon> {
        self.moved(self.crs.as_ref(), crs, near)
    }

    /// As [`Self::in_crs`], where `crs` may not be the grid's, and so the polygons' `own` is given.
    pub(crate) fn moved(
        &self,
        own: Option<&Crs>,
        crs: Option<&Crs>,
        near: f64,
    ) -> Result<MultiPolygon> {
        let moved = match crs {
            Some(crs) => reproject_polygons(
                &self.polygons,
                &Reprojection::new(own.unwrap_or(crs), crs)?,
                crs.is_geographic().then_some(near),
            )?,
            None => self.polygons.clone(),
        };
        Ok(dissolve(moved))
    }
}

/// Merges polygons that touch or overlap, and mends those that cross themselves.
fn dissolve(polygons: MultiPolygon) -> MultiPolygon {
    let span = polygons.bounding_rect();
    let mend = |polygon: &Polygon| polygon.union(&MultiPolygon::empty());
    let mut merged = match &polygons.0[..] {
        [only] => mend(only),
        _ => geo::unary_union(&polygons.orient(Direction::Default)),
    };
    // The overlay snaps to a fine grid, which must not push the edge past a round extent.
    if let Some(span) = span {
        let snap = |value: f64, low: f64, high: f64| {
            [low, high]
                .into_iter()
                .find(|edge| (value - edge).abs() < 1e-8 * (span.width() + span.height()))
                .unwrap_or(value)
        };
        geo::MapCoordsInPlace::map_coords_in_place(&mut merged, |at| {
            (snap(at.x, span.min().x, span.max().x), snap(at.y, span.min().y, span.max().y)).into()
        });
    }
    merged
}
