//! The lines that `--barriers` names, in the grid's coordinates.

use geo::{BoundingRect, Coord, Densify, Euclidean, Intersects, LineString, Rect};
use skewmap_gis::{Crs, Reprojection, read_layers, unwrap_longitudes};
use skewmap_surface::Barriers;

use crate::Selection;
use crate::error::{Error, Result};
use crate::overlay::courses;

/// More would take minutes.
const MOST_VERTICES: usize = 100_000;

/// The lines and the edges of polygons in all of a file's layers, as far as they come near `extent`.
pub fn read_barriers(selection: &Selection, crs: &Crs, extent: Rect) -> Result<Barriers> {
    let path = selection.path;
    let layers = read_layers(path)?.ok_or_else(|| {
        Error::in_file(
            path,
            "not a GIS layer; give lines or polygons as GeoJSON, GeoPackage or a Shapefile",
        )
    })?;
    let mut lines = Vec::new();
    for mut layer in layers {
        let shapes = layer.features.iter().flat_map(|(shape, _)| shape);
        let own: Vec<LineString> =
            shapes.flat_map(courses).filter(|line| line.0.len() > 1).collect();
        if own.is_empty() {
            continue;
        }
        selection.settle_crs(&mut layer, Some(crs))?;
        let way = Reprojection::new(layer.crs.as_ref().unwrap_or(crs), crs)?;
        lines.extend(own.iter().flat_map(|line| moved(line, &way)));
    }
    let Some(first) = lines.first().map(|line| line[0]) else {
        return Err(Error::in_file(path, "it holds no lines or polygons; give a file that does"));
    };
    if crs.is_geographic() {
        for line in &mut lines {
            unwrap_longitudes(&mut line.0, extent.center().x);
        }
    }
    if !lines.iter().any(|line| line.intersects(&extent)) {
        return Err(Error::in_file(
            path,
            format!(
                "no barrier lies on the map, and the first starts at {}, {} in the grid's coordinates; check the file's coordinate system, or leave out --barriers",
                first.x, first.y
            ),
        ));
    }
    let margin = Coord { x: 1.0, y: 1.0 } * extent.width().max(extent.height());
    let reach = Rect::new(extent.min() - margin, extent.max() + margin);
    lines.retain(|line| line.bounding_rect().is_some_and(|span| span.intersects(&reach)));
    let vertices: usize = lines.iter().map(|line| line.0.len()).sum();
    if vertices > MOST_VERTICES {
        return Err(Error::in_file(
            path,
            format!(
                "its barriers have {vertices} vertices, and the limit is {MOST_VERTICES}; simplify or clip them"
            ),
        ));
    }
    Ok(Barriers(lines))
}

/// The stretches of a line that the grid's system reaches. Long edges get vertices, to bend as they should.
fn moved(line: &LineString, way: &Reprojection) -> Vec<LineString> {
    let size = line.bounding_rect().map_or(0.0, |span| span.width().max(span.height()));
    if way.is_identity() || size == 0.0 {
        return vec![line.clone()];
    }
    let places: Vec<Option<Coord>> =
        Euclidean.densify(line, size / 20.0).coords().map(|&at| way.point(at)).collect();
    let runs = places.split(Option::is_none).filter(|run| run.len() > 1);
    runs.map(|run| run.iter().flatten().copied().collect()).collect()
}
