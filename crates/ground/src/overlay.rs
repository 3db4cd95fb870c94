//! The user's own layers, to be drawn for reference.

use std::path::Path;

use geo::{BoundingRect, Geometry, Intersects, LineString, Rect};
use skewmap_geometry::rings;
use skewmap_gis::{Crs, Reprojection, read_layers, unwrap_longitudes};

use crate::as_polygons;
use crate::error::{Error, Result};

/// The lines and outlines of one file, in the grid's coordinates. A point is a line of one vertex.
#[derive(Debug, Clone)]
pub struct Overlay(pub Vec<LineString>);

impl Overlay {
    /// What a file has within `reach` of a grid in `crs`. A layer without a system is in `input_crs`.
    pub fn read(
        path: &Path,
        input_crs: Option<&Crs>,
        crs: Option<&Crs>,
        reach: Rect,
    ) -> Result<Self> {
        let Some(layers) = read_layers(path)? else {
            let problem = "not a GIS layer; give --overlay GeoJSON, a GeoPackage or a Shapefile";
            return Err(Error::in_file(path, problem));
        };
        let mut lines = Vec::new();
        for layer in layers {
            let systems = layer.crs.as_ref().or(input_crs).zip(crs);
            let way = systems.map(|(from, to)| Reprojection::new(from, to)).transpose()?;
            for mut line in layer.features.iter().flat_map(|(shape, _)| shape).flat_map(courses) {
                if let Some(way) = &way {
                    // What the grid's system cannot reach is not on the map.
                    if way.apply(&mut line.0).is_err() {
                        continue;
                    }
                    if crs.is_some_and(Crs::is_geographic) {
                        unwrap_longitudes(&mut line.0, reach.center().x);
                    }
                }
                if line.bounding_rect().is_some_and(|span| span.intersects(&reach)) {
                    lines.push(line);
                }
            }
        }
        Ok(Self(lines))
    }
}

/// Its lines and rings. A point is a line of one vertex.
pub(crate) fn courses(shape: &Geometry) -> Vec<LineString> {
    match shape {
        Geometry::Point(point) => vec![LineString(vec![point.0])],
        Geometry::MultiPoint(points) => {
            points.iter().map(|point| LineString(vec![point.0])).collect()
        }
        Geometry::LineString(line) => vec![line.clone()],
        Geometry::MultiLineString(lines) => lines.0.clone(),
        Geometry::GeometryCollection(parts) => parts.iter().flat_map(courses).collect(),
        _ => rings(as_polygons(shape).iter().flatten()).cloned().collect(),
    }
}
