//! GIS layers of gauges or basins, as tables for the readers.

use std::path::Path;

use geo::{Coord, Geometry, MultiPolygon};
use skewmap_gis::{Basin, Crs, Layer, Reprojection, read_layers};
use skewmap_ingest::{Gis, LonLat, Role, Shape, Sheet, is_stock_layer};

use crate::{as_polygons, has_polygons, station_places};

/// The error is a problem, which the readers put the file's name before.
type Read<T> = Result<T, String>;

/// What the readers of tables ask of GDAL.
pub struct StationLayers<'a> {
    only: Option<&'a str>,
    given_crs: Option<&'a Crs>,
    /// The outlines of the basins read so far, in degrees.
    pub basins: Vec<MultiPolygon>,
    /// That of the first layer read.
    pub crs: Option<Crs>,
    /// The ways from national grids that have been needed.
    ways: Vec<(&'static str, Option<Reprojection>)>,
}

impl<'a> StationLayers<'a> {
    /// `only` names the one layer to read, and `given_crs` is for layers that have none.
    pub fn new(only: Option<&'a str>, given_crs: Option<&'a Crs>) -> Self {
        Self { only, given_crs, basins: Vec::new(), crs: None, ways: Vec::new() }
    }
}

impl Gis for StationLayers<'_> {
    fn lon_lat(&mut self, crs: &'static str, x: f64, y: f64) -> Option<LonLat> {
        if self.ways.iter().all(|(known, _)| *known != crs) {
            self.ways.push((
                crs,
                Crs::parse(crs).and_then(|from| Reprojection::new(&from, &Crs::wgs84()?)).ok(),
            ));
        }
        let way = self.ways.iter().find(|(known, _)| *known == crs)?.1.as_ref()?;
        on_earth(way.point(Coord { x, y })?).ok()
    }

    /// None if the file holds no layer of stations.
    fn layers(&mut self, path: &Path) -> Read<Option<Vec<Sheet>>> {
        let Some(mut layers) = read_layers(path).map_err(|error| error.problem())? else {
            return Ok(None);
        };
        let several = layers.len() > 1;
        if several && let Some(only) = self.only {
            let names: Vec<String> =
                layers.iter().map(|layer| format!("{:?}", layer.name)).collect();
            layers.retain(|layer| layer.name.eq_ignore_ascii_case(only));
            if layers.is_empty() {
                return Err(format!(
                    "no layer is named {only:?}; give --layer one of {}",
                    names.join(", ")
                ));
            }
        }
        let mut sheets = Vec::new();
        for layer in &layers {
            // A boundary or a map's bands are polygons too, but say nothing of any station.
            let is_other_area = layers.len() > 1 && has_polygons(layer) && !names_stations(layer);
            if has_lines(layer) || is_other_area {
                continue;
            }
            let file = path.display();
            let name =
                if several { format!("{file}, layer {:?}", layer.name) } else { file.to_string() };
            sheets.push(self.sheet(name, layer)?);
        }
        Ok(if sheets.is_empty() { None } else { Some(sheets) })
    }
}

impl StationLayers<'_> {
    fn sheet(&mut self, name: String, layer: &Layer) -> Read<Sheet> {
        let way = match layer.crs.as_ref().or(self.given_crs) {
            Some(crs) => Some(
                Crs::wgs84()
                    .and_then(|wgs84| Reprojection::new(crs, &wgs84))
                    .map_err(|error| error.problem())?,
            ),
            None => None,
        };
        if self.crs.is_none() {
            self.crs.clone_from(&layer.crs);
        }
        let mut sheet = Sheet::of_layer(name, layer.fields.iter().map(|(name, _)| name.as_str()));
        sheet.title.clone_from(&layer.name);
        for (number, (geometry, values)) in (1..).zip(&layer.features) {
            let shape = match geometry {
                Some(geometry) => self.shape(geometry, layer, way.as_ref()),
                None => Ok(None),
            };
            sheet.start_feature(shape.map_err(|problem| format!("feature {number} {problem}"))?);
            for (value, (_, is_number)) in values.iter().zip(&layer.fields) {
                sheet.push(value, *is_number);
            }
        }
        Ok(sheet)
    }

    fn shape(
        &mut self,
        geometry: &Geometry,
        layer: &Layer,
        way: Option<&Reprojection>,
    ) -> Read<Option<Shape>> {
        if let Some(at) = as_point(geometry) {
            return Ok(Some(match way {
                Some(way) if layer.crs.is_some() => {
                    Shape::Point(on_earth(way.point(at).unwrap_or(at * f64::INFINITY))?)
                }
                _ => Shape::Unreferenced(at.x, at.y),
            }));
        }
        let polygons = as_polygons(geometry)
            .ok_or("is neither one point nor a basin's polygon; make it one of those")?;
        let way = way.ok_or("has no coordinate system; give --input-crs")?;
        let basin =
            Basin::new(&polygons, way).map_err(|error| format!("cannot be placed: {error}"))?;
        let Some(Basin { outline, centroid, area_km2 }) = basin else { return Ok(None) };
        self.basins.push(outline);
        Ok(Some(Shape::Basin {
            centroid: on_earth(centroid)?,
            area_km2,
            number: self.basins.len() - 1,
        }))
    }
}

fn as_point(geometry: &Geometry) -> Option<Coord> {
    match geometry {
        Geometry::Point(point) => Some(point.0),
        Geometry::MultiPoint(points) if points.0.len() == 1 => Some(points.0[0].0),
        _ => None,
    }
}

fn on_earth(at: Coord) -> Read<LonLat> {
    station_places::on_earth(at).ok_or_else(|| {
        format!("at {}, {} is off the Earth; correct the layer's coordinate system", at.x, at.y)
    })
}

fn has_lines(layer: &Layer) -> bool {
    layer.features.iter().any(|(shape, _)| {
        matches!(shape, Some(Geometry::LineString(_) | Geometry::MultiLineString(_)))
    })
}

fn names_stations(layer: &Layer) -> bool {
    let has_role = |name: &str| Role::of_header(name).is_some_and(|role| role != Role::Name);
    is_stock_layer(&layer.name) || layer.fields.iter().any(|(name, _)| has_role(name))
}
