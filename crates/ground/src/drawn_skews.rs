//! A regional skew that is published as polygons or as isolines.

use std::path::Path;

use geo::{BoundingRect, Coord, Densify, Euclidean, Intersects, LineString, MultiPolygon, Rect};
use skewmap_geometry::longitude_near;
use skewmap_gis::{Crs, Layer, Reprojection, read_layers, reproject_polygons, unwrap_longitudes};
use skewmap_surface::{Samples, Space, Surface, Target, Tessellation, Triangles};

use crate::edited_lines::level_in;
use crate::error::{Error, Result};
use crate::layer_polygons::{as_polygons, has_polygons};
use crate::overlay::{courses, field_named, field_names};

/// The names of a field of skews, the most telling first. A Shapefile cuts them to ten letters.
const SKEW_FIELDS: [&str; 8] =
    ["regional_skew", "regional_s", "genskew", "gen_skew", "reg_skew", "skew", "level", "contour"];
const MSE_FIELDS: [&str; 3] = ["regional_mse", "regional_m", "mse"];
/// Lines get a vertex at least at this share of their extent.
const LONGEST_STEP: f64 = 1.0 / 400.0;
/// Beyond the outermost lines, the nearest one's level holds for this share of their extent.
const REACH: f64 = 0.1;

/// A layer of skews, in longitude and latitude.
pub struct DrawnSkews(Shapes);

enum Shapes {
    Polygons(Vec<(MultiPolygon, Rect, DrawnSkew)>),
    Isolines(Box<Isolines>),
}

/// What the layer says at a place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DrawnSkew {
    /// The regional skew.
    pub skew: f64,
    /// Its mean square error, if a polygon has a field of that.
    pub mse: Option<f64>,
    /// Whether the place lies beyond the outermost isolines.
    pub is_beyond: bool,
}

/// Why a place has no skew.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Undrawn {
    /// It is off the map.
    Outside,
    /// It lies in polygons with different skews.
    Rivals,
}

struct Isolines {
    between: Triangles,
    span: Rect,
}

impl DrawnSkews {
    /// None if the file is no GIS layer. One without a coordinate system is in `input_crs`, or in degrees.
    pub fn read(path: &Path, input_crs: Option<&Crs>) -> Result<Option<Self>> {
        let Some(mut layers) = read_layers(path)?.filter(|layers| !layers.is_empty()) else {
            return Ok(None);
        };
        let fields = field_names(&layers);
        layers.retain(|layer| has_polygons(layer) || has_lines(layer));
        if layers.is_empty() {
            let problem =
                "it has neither polygons nor lines; to use the skews of points, make a map of them";
            return Err(Error::in_file(path, problem));
        }
        layers.retain(|layer| first_field(layer, &SKEW_FIELDS).is_some());
        if layers.iter().any(|layer| layer.name == "isolines") {
            layers.retain(|layer| layer.name == "isolines");
        }
        let [layer] = &layers[..] else {
            let problem = match layers.len() {
                0 => format!(
                    "no field holds the skew; call it skew or level. Its fields are: {fields}"
                ),
                _ => {
                    "several of its layers hold skews; save the one that is meant on its own".into()
                }
            };
            return Err(Error::in_file(path, problem));
        };
        let wgs84 = Crs::wgs84()?;
        let way = Reprojection::new(layer.crs.as_ref().or(input_crs).unwrap_or(&wgs84), &wgs84)?;
        let shapes = if has_polygons(layer) {
            read_polygons(path, layer, &way)?
        } else {
            Shapes::Isolines(Box::new(Isolines::read(path, layer, &way)?))
        };
        Ok(Some(Self(shapes)))
    }

    /// Whether any polygon states its mean square error.
    pub fn has_errors(&self) -> bool {
        matches!(&self.0, Shapes::Polygons(areas) if areas.iter().any(|(.., own)| own.mse.is_some()))
    }

    /// Between isolines it is the natural-neighbour mean of their vertices, which keeps a plane.
    pub fn at(&self, at: Coord) -> std::result::Result<DrawnSkew, Undrawn> {
        let near = |span: &Rect| Coord { x: longitude_near(at.x, span.center().x), y: at.y };
        match &self.0 {
            Shapes::Isolines(lines) => lines.at(near(&lines.span)).ok_or(Undrawn::Outside),
            Shapes::Polygons(areas) => {
                let mut found = None;
                for (polygons, span, own) in areas {
                    if span.intersects(&near(span)) && polygons.intersects(&near(span)) {
                        let first: &DrawnSkew = found.get_or_insert(*own);
                        if first.skew != own.skew {
                            return Err(Undrawn::Rivals);
                        }
                    }
                }
                found.ok_or(Undrawn::Outside)
            }
        }
    }
}

fn has_lines(layer: &Layer) -> bool {
    let mut shapes = layer.features.iter().filter_map(|(shape, _)| shape.as_ref());
    shapes.any(|shape| courses(shape).iter().any(|line| line.0.len() > 1))
}

fn first_field(layer: &Layer, names: &[&str]) -> Option<usize> {
    names.iter().find_map(|name| field_named(layer, name))
}

/// A feature's number in the first of the fields that the layer has; None if that is empty.
fn number_of(
    path: &Path,
    layer: &Layer,
    feature: usize,
    fields: &[&str],
    least: f64,
) -> Result<Option<f64>> {
    let Some(field) = first_field(layer, fields) else { return Ok(None) };
    let text = layer.features[feature].1[field].trim();
    let number = level_in(text).filter(|number| (least..=9.0).contains(number));
    if number.is_none() && !text.is_empty() {
        let name = &layer.fields[field].0;
        let problem = format!(
            "feature {} has {text:?} in its field {name:?}; give it a number from {least} to 9",
            feature + 1
        );
        return Err(Error::in_file(path, problem));
    }
    Ok(number)
}

fn check_degrees(path: &Path, span: Option<Rect>) -> Result<Rect> {
    span.filter(|span| span.min().y >= -90.0 && span.max().y <= 90.0).ok_or_else(|| {
        Error::in_file(
            path,
            "its shapes are not in degrees, and it has no coordinate system; give it one",
        )
    })
}

/// A polygon with an empty skew is one that the study does not cover.
fn read_polygons(path: &Path, layer: &Layer, way: &Reprojection) -> Result<Shapes> {
    let mut areas = Vec::new();
    for (number, (shape, _)) in layer.features.iter().enumerate() {
        let Some(polygons) = shape.as_ref().and_then(as_polygons) else { continue };
        let Some(first) = polygons.bounding_rect().map(|span| span.center()) else { continue };
        let Some(skew) = number_of(path, layer, number, &SKEW_FIELDS, -9.0)? else { continue };
        let mse = number_of(path, layer, number, &MSE_FIELDS, 0.0)?;
        let polygons = reproject_polygons(&polygons, way, way.point(first).map(|at| at.x))?;
        let span = check_degrees(path, polygons.bounding_rect())?;
        areas.push((polygons, span, DrawnSkew { skew, mse, is_beyond: false }));
    }
    Ok(Shapes::Polygons(areas))
}

impl Isolines {
    fn read(path: &Path, layer: &Layer, way: &Reprojection) -> Result<Self> {
        let mut lines = Vec::new();
        for (number, (shape, _)) in layer.features.iter().enumerate() {
            let Some(shape) = shape else { continue };
            let Some(level) = number_of(path, layer, number, &SKEW_FIELDS, -9.0)? else {
                let problem =
                    format!("feature {} has no level; give it one, or delete it", number + 1);
                return Err(Error::in_file(path, problem));
            };
            lines.extend(courses(shape).into_iter().map(|line| (level, line)));
        }
        let all: LineString = lines.iter().flat_map(|(_, line)| line.0.iter().copied()).collect();
        let extent = all.bounding_rect().map_or(0.0, |span| span.width().hypot(span.height()));
        let mut points: Vec<Coord> = Vec::new();
        let mut levels = Vec::new();
        for (level, line) in lines.iter().filter(|_| extent > 0.0 && extent.is_finite()) {
            let mut vertices = Euclidean.densify(line, LONGEST_STEP * extent).0;
            way.apply(&mut vertices)?;
            let near = points.first().or(vertices.first()).map_or(0.0, |first| first.x);
            unwrap_longitudes(&mut vertices, near);
            points.extend(vertices);
            levels.resize(points.len(), *level);
        }
        if levels.iter().all(|level| *level == levels[0]) {
            return Err(Error::in_file(
                path,
                "its lines have only one level; give that as a number",
            ));
        }
        let span = check_degrees(path, LineString(points.clone()).bounding_rect())?;
        let weights = vec![1.0; points.len()];
        let samples = Samples::new(Space::Sphere, points, levels, weights);
        let between = Triangles::fit(samples, Tessellation::Natural).map_err(|_| {
            Error::in_file(path, "its lines enclose no area; give a map's isolines")
        })?;
        Ok(Self { between, span })
    }

    fn at(&self, at: Coord) -> Option<DrawnSkew> {
        let skew = self.between.predict(Target::at(at));
        if skew.is_finite() {
            return Some(DrawnSkew { skew, mse: None, is_beyond: false });
        }
        let Samples { points, values, space, .. } = self.between.samples();
        let distances = points.iter().map(|&point| space.distance_km(at, point));
        let (km, &skew) = distances.zip(values).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let reach = REACH * space.distance_km(self.span.min(), self.span.max());
        (km <= reach).then_some(DrawnSkew { skew, mse: None, is_beyond: true })
    }
}
