//! A folder's own vector layers, read back into the grid's coordinates.

use std::path::{Path, PathBuf};

use geo::{Geometry, LineString, MultiPolygon};
use skewmap_gis::{Crs, Layer, Reprojection, read_layers, unwrap_longitudes};
use skewmap_ground::{Traced, as_polygons};
use skewmap_isolines::{band, isoline};

use crate::{Draft, Error, PACKAGE};

/// The layers of stations, isolines and bands, as far as the folder has them.
pub(crate) struct OwnLayers(Vec<Layer>);

/// One feature.
pub(crate) struct Row<'a> {
    layer: &'a Layer,
    values: &'a [String],
    /// In the grid's coordinates.
    pub(crate) shape: Option<Geometry>,
}

impl Row<'_> {
    pub(crate) fn text(&self, field: &str) -> Option<String> {
        let column = self.layer.fields.iter().position(|(name, _)| name == field)?;
        Some(self.values[column].clone()).filter(|text| !text.is_empty())
    }

    pub(crate) fn number(&self, field: &str) -> Option<f64> {
        self.text(field)?.parse().ok().filter(|number: &f64| number.is_finite())
    }
}

/// The grid's system, and a longitude of the map if that is in degrees.
pub(crate) type Plane<'a> = Option<(&'a Crs, f64)>;

impl OwnLayers {
    /// `files` are those that the folder lists.
    pub(crate) fn read(folder: &Path, files: &[String]) -> Result<Self, Error> {
        let listed =
            ["stations.geojson", "isolines.geojson", "bands.geojson", PACKAGE].into_iter().filter(
                |file| files.iter().any(|listed| listed == file) && folder.join(file).is_file(),
            );
        Self::of(listed.map(|file| (file, folder.join(file))))
    }

    /// Each file's name in the folder, and where it is.
    fn of<'a>(files: impl Iterator<Item = (&'a str, PathBuf)>) -> Result<Self, Error> {
        let mut layers = Vec::new();
        for (file, path) in files {
            for mut layer in read_layers(&path)?.unwrap_or_default() {
                if let Some(name) = file.strip_suffix(".geojson") {
                    layer.name = name.to_owned();
                }
                layers.push(layer);
            }
        }
        Ok(Self(layers))
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.iter().any(|layer| layer.name == name)
    }

    pub(crate) fn crs(&self) -> Option<&Crs> {
        self.0.iter().find_map(|layer| layer.crs.as_ref())
    }

    /// Empty if there is no such layer.
    pub(crate) fn rows(&self, name: &str, plane: Plane) -> Result<Vec<Row<'_>>, Error> {
        let Some(layer) = self.0.iter().find(|layer| layer.name == name) else {
            return Ok(Vec::new());
        };
        let mut way = None;
        if let Some((from, (to, near))) = layer.crs.as_ref().zip(plane) {
            way = Some((Reprojection::new(from, to)?, to.is_geographic().then_some(near)));
        }
        let mut rows = Vec::new();
        for (shape, values) in &layer.features {
            let shape = match (shape, &way) {
                (Some(shape), Some((way, near))) => moved(shape, way, *near),
                _ => shape.clone(),
            };
            rows.push(Row { layer, values, shape });
        }
        Ok(rows)
    }

    pub(crate) fn traced(&self, plane: Plane) -> Result<Traced, Error> {
        let mut traced = Traced::default();
        for row in self.rows("isolines", plane)? {
            let Some(level) = row.number("level") else { continue };
            let lines = match row.shape {
                Some(Geometry::LineString(line)) => vec![line],
                Some(Geometry::MultiLineString(lines)) => lines.0,
                _ => continue,
            };
            traced.lines.extend(lines.into_iter().map(|line| isoline(level, line)));
        }
        for row in self.rows("bands", plane)? {
            if let Some((lower, upper)) = row.number("lower").zip(row.number("upper")) {
                let polygons = row.shape.as_ref().and_then(as_polygons);
                traced.bands.push(band(lower, upper, polygons.unwrap_or(MultiPolygon::empty())));
            }
        }
        Ok(traced)
    }
}

impl Draft {
    /// The lines and bands that the folder will have. They are moved into any system that is given,
    /// about a longitude if that is in degrees.
    pub fn traced(&self, plane: Option<(&Crs, f64)>) -> Result<Traced, Error> {
        let files = ["isolines.geojson", "bands.geojson", PACKAGE].into_iter();
        OwnLayers::of(files.filter_map(|file| Some((file, self.readable(file)?))))?.traced(plane)
    }
}

/// None for what the grid's system does not reach. Degrees are unwrapped about `near`.
fn moved(shape: &Geometry, way: &Reprojection, near: Option<f64>) -> Option<Geometry> {
    let mut is_reached = true;
    let mut place = |line: &mut LineString| {
        is_reached &= way.apply(&mut line.0).is_ok();
        if let Some(near) = near {
            unwrap_longitudes(&mut line.0, near);
        }
    };
    let mut shape = as_polygons(shape).map_or_else(|| shape.clone(), Geometry::from);
    match &mut shape {
        Geometry::Point(point) => {
            let mut line = LineString(vec![point.0]);
            place(&mut line);
            point.0 = line[0];
        }
        Geometry::LineString(line) => place(line),
        Geometry::MultiLineString(lines) => lines.iter_mut().for_each(place),
        Geometry::MultiPolygon(polygons) => {
            for polygon in polygons {
                polygon.exterior_mut(&mut place);
                polygon.interiors_mut(|holes| holes.iter_mut().for_each(&mut place));
            }
        }
        _ => return None,
    }
    is_reached.then_some(shape)
}
