//! The polygons among a layer's shapes.

use geo::{Geometry, MultiPolygon};
use skewmap_gis::Layer;

/// Whether any of its features is an area.
pub(crate) fn has_polygons(layer: &Layer) -> bool {
    layer.features.iter().any(|(shape, _)| shape.as_ref().and_then(as_polygons).is_some())
}

/// None for points and lines.
pub fn as_polygons(geometry: &Geometry) -> Option<MultiPolygon> {
    match geometry {
        Geometry::Polygon(polygon) => Some(MultiPolygon(vec![polygon.clone()])),
        Geometry::MultiPolygon(polygons) => Some(polygons.clone()),
        Geometry::GeometryCollection(parts) => {
            Some(parts.iter().filter_map(as_polygons).flatten().collect())
                .filter(|all: &MultiPolygon| !all.0.is_empty())
        }
        _ => None,
    }
}
