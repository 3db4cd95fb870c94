//! Isolines that were edited by hand.

use std::path::Path;

use skewmap_gis::read_layers;
use skewmap_isolines::{Isoline, isoline};

use crate::error::{Error, Result};
use crate::overlay::{Destination, field_named, field_names};

/// The lines of a file that have a field `level`, in the grid's coordinates. Of several layers, as in a
/// map's own GeoPackage, that called `isolines` is taken. Also returns how many features lie off the map.
pub fn read_edited_lines(path: &Path, to: Destination) -> Result<(Vec<Isoline>, usize)> {
    let Some(mut layers) = read_layers(path)? else {
        let problem = "not a GIS layer; give --isolines GeoJSON, a GeoPackage or a Shapefile";
        return Err(Error::in_file(path, problem));
    };
    let fields = field_names(&layers);
    layers.retain(|layer| field_named(layer, "level").is_some());
    if layers.iter().any(|layer| layer.name == "isolines") {
        layers.retain(|layer| layer.name == "isolines");
    }
    if layers.is_empty() {
        let problem = format!(
            "it has no field \"level\"; give each line its value in one. Its fields are: {fields}"
        );
        return Err(Error::in_file(path, problem));
    }
    let mut lines = Vec::new();
    let mut off_the_map = 0;
    for layer in &layers {
        let way = to.way_from(layer)?;
        let field = field_named(layer, "level").unwrap_or_default();
        for (number, (shape, values)) in (1..).zip(&layer.features) {
            // Deleting a line's last vertices in an editor leaves such a feature.
            let Some(shape) = shape else { continue };
            let level = level_in(&values[field]).ok_or_else(|| {
                let text = &values[field];
                Error::in_file(
                    path,
                    format!("feature {number} has the level {text:?}; give it a number"),
                )
            })?;
            let courses = to.courses(shape, way.as_ref());
            if courses.iter().any(|line| line.0.len() < 2) {
                return Err(Error::in_file(
                    path,
                    format!("feature {number} is a point; give only lines"),
                ));
            }
            off_the_map += usize::from(courses.is_empty());
            lines.extend(courses.into_iter().map(|line| isoline(level, line)));
        }
    }
    if lines.is_empty() {
        return Err(Error::in_file(
            path,
            "none of its lines lies on the map; check its coordinate system",
        ));
    }
    Ok((lines, off_the_map))
}

/// A single float, as some formats store a level, has digits that nobody typed.
pub(crate) fn level_in(text: &str) -> Option<f64> {
    let level: f64 = text.trim().replace('−', "-").replace(',', ".").parse().ok()?;
    let rounded: f64 = format!("{level:.6e}").parse().ok()?;
    rounded.is_finite().then_some(rounded + 0.0)
}
