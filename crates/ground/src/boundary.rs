//! The polygons that the outputs are clipped to, from a file or by name.

use std::collections::HashSet;
use std::path::Path;

use geo::{Coord, LineString, LinesIter, MultiPolygon};
use skewmap_basemap::{area_names, has_area, named_area};
use skewmap_gis::{Crs, Reprojection, unwrap_longitudes};
use skewmap_text::closest;

use crate::error::{Error, Result};
use crate::{Polygons, Selection};

/// What a map is clipped to.
#[derive(Debug, Clone)]
pub struct Boundary {
    /// As its file has it.
    pub as_read: Polygons,
    /// In the grid's coordinates.
    pub polygons: MultiPolygon,
    /// The edges that two of its polygons share, in the grid's coordinates.
    pub inner_borders: Vec<LineString>,
    /// What the base map calls it, if it comes from there.
    pub name: Option<String>,
}

/// Whether `--boundary` names a state or a country. A file of that name comes first.
pub fn is_area_name(text: &str) -> bool {
    !text.contains(['/', '\\']) && !may_hold_polygons(Path::new(text)) && has_area(text)
}

/// A file, or a folder of layers. A folder of gauges is often named after their state, and on
/// Windows `Michigan` finds `michigan` too.
pub fn may_hold_polygons(path: &Path) -> bool {
    let Ok(entries) = path.read_dir() else { return path.exists() };
    let is_layer = |file: &Path| {
        let ending = file.extension().unwrap_or_default();
        ["shp", "tab", "fgb", "gdbtable"].iter().any(|known| ending.eq_ignore_ascii_case(known))
    };
    entries.flatten().any(|entry| is_layer(&entry.path()))
}

impl Boundary {
    /// From a file, or else by the name of an area. `near` is a longitude and latitude in or by the map.
    pub fn read(selection: &Selection, crs: Option<&Crs>, near: Coord) -> Result<Self> {
        let path = selection.path;
        let name = path.to_string_lossy();
        let is_bare_word = path.components().count() == 1 && path.extension().is_none();
        if is_area_name(&name) || is_bare_word && !path.exists() {
            if selection.layer.is_some() || !selection.conditions.is_empty() {
                return Err(Error::in_file(
                    path,
                    "there is no such file to choose from; give a file, or leave out --boundary-where and --boundary-layer",
                ));
            }
            return Self::named(&name, crs, near);
        }
        let as_read = Polygons::read(selection, crs)?;
        let borders = shared_edges(&as_read.polygons);
        let boundary = Self::on_grid(as_read, borders, crs, near.x)?;
        if boundary.polygons.0.is_empty() {
            return Err(Error::in_file(path, "its polygons have no area; check the layer"));
        }
        Ok(boundary)
    }

    /// A state or a country of the base map, with the borders of any states within it.
    pub fn named(name: &str, crs: Option<&Crs>, near: Coord) -> Result<Self> {
        let Some(area) = named_area(name, near) else {
            let hint = closest(name, area_names())
                .map_or(String::new(), |near| format!(" Did you mean {near}?"));
            let problem = format!(
                "there is no such file, state or country; give a layer of polygons, or a name such as Michigan.{hint}"
            );
            return Err(Error::in_file(Path::new(name), problem));
        };
        if crs.is_none() {
            return Err(Error::usage(format!(
                "--boundary {name} needs a map with a coordinate system; give --input-crs"
            )));
        }
        let as_read = Polygons { polygons: area.polygons, crs: Some(Crs::wgs84()?) };
        let boundary = Self::on_grid(as_read, shared_edges(&area.parts), crs, near.x)?;
        Ok(Self { name: Some(area.title), ..boundary })
    }

    fn on_grid(
        as_read: Polygons,
        mut inner_borders: Vec<LineString>,
        crs: Option<&Crs>,
        near: f64,
    ) -> Result<Self> {
        let polygons = as_read.in_crs(crs, near)?;
        if let Some((from, to)) = as_read.crs.as_ref().zip(crs) {
            let way = Reprojection::new(from, to)?;
            for line in &mut inner_borders {
                way.apply(&mut line.0)?;
                if to.is_geographic() {
                    unwrap_longitudes(&mut line.0, near);
                }
            }
        }
        Ok(Self { as_read, polygons, inner_borders, name: None })
    }
}

/// Each once, joined into lines. The cut along the date line is no border.
fn shared_edges(polygons: &MultiPolygon) -> Vec<LineString> {
    let mut seen = HashSet::new();
    let mut lines: Vec<LineString> = Vec::new();
    if polygons.0.len() < 2 {
        return lines;
    }
    for edge in polygons.lines_iter().filter(|edge| edge.start != edge.end) {
        let mut ends = [edge.start, edge.end].map(|at| (at.x.to_bits(), at.y.to_bits()));
        ends.sort_unstable();
        if seen.insert(ends) {
            continue;
        }
        match lines.last_mut() {
            Some(line) if line.0.last() == Some(&edge.start) => line.0.push(edge.end),
            _ => lines.push(edge.into()),
        }
    }
    lines
}
