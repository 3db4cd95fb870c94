//! The user's own layers, drawn for reference.

use geo::{BoundingRect, Geometry, Intersects, LineString, Rect};
use skewmap_gis::{Crs, Reprojection, read_layers, unwrap_longitudes};
use skewmap_report::{LineKind, Scenery};

use crate::error::{Error, Result};
use crate::log::Log;
use crate::polygons::{as_polygons, crs_option, rings_of};
use crate::settings::Settings;

pub(super) fn add(
    scenery: &mut Scenery,
    crs: Option<&Crs>,
    reach: Rect,
    settings: &Settings,
    log: &Log,
) -> Result<()> {
    let mut names = Vec::new();
    for path in &settings.figure.overlays {
        let layers = read_layers(path)?.ok_or_else(|| {
            Error::in_file(
                path,
                "not a GIS layer; give --overlay GeoJSON, a GeoPackage or a Shapefile",
            )
        })?;
        let before = scenery.lines.len() + scenery.points.len();
        for layer in layers {
            let own =
                layer.crs.or(crs_option("--input-crs", settings.input.reading.crs.as_deref())?);
            let way =
                own.as_ref().zip(crs).map(|(from, to)| Reprojection::new(from, to)).transpose()?;
            for mut line in layer.features.iter().flat_map(|(shape, _)| shape).flat_map(courses) {
                // What the grid's system cannot reach is not on the map.
                if way.as_ref().is_some_and(|way| way.apply(&mut line.0).is_err()) {
                    continue;
                }
                if crs.is_some_and(Crs::is_geographic) && way.is_some() {
                    unwrap_longitudes(&mut line.0, reach.center().x);
                }
                match line.0[..] {
                    _ if !line.bounding_rect().is_some_and(|span| span.intersects(&reach)) => {}
                    [point] => scenery.points.push(point),
                    _ => scenery.lines.push((LineKind::Overlay, line)),
                }
            }
        }
        if scenery.lines.len() + scenery.points.len() == before {
            log.warn(format!(
                "nothing of {} lies on the map; check its coordinate system",
                path.display()
            ));
        } else {
            names.push(path.file_stem().unwrap_or_default().to_string_lossy().replace('_', " "));
        }
    }
    scenery.overlay_name = names.join(", ");
    Ok(())
}

/// Lines and outlines; a point is a line of one vertex.
fn courses(shape: &Geometry) -> Vec<LineString> {
    match shape {
        Geometry::Point(point) => vec![LineString(vec![point.0])],
        Geometry::MultiPoint(points) => {
            points.iter().map(|point| LineString(vec![point.0])).collect()
        }
        Geometry::LineString(line) => vec![line.clone()],
        Geometry::MultiLineString(lines) => lines.0.clone(),
        Geometry::GeometryCollection(parts) => parts.iter().flat_map(courses).collect(),
        _ => as_polygons(shape).as_ref().map(rings_of).unwrap_or_default(),
    }
}
