//! AutoCAD's DXF, which has no fields: a feature's values are the name of its layer.

use gdal::DriverManager;
use gdal::vector::{Feature, Geometry, LayerAccess, LayerOptions, OGRwkbGeometryType, ToGdal};

use super::{Contour, Contours, Files, written_by_gdal};
use crate::Error;

/// A line also lies at the height of its level, and a band is a solid hatch.
pub fn as_dxf(contours: &Contours) -> Result<Files, Error> {
    written_by_gdal(&format!("{}.dxf", contours.name), |path| {
        let mut dataset = DriverManager::get_driver_by_name("DXF")?.create_vector_only(path)?;
        let layer =
            dataset.create_layer(LayerOptions { name: "entities", ..LayerOptions::default() })?;
        for contour in &contours.features {
            let mut feature = Feature::new(layer.defn())?;
            feature.set_geometry(shape_of(contour)?)?;
            let name = format!("{} {}", contours.name, contour.label());
            feature.set_field_string(feature.field_index("Layer")?, &name)?;
            if contours.are_areas {
                fill(&feature, contour.colour)?;
            }
            feature.create(&layer)?;
        }
        dataset.close()
    })
}

fn shape_of(contour: &Contour) -> gdal::errors::Result<Geometry> {
    let geo::Geometry::LineString(line) = &contour.shape else { return contour.shape.to_gdal() };
    let mut raised = Geometry::empty(OGRwkbGeometryType::wkbLineString25D)?;
    for at in line {
        raised.add_point((at.x, at.y, contour.values[0]));
    }
    Ok(raised)
}

#[expect(unsafe_code, reason = "the gdal crate does not bind a feature's style")]
fn fill(feature: &Feature, [red, green, blue]: [u8; 3]) -> gdal::errors::Result<()> {
    let style = std::ffi::CString::new(format!("BRUSH(fc:#{red:02x}{green:02x}{blue:02x})"))?;
    // SAFETY: the feature is alive, and GDAL copies the text.
    unsafe { gdal_sys::OGR_F_SetStyleString(feature.c_feature(), style.as_ptr()) };
    Ok(())
}
