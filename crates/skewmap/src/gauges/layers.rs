//! GIS layers of gauges or basins, as tables for the readers.

use std::path::Path;

use geo::{Geometry, MultiPolygon};
use skewmap_gis::{Basin, Crs, Layer, Reprojection, read_layers};
use skewmap_ingest::{LonLat, Shape, Sheet};

use crate::failure::{Failure, Result};
use crate::shapes::as_polygons;

pub(super) struct Layers<'a> {
    only: Option<&'a str>,
    given_crs: Option<&'a Crs>,
    pub(super) basins: Vec<MultiPolygon>,
    /// That of the first layer read.
    pub(super) crs: Option<Crs>,
}

impl<'a> Layers<'a> {
    pub(super) fn new(only: Option<&'a str>, given_crs: Option<&'a Crs>) -> Self {
        Self { only, given_crs, basins: Vec::new(), crs: None }
    }

    /// The readers put the file's name before any message.
    pub(super) fn read(&mut self, path: &Path) -> std::result::Result<Option<Vec<Sheet>>, String> {
        let prefix = format!("{}: ", path.display());
        self.sheets(path).map_err(|failure| failure.message.trim_start_matches(&prefix).to_owned())
    }

    fn sheets(&mut self, path: &Path) -> Result<Option<Vec<Sheet>>> {
        let Some(mut layers) = read_layers(path)? else { return Ok(None) };
        let several = layers.len() > 1;
        if let Some(only) = self.only.filter(|_| several) {
            let names: Vec<String> =
                layers.iter().map(|layer| format!("{:?}", layer.name)).collect();
            layers.retain(|layer| layer.name.eq_ignore_ascii_case(only));
            if layers.is_empty() {
                return Err(Failure::new(format!(
                    "no layer is named {only:?}; give --layer one of {}",
                    names.join(", ")
                )));
            }
        }
        let is_area = |layer: &Layer| {
            layer.features.iter().any(|(shape, _)| shape.as_ref().and_then(as_polygons).is_some())
        };
        let is_line = |layer: &Layer| {
            layer.features.iter().any(|(shape, _)| {
                matches!(shape, Some(Geometry::LineString(_) | Geometry::MultiLineString(_)))
            })
        };
        // A boundary or a map's bands are polygons too, but say nothing of any station.
        let names_stations = |layer: &Layer| {
            layer.fields.iter().any(|(name, _)| {
                skewmap_ingest::Role::of_header(name)
                    .is_some_and(|role| role != skewmap_ingest::Role::Name)
            })
        };
        let alone = layers.len() == 1;
        layers
            .retain(|layer| !is_line(layer) && (alone || !is_area(layer) || names_stations(layer)));
        let name = |layer: &Layer| {
            if several {
                format!("{}, layer {:?}", path.display(), layer.name)
            } else {
                path.display().to_string()
            }
        };
        let sheets = layers
            .iter()
            .map(|layer| self.sheet(name(layer), layer))
            .collect::<Result<Vec<_>>>()?;
        Ok(Some(sheets).filter(|sheets| !sheets.is_empty()))
    }

    fn sheet(&mut self, name: String, layer: &Layer) -> Result<Sheet> {
        let way = layer
            .crs
            .as_ref()
            .or(self.given_crs)
            .map(|crs| Ok::<_, Failure>(Reprojection::new(crs, &Crs::wgs84()?)?))
            .transpose()?;
        self.crs = self.crs.take().or_else(|| layer.crs.clone());
        let mut sheet = Sheet::of_layer(name, layer.fields.iter().map(|(name, _)| name.as_str()));
        for (number, (geometry, values)) in (1..).zip(&layer.features) {
            let fault = |problem: &str| Failure::new(format!("feature {number} {problem}"));
            let lon_lat = |at: geo::Coord| {
                let lon = if at.x > 180.0 { at.x - 360.0 } else { at.x };
                let outside = format!(
                    "at {}, {} is off the Earth; correct the layer's coordinate system",
                    at.x, at.y
                );
                (lon.abs() <= 180.0 && at.y.abs() <= 90.0)
                    .then_some(LonLat { lon, lat: at.y })
                    .ok_or_else(|| fault(&outside))
            };
            let point = match geometry {
                Some(Geometry::Point(point)) => Some(point.0),
                Some(Geometry::MultiPoint(points)) if points.0.len() == 1 => Some(points.0[0].0),
                _ => None,
            };
            let shape = match (point, geometry.as_ref().map(as_polygons), &way) {
                (_, None, _) => None,
                (Some(at), _, Some(way)) if layer.crs.is_some() => {
                    Some(Shape::Point(lon_lat(way.point(at).unwrap_or(at * f64::INFINITY))?))
                }
                (Some(at), ..) => Some(Shape::Unreferenced(at.x, at.y)),
                (None, Some(Some(polygons)), Some(way)) => match Basin::new(&polygons, way)? {
                    Some(Basin { outline, centroid, area_km2 }) => {
                        self.basins.push(outline);
                        Some(Shape::Basin {
                            centroid: lon_lat(centroid)?,
                            area_km2,
                            number: self.basins.len() - 1,
                        })
                    }
                    None => None,
                },
                (None, Some(Some(_)), None) => {
                    return Err(fault("has no coordinate system; give --input-crs"));
                }
                (None, Some(None), _) => {
                    return Err(fault(
                        "is neither one point nor a basin's polygon; make it one of those",
                    ));
                }
            };
            sheet.start_feature(shape);
            values
                .iter()
                .zip(&layer.fields)
                .for_each(|(value, (_, is_number))| sheet.push(value, *is_number));
        }
        Ok(sheet)
    }
}
