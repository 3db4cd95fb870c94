//! Writes layers as one GeoPackage, with their QGIS styles inside.

use std::path::Path;

use gdal::DriverManager;
use gdal::spatial_ref::SpatialRef;
use gdal::vector::{Feature, LayerAccess, LayerOptions, OGRFieldType, OGRwkbGeometryType, ToGdal};
use serde_json::{Value, json};

use crate::qgis::{GeometryKind, Style};
use crate::{ColumnKind, Crs, Error, Features, runtime};

/// `crs` is that of the features; None if it is not known.
pub fn write_geopackage(
    path: &Path,
    layers: Vec<(Features, Style)>,
    crs: Option<&Crs>,
) -> Result<(), Error> {
    let written = runtime::watched(|| {
        let reference = crs.map(Crs::reference).transpose()?;
        let mut dataset = DriverManager::get_driver_by_name("GPKG")?.create_vector_only(path)?;
        let mut transaction = dataset.start_transaction()?;
        let styles = style_table(&layers);
        for (features, style) in layers {
            add_layer(&mut transaction, features, style.geometry, reference.as_ref())?;
        }
        add_layer(&mut transaction, styles, None, None)?;
        transaction.commit()?;
        dataset.close()
    });
    written.map_err(|cause| Error::writing(path, cause))
}

fn add_layer(
    dataset: &mut gdal::Dataset,
    features: Features,
    kind: Option<GeometryKind>,
    srs: Option<&SpatialRef>,
) -> gdal::errors::Result<()> {
    let ty = match kind {
        Some(GeometryKind::Point) => OGRwkbGeometryType::wkbPoint,
        Some(GeometryKind::Line) => OGRwkbGeometryType::wkbLineString,
        Some(GeometryKind::Polygon) => OGRwkbGeometryType::wkbMultiPolygon,
        None => OGRwkbGeometryType::wkbNone,
    };
    let options: &[&str] = if kind.is_some() { &[] } else { &["FID=id"] };
    let layer = dataset.create_layer(LayerOptions {
        name: features.name,
        srs,
        ty,
        options: Some(options),
    })?;
    for (name, kind) in &features.fields {
        let field_type = match kind {
            ColumnKind::Text => OGRFieldType::OFTString,
            ColumnKind::Real => OGRFieldType::OFTReal,
            ColumnKind::Boolean => OGRFieldType::OFTInteger,
        };
        // These two are the GeoPackage's own columns.
        let name = if name == "fid" || name == "geom" { format!("{name}_") } else { name.clone() };
        layer.create_defn_fields(&[(&name, field_type)])?;
    }
    for (geometry, values) in features.rows {
        let mut feature = Feature::new(layer.defn())?;
        geometry.iter().try_for_each(|geometry| feature.set_geometry(geometry.to_gdal()?))?;
        for (field, value) in values.iter().enumerate() {
            match value {
                Value::Bool(truth) => feature.set_field_integer(field, i32::from(*truth))?,
                Value::Number(number) => {
                    feature.set_field_double(field, number.as_f64().unwrap_or(f64::NAN))?
                }
                Value::String(text) => feature.set_field_string(field, &text.replace('\0', ""))?,
                _ => feature.set_field_null(field)?,
            }
        }
        feature.create(&layer)?;
    }
    Ok(())
}

/// The table in which QGIS looks for a layer's default style.
fn style_table(layers: &[(Features, Style)]) -> Features<'static> {
    let row = |(features, style): &(Features, Style)| {
        let name = json!(features.name);
        [
            ("f_table_catalog", json!("")),
            ("f_table_schema", json!("")),
            ("f_table_name", name.clone()),
            ("f_geometry_column", json!("geom")),
            ("styleName", name),
            ("styleQML", json!(style.qml())),
            ("styleSLD", json!("")),
            ("useAsDefault", json!(true)),
            ("description", json!("")),
            ("owner", json!("")),
            ("ui", json!("")),
            ("update_time", json!("2000-01-01T00:00:00Z")),
        ]
    };
    let field = |(name, value): (&str, Value)| {
        (name.to_owned(), if value.is_boolean() { ColumnKind::Boolean } else { ColumnKind::Text })
    };
    let rows: Vec<_> =
        layers.iter().map(|layer| (None, row(layer).map(|(_, value)| value).to_vec())).collect();
    Features {
        name: "layer_styles",
        fields: layers.iter().take(1).flat_map(row).map(field).collect(),
        rows: Box::new(rows.into_iter()),
    }
}
