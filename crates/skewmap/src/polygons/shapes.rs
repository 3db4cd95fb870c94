//! Polygons with their coordinate system.

use std::path::Path;

use geo::{BooleanOps, BoundingRect, CoordsIter, MultiPolygon, Orient, Polygon, orient::Direction};
use skewmap_gis::{Crs, Reprojection, reproject_polygons};

use super::geometry::as_polygons;
use super::selection::Selection;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::settings::Settings;

pub(crate) fn crs_option(flag: &str, text: Option<&str>) -> Result<Option<Crs>> {
    text.map(Crs::parse)
        .transpose()
        .map_err(|error| Error::usage(format!("{flag}: {error}")).caused_by(error))
}

/// Polygons in a coordinate system of their own; None if that is the grid's, whatever it is.
#[derive(Debug, Clone)]
pub(crate) struct Polygons {
    pub(crate) polygons: MultiPolygon,
    pub(crate) crs: Option<Crs>,
}

impl Polygons {
    /// All polygons of a file together.
    pub(super) fn read(path: &Path, selection: &Selection) -> Result<Self> {
        let layer = selection.read(path)?;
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
        path: &Path,
        selection: &Selection,
        field: Option<&str>,
    ) -> Result<Vec<(String, Self)>> {
        let layer = selection.read(path)?;
        let find = |name: &str| {
            layer.fields.iter().position(|(field, _)| field.eq_ignore_ascii_case(name))
        };
        let unknown = |field: &str| {
            let names: Vec<&str> = layer.fields.iter().map(|(name, _)| name.as_str()).collect();
            Error::in_file(
                path,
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

    /// A file that names no system is in `--input-crs`, or else in the `grid`'s if its numbers allow that.
    pub(crate) fn settle_crs(
        &mut self,
        path: &Path,
        settings: &Settings,
        grid: Option<&Crs>,
        log: Option<&Log>,
    ) -> Result<()> {
        if self.crs.is_none() {
            self.crs = crs_option("--input-crs", settings.input.reading.crs.as_deref())?;
        }
        let (None, Some(grid)) = (&self.crs, grid.filter(|grid| !grid.is_plain())) else {
            return Ok(());
        };
        let may_be_degrees =
            self.polygons.coords_iter().all(|at| at.x.abs() <= 360.0 && at.y.abs() <= 90.0);
        if may_be_degrees != grid.is_geographic() {
            return Err(Error::in_file(
                path,
                "it has no coordinate system, and is not in the grid's; give --input-crs, as in EPSG:5070, or put its .prj file beside it",
            ));
        }
        if let Some(log) = log {
            log.warn(format!(
                "{} has no coordinate system, and is taken to be in the grid's",
                path.display()
            ));
        }
        self.crs = Some(grid.clone());
        Ok(())
    }

    /// As valid polygons in `crs`. Degrees are unwrapped about the longitude `near`.
    pub(crate) fn in_crs(&self, crs: Option<&Crs>, near: f64) -> Result<MultiPolygon> {
        let moved = match crs {
            Some(crs) => reproject_polygons(
                &self.polygons,
                &Reprojection::new(self.crs.as_ref().unwrap_or(crs), crs)?,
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
