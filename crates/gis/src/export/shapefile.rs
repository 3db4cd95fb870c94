//! Esri's Shapefile.

use gdal::DriverManager;
use gdal::vector::{
    Feature, FieldDefn, LayerAccess, LayerOptions, OGRFieldType, OGRwkbGeometryType, ToGdal,
};

use super::{Contours, Files, written_by_gdal};
use crate::{Crs, Error};

/// `crs` is that of the features; None if it is not known.
pub fn as_shapefile(contours: &Contours, crs: Option<&Crs>) -> Result<Files, Error> {
    written_by_gdal(&format!("{}.shp", contours.name), |path| {
        let reference = crs.map(Crs::reference).transpose()?;
        let mut dataset =
            DriverManager::get_driver_by_name("ESRI Shapefile")?.create_vector_only(path)?;
        let ty = if contours.are_areas {
            OGRwkbGeometryType::wkbMultiPolygon
        } else {
            OGRwkbGeometryType::wkbLineString
        };
        // The same input must give the same bytes on any day.
        let options = Some(&["DBF_DATE_LAST_UPDATE=2000-01-01"][..]);
        let layer = dataset.create_layer(LayerOptions {
            name: contours.name,
            srs: reference.as_ref(),
            ty,
            options,
        })?;
        for name in contours.fields {
            let field = FieldDefn::new(name, OGRFieldType::OFTReal)?;
            // The usual 24 places leave only eight digits before the point.
            field.set_width(33);
            field.set_precision(15);
            field.add_to_layer(&layer)?;
        }
        for contour in &contours.features {
            let mut feature = Feature::new(layer.defn())?;
            feature.set_geometry(contour.shape.to_gdal()?)?;
            for (field, &value) in contour.values.iter().enumerate() {
                feature.set_field_double(field, value)?;
            }
            feature.create(&layer)?;
        }
        dataset.close()
    })
}
