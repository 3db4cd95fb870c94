//! Chooses a layer of polygons from a file, and features from it.

use std::path::Path;

use geo::{Coord, CoordsIter};
use skewmap_gis::{Crs, Layer, read_layers};
use skewmap_text::{closest, first_few};

use crate::error::{Error, Result};
use crate::has_polygons;

/// What is meant of a file of polygons.
pub struct Selection<'a> {
    /// The file.
    pub path: &'a Path,
    /// The option that names it, for messages.
    pub option: &'static str,
    /// None if it has only one of polygons.
    pub layer: Option<&'a str>,
    /// Fields and values. A feature must match on every field, by any of that field's values.
    pub conditions: &'a [(String, String)],
    /// The system of a file that names none.
    pub input_crs: Option<&'a Crs>,
    /// Is told of what had to be assumed.
    pub warn: &'a dyn Fn(String),
}

impl Selection<'_> {
    /// The layer, with its system settled for a map in that of `grid`.
    pub(crate) fn read(&self, grid: Option<&Crs>) -> Result<Layer> {
        let path = self.path;
        let mut layers = read_layers(path)?.ok_or_else(|| {
            Error::in_file(
                path,
                "not a GIS layer; give polygons as GeoJSON, GeoPackage or a Shapefile",
            )
        })?;
        layers.retain(has_polygons);
        let names = layers.iter().map(|layer| layer.name.as_str()).collect::<Vec<_>>().join(", ");
        let count = layers.len();
        layers.retain(|layer| self.layer.is_none_or(|name| name.eq_ignore_ascii_case(&layer.name)));
        if layers.len() != 1 {
            let remedy = match count {
                0 => "give a file that has one".to_owned(),
                _ => format!("give --{}-layer one of {names}", self.option),
            };
            let named = self.layer.map_or(String::new(), |name| format!(" named {name:?}"));
            return Err(Error::in_file(
                path,
                format!("it holds {} layers of polygons{named}; {remedy}", layers.len()),
            ));
        }
        let mut layer = layers.remove(0);
        self.keep_matching(&mut layer).map_err(|problem| Error::in_file(path, problem))?;
        self.settle_crs(&mut layer, grid)?;
        Ok(layer)
    }

    pub(crate) fn settle_crs(&self, layer: &mut Layer, grid: Option<&Crs>) -> Result<()> {
        check_on_earth(layer).map_err(|problem| Error::in_file(self.path, problem))?;
        if layer.crs.is_none() {
            layer.crs = self.missing_crs(layer, grid)?;
        }
        Ok(())
    }

    /// A file that names no system is in the given one, or else in the grid's if its numbers allow that.
    fn missing_crs(&self, layer: &Layer, grid: Option<&Crs>) -> Result<Option<Crs>> {
        let (None, Some(grid)) = (self.input_crs, grid.filter(|grid| !grid.is_plain())) else {
            return Ok(self.input_crs.cloned());
        };
        let may_be_degrees = vertices(layer).all(|at| at.x.abs() <= 360.0 && at.y.abs() <= 90.0);
        if may_be_degrees != grid.is_geographic() {
            return Err(Error::in_file(
                self.path,
                "it has no coordinate system, and is not in the grid's; give --input-crs, as in EPSG:5070, or put its .prj file beside it",
            ));
        }
        let path = self.path.display();
        (self.warn)(format!("{path} has no coordinate system, and is taken to be in the grid's"));
        Ok(Some(grid.clone()))
    }

    fn keep_matching(&self, layer: &mut Layer) -> std::result::Result<(), String> {
        for (field, value) in self.conditions {
            let Some(column) =
                layer.fields.iter().position(|(name, _)| name.eq_ignore_ascii_case(field))
            else {
                let names: Vec<&str> = layer.fields.iter().map(|(name, _)| name.as_str()).collect();
                return Err(format!(
                    "there is no field {field:?}; give --{}-where one of {}",
                    self.option,
                    names.join(", ")
                ));
            };
            let is_number = layer.fields[column].1;
            let matches = |own: &str, value: &str| match (own.parse::<f64>(), value.parse::<f64>())
            {
                (Ok(own), Ok(value)) if is_number => own == value,
                _ => own.trim().to_lowercase() == value.to_lowercase(),
            };
            let mut known: Vec<String> =
                layer.features.iter().map(|(_, values)| values[column].clone()).collect();
            if !known.iter().any(|own| matches(own, value)) {
                known.sort();
                known.dedup();
                let hint = closest(value, known.iter().map(String::as_str))
                    .map_or(String::new(), |near| format!(" Did you mean {near}?"));
                return Err(format!(
                    "no feature has {field}={value}; its values are {}.{hint}",
                    first_few(known.iter().cloned())
                ));
            }
            let alternatives =
                self.conditions.iter().filter(|(other, _)| other.eq_ignore_ascii_case(field));
            layer.features.retain(|(_, values)| {
                alternatives.clone().any(|(_, value)| matches(&values[column], value))
            });
        }
        Ok(())
    }
}

fn vertices(layer: &Layer) -> impl Iterator<Item = Coord> {
    layer.features.iter().filter_map(|(shape, _)| shape.as_ref()).flat_map(CoordsIter::coords_iter)
}

fn check_on_earth(layer: &Layer) -> std::result::Result<(), String> {
    let limit = if layer.crs.as_ref().is_some_and(Crs::is_geographic) {
        [720.0, 90.001]
    } else {
        [1e12; 2]
    };
    match vertices(layer).find(|at| !(at.x.abs() <= limit[0] && at.y.abs() <= limit[1])) {
        Some(at) => Err(format!(
            "the vertex {}, {} is off the Earth; correct the layer's coordinate system",
            at.x, at.y
        )),
        None => Ok(()),
    }
}
