//! The user's own layers, to be drawn for reference.

use std::ops::Range;
use std::path::Path;

use geo::{BoundingRect, Geometry, Intersects, LineString, Rect};
use skewmap_geometry::rings;
use skewmap_gis::{Crs, Layer, Reprojection, read_layers, unwrap_longitudes};

use crate::as_polygons;
use crate::error::{Error, Result};

/// The lines and outlines of one file, in the grid's coordinates.
#[derive(Debug, Clone, Default)]
pub struct Overlay {
    /// A point is a line of one vertex.
    pub lines: Vec<LineString>,
    /// Of the features that have one.
    pub labels: Vec<OverlayLabel>,
}

/// What is written on one feature.
#[derive(Debug, Clone)]
pub struct OverlayLabel {
    /// Its value of the field that labels the layer.
    pub text: String,
    /// Its lines among the overlay's.
    pub lines: Range<usize>,
    /// Whether those are the rings of polygons.
    pub is_area: bool,
}

/// Where a file's features are to go.
#[derive(Clone, Copy)]
pub struct Destination<'a> {
    /// The system of a layer that has none.
    pub input_crs: Option<&'a Crs>,
    /// The grid's; None for plain x and y.
    pub crs: Option<&'a Crs>,
    /// What lies beyond this is dropped.
    pub reach: Rect,
}

impl Destination<'_> {
    pub(crate) fn way_from(self, layer: &Layer) -> Result<Option<Reprojection>> {
        let systems = layer.crs.as_ref().or(self.input_crs).zip(self.crs);
        Ok(systems.map(|(from, to)| Reprojection::new(from, to)).transpose()?)
    }

    /// Those of a shape's lines that are on the map.
    pub(crate) fn courses(self, shape: &Geometry, way: Option<&Reprojection>) -> Vec<LineString> {
        let mut lines = courses(shape);
        if let Some(way) = way {
            // What the grid's system cannot reach is not on the map.
            lines.retain_mut(|line| way.apply(&mut line.0).is_ok());
            for line in lines.iter_mut().filter(|_| self.crs.is_some_and(Crs::is_geographic)) {
                unwrap_longitudes(&mut line.0, self.reach.center().x);
            }
        }
        lines.retain(|line| line.bounding_rect().is_some_and(|span| span.intersects(&self.reach)));
        lines
    }
}

/// A field's place, whatever its case.
pub(crate) fn field_named(layer: &Layer, name: &str) -> Option<usize> {
    layer.fields.iter().position(|(own, _)| own.to_lowercase() == name.to_lowercase())
}

/// As in "NAME, FIPS", or "none".
pub(crate) fn field_names(layers: &[Layer]) -> String {
    let names = layers.iter().flat_map(|layer| &layer.fields).map(|(name, _)| name.as_str());
    let listed = Vec::from_iter(names.take(30)).join(", ");
    if listed.is_empty() { "none".into() } else { listed }
}

impl Overlay {
    /// What a file has on the map, labelled by any `label_field`.
    pub fn read(path: &Path, label_field: Option<&str>, to: Destination) -> Result<Self> {
        let Some(layers) = read_layers(path)? else {
            let problem = "not a GIS layer; give --overlay GeoJSON, a GeoPackage or a Shapefile";
            return Err(Error::in_file(path, problem));
        };
        if let Some(name) = label_field
            && layers.iter().all(|layer| field_named(layer, name).is_none())
        {
            let fields = field_names(&layers);
            let problem =
                format!("it has no field {name:?} to label it by; its fields are: {fields}");
            return Err(Error::in_file(path, problem));
        }
        let mut overlay = Self::default();
        for layer in &layers {
            let way = to.way_from(layer)?;
            let field = label_field.and_then(|name| field_named(layer, name));
            for (shape, values) in &layer.features {
                let Some(shape) = shape else { continue };
                let first = overlay.lines.len();
                overlay.lines.extend(to.courses(shape, way.as_ref()));
                let lines = first..overlay.lines.len();
                let text = field.map_or("", |field| values[field].trim());
                if !text.is_empty() && !lines.is_empty() {
                    let is_area = as_polygons(shape).is_some();
                    overlay.labels.push(OverlayLabel { text: text.to_owned(), lines, is_area });
                }
            }
        }
        Ok(overlay)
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
