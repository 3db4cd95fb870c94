//! The polygons that the outputs are clipped to, from a file or by name.

use std::collections::HashSet;
use std::path::Path;

use geo::{Coord, LineString, LinesIter, MultiPolygon};
use skewmap_basemap::{area_names, has_area, named_area};
use skewmap_gis::{Crs, Reprojection};

use super::{Polygons, Selection};
use crate::error::{Error, Result};
use crate::log::Log;
use crate::settings::Settings;

pub(crate) struct Boundary {
    pub(crate) as_read: Polygons,
    /// In the grid's coordinates.
    pub(crate) polygons: MultiPolygon,
    /// The edges that two of its polygons share, in the grid's coordinates.
    pub(crate) inner_borders: Vec<LineString>,
    /// Whether it comes from the base map.
    pub(crate) is_named: bool,
}

/// Whether `--boundary` names a state or a country. A file of that name comes first.
pub(crate) fn is_area_name(text: &str) -> bool {
    !text.contains(['/', '\\']) && !may_hold_polygons(Path::new(text)) && has_area(text)
}

/// A file, or a folder of layers. A folder of gauges is often named after their state, and on
/// Windows `Michigan` finds `michigan` too.
pub(crate) fn may_hold_polygons(path: &Path) -> bool {
    let Ok(entries) = path.read_dir() else { return path.exists() };
    let is_layer = |file: &Path| {
        let ending = file.extension().unwrap_or_default();
        ["shp", "tab", "fgb", "gdbtable"].iter().any(|known| ending.eq_ignore_ascii_case(known))
    };
    entries.flatten().any(|entry| is_layer(&entry.path()))
}

impl Boundary {
    /// None if the settings name none. `near` is a longitude and latitude in or by the map.
    pub(crate) fn read(
        settings: &Settings,
        crs: Option<&Crs>,
        near: Coord,
        log: &Log,
    ) -> Result<Option<Self>> {
        let output = &settings.output;
        let Some(path) = &output.boundary else { return Ok(None) };
        let selection = Selection {
            option: "boundary",
            layer: output.boundary_layer.as_deref(),
            conditions: &output.boundary_where,
        };
        let name = path.to_string_lossy();
        let is_bare_word = path.components().count() == 1 && path.extension().is_none();
        let is_named = is_area_name(&name) || is_bare_word && !path.exists();
        let (as_read, parts) = if is_named {
            if selection.layer.is_some() || !selection.conditions.is_empty() {
                return Err(Error::in_file(
                    path,
                    "there is no such file to choose from; give a file, or leave out --boundary-where and --boundary-layer",
                ));
            }
            by_name(&name, crs, near, log)?
        } else {
            let mut as_read = Polygons::read(path, &selection)?;
            as_read.settle_crs(path, settings, crs, Some(log))?;
            (as_read, None)
        };
        let polygons = as_read.in_crs(crs, near.x)?;
        if polygons.0.is_empty() {
            return Err(Error::in_file(path, "its polygons have no area; check the layer"));
        }
        let mut inner_borders = shared_edges(parts.as_ref().unwrap_or(&as_read.polygons));
        if let Some((from, to)) = as_read.crs.as_ref().zip(crs) {
            let way = Reprojection::new(from, to)?;
            for line in &mut inner_borders {
                way.apply(&mut line.0)?;
                if to.is_geographic() {
                    skewmap_gis::unwrap_longitudes(&mut line.0, near.x);
                }
            }
        }
        Ok(Some(Self { as_read, polygons, inner_borders, is_named }))
    }
}

/// The area, and its states.
fn by_name(
    name: &str,
    crs: Option<&Crs>,
    near: Coord,
    log: &Log,
) -> Result<(Polygons, Option<MultiPolygon>)> {
    let Some(area) = named_area(name, near) else {
        let hint = skewmap_text::closest(name, area_names())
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
    log.note(format!(
        "the boundary is {}, from Natural Earth; its outline is coarse, and may be a few km off",
        area.title
    ));
    Ok((Polygons { polygons: area.polygons, crs: Some(Crs::wgs84()?) }, Some(area.parts)))
}

/// Each once, joined into lines. The cut along the date line is no border.
fn shared_edges(polygons: &MultiPolygon) -> Vec<LineString> {
    let (mut seen, mut lines) = (HashSet::new(), Vec::<LineString>::new());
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
