//! Reads vector layers.

use std::io::Read;
use std::path::Path;

use gdal::Dataset;
use gdal::vector::{Feature, Geometry, LayerAccess, OGRFieldType};
use geo::CoordsIter;

use crate::archive::{self, Member};
use crate::{Crs, Error, Layer, kml, open, runtime};

/// The layers of a file, but for QGIS's table of styles. None if it is not a file of layers.
pub fn read_layers(path: &Path) -> Result<Option<Vec<Layer>>, Error> {
    let local = open::local(path)?;
    let unreadable = |cause: &dyn std::fmt::Display| {
        Error::in_file(path, format!("the layer cannot be read ({cause}); save it again"))
    };
    let mut start = Vec::new();
    let _ = std::fs::File::open(&local).and_then(|file| file.take(4096).read_to_end(&mut start));
    let members = if start.starts_with(b"PK\x03\x04") {
        archive::members(&local).map_err(|cause| unreadable(&cause))?
    } else if kml::recognises(&start) {
        vec![Member::Kml(std::fs::read(&local).map_err(|cause| unreadable(&cause))?)]
    } else {
        vec![Member::Dataset(local)]
    };
    let mut layers = None::<Vec<Layer>>;
    for member in members {
        let found = match member {
            Member::Kml(bytes) => Some(kml::read(&bytes).map_err(|cause| unreadable(&cause))?),
            Member::Dataset(local) => {
                open::vector(path, &local)?.map(|dataset| layers_of(&dataset, path)).transpose()?
            }
        };
        if let Some(found) = found {
            layers.get_or_insert_default().extend(found);
        }
    }
    Ok(layers)
}

fn layers_of(dataset: &Dataset, path: &Path) -> Result<Vec<Layer>, Error> {
    let mut layers = Vec::new();
    for mut layer in dataset.layers().filter(|layer| layer.name() != "layer_styles") {
        let reference = layer
            .spatial_ref()
            .filter(|reference| !reference.name().unwrap_or_default().starts_with("Undefined"));
        let mut crs = reference
            .map(|reference| Crs::describe(&reference))
            .transpose()
            .map_err(|cause| Error::in_file(path, cause))?;
        let numeric = [OGRFieldType::OFTReal, OGRFieldType::OFTInteger, OGRFieldType::OFTInteger64];
        let fields: Vec<_> = layer
            .defn()
            .fields()
            .map(|field| (field.name(), numeric.contains(&field.field_type())))
            .collect();
        let read = |feature: Feature| {
            let value = |(i, &(_, is_number)): (usize, &(String, bool))| {
                let text = feature.field_as_string(i)?.unwrap_or_default();
                // GDAL prints a real to a fixed number of digits.
                let is_real = is_number && text.contains(['.', 'e']);
                Ok(if is_real {
                    feature.field_as_double(i)?.map_or(text, |value| value.to_string())
                } else {
                    text
                })
            };
            let values =
                fields.iter().enumerate().map(value).collect::<gdal::errors::Result<_>>()?;
            Ok((
                feature
                    .geometry_by_index(0)
                    .ok()
                    .filter(|shape| !shape.is_empty())
                    .map(flat)
                    .transpose()?,
                values,
            ))
        };
        let features: Result<Vec<_>, _> = runtime::watched(|| layer.features().map(read).collect());
        let features = features.map_err(|cause| {
            Error::in_file(path, format!("a feature cannot be read ({cause}); repair the layer"))
        })?;
        // GeoJSON that names no system is said to be in degrees, whatever its numbers are.
        let mut places = features
            .iter()
            .filter_map(|(shape, _)| shape.as_ref()?.coords_iter().next())
            .peekable();
        let is_projected =
            places.peek().is_some() && places.all(|at| at.x.abs().max(at.y.abs()) > 720.0);
        if is_projected && crs.as_ref().is_some_and(Crs::is_geographic) {
            crs = None;
        }
        layers.push(Layer { name: layer.name(), crs, fields, features });
    }
    Ok(layers)
}

/// Without heights, measures or curves.
#[expect(unsafe_code, reason = "the gdal crate does not wrap these two calls")]
fn flat(geometry: &Geometry) -> gdal::errors::Result<geo::Geometry> {
    // SAFETY: the first call returns a new geometry, which is exported and then destroyed here alone.
    let wkb = unsafe {
        let linear =
            gdal_sys::OGR_G_GetLinearGeometry(geometry.c_geometry(), 0.0, std::ptr::null_mut());
        if linear.is_null() {
            return geometry.to_geo();
        }
        gdal_sys::OGR_G_FlattenTo2D(linear);
        let mut wkb = vec![0; gdal_sys::OGR_G_WkbSize(linear) as usize];
        gdal_sys::OGR_G_ExportToWkb(linear, gdal_sys::OGRwkbByteOrder::wkbNDR, wkb.as_mut_ptr());
        gdal_sys::OGR_G_DestroyGeometry(linear);
        wkb
    };
    Geometry::from_wkb(&wkb)?.to_geo()
}
