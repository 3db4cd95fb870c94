//! Reads vector layers.

use std::path::Path;

use gdal::vector::{Feature, Geometry, LayerAccess, OGRFieldType};

use crate::{Crs, Error, open, runtime};

/// A layer, read whole.
#[derive(Debug)]
pub struct Layer {
    /// Its name in the file.
    pub name: String,
    /// None if the file does not say.
    pub crs: Option<Crs>,
    /// Each field's name, and whether it holds numbers.
    pub fields: Vec<(String, bool)>,
    /// Each feature's flat geometry, and its values as text.
    pub features: Vec<(Option<geo::Geometry>, Vec<String>)>,
}

/// The layers of a file, but for QGIS's table of styles. None if it is not a file of layers.
pub fn read_layers(path: &Path) -> Result<Option<Vec<Layer>>, Error> {
    let Some(dataset) = open::vector(path)? else { return Ok(None) };
    let mut layers = Vec::new();
    for mut layer in dataset.layers().filter(|layer| layer.name() != "layer_styles") {
        let reference = layer
            .spatial_ref()
            .filter(|reference| !reference.name().unwrap_or_default().starts_with("Undefined"));
        let crs = reference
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
                feature.geometry().filter(|shape| !shape.is_empty()).map(flat).transpose()?,
                values,
            ))
        };
        let features = runtime::watched(|| layer.features().map(read).collect());
        let features = features.map_err(|cause| {
            Error::in_file(path, format!("a feature cannot be read ({cause}); repair the layer"))
        })?;
        layers.push(Layer { name: layer.name(), crs, fields, features });
    }
    Ok(Some(layers))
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
