//! Writes layers as one GeoPackage, with their QGIS styles inside.

use std::collections::BTreeMap;
use std::path::Path;

use gdal::spatial_ref::SpatialRef;
use gdal::vector::sql::Dialect;
use gdal::vector::{Feature, LayerAccess, LayerOptions, OGRFieldType, OGRwkbGeometryType, ToGdal};
use gdal::{DatasetOptions, DriverManager, GdalOpenFlags};
use serde_json::{Value, json};

use crate::qgis::{GeometryKind, Style};
use crate::{ColumnKind, Crs, Error, Features, runtime};

const STYLES: &str = "layer_styles";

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
        let styles = style_table(layers.iter().map(|(features, style)| (features.name, style)));
        for (features, style) in layers {
            add_layer(&mut transaction, features, style.geometry, reference.as_ref())?;
        }
        add_layer(&mut transaction, styles, None, None)?;
        transaction.commit()?;
        dataset.close()
    });
    written.map_err(|cause| Error::writing(path, cause))
}

/// Replaces or adds `layers` in a package that skewmap wrote, and gives these and the `restyled`
/// ones their styles. Whatever else it holds stays.
pub fn amend_geopackage(
    path: &Path,
    layers: Vec<(Features, Style)>,
    restyled: &[(&'static str, Style)],
    crs: Option<&Crs>,
) -> Result<(), Error> {
    let written = runtime::watched(|| {
        let reference = crs.map(Crs::reference).transpose()?;
        let mut dataset = open_package(path, GdalOpenFlags::GDAL_OF_UPDATE)?;
        let mut styles = restyled.to_vec();
        for (features, style) in layers {
            if dataset.layers().any(|layer| layer.name() == features.name) {
                run_sql(&dataset, &format!("DELLAYER:{}", features.name))?;
            }
            let name = features.name;
            let mut transaction = dataset.start_transaction()?;
            add_layer(&mut transaction, features, style.geometry, reference.as_ref())?;
            transaction.commit()?;
            styles.push((name, style));
        }
        let table = style_table(styles.iter().map(|(name, style)| (*name, style)));
        if dataset.layers().all(|layer| layer.name() != STYLES) {
            add_layer(&mut dataset, table, None, None)?;
            return dataset.close();
        }
        for (name, _) in &styles {
            run_sql(
                &dataset,
                &format!(
                    "DELETE FROM {STYLES} WHERE f_table_name = '{name}' AND styleName = '{name}'"
                ),
            )?;
        }
        add_rows(&dataset.layer_by_name(STYLES)?, table)?;
        dataset.close()
    });
    written.map_err(|cause| Error::writing(path, cause))
}

/// Each layer of a package by its name, with the QML of the style that has that name too.
pub fn packaged_styles(path: &Path) -> Result<BTreeMap<String, String>, Error> {
    let read = runtime::watched(|| {
        let dataset = open_package(path, GdalOpenFlags::GDAL_OF_READONLY)?;
        let mut styles: BTreeMap<String, String> =
            dataset.layers().map(|layer| (layer.name(), String::new())).collect();
        if styles.remove(STYLES).is_none() {
            return Ok(styles);
        }
        for feature in dataset.layer_by_name(STYLES)?.features() {
            let text = |field| -> gdal::errors::Result<String> {
                Ok(feature.field_as_string(feature.field_index(field)?)?.unwrap_or_default())
            };
            let name = text("f_table_name")?;
            if name == text("styleName")? && styles.contains_key(&name) {
                styles.insert(name, text("styleQML")?);
            }
        }
        Ok(styles)
    });
    read.map_err(|cause| {
        Error::in_file(path, format!("it cannot be read ({cause}); make the map again"))
    })
}

fn open_package(path: &Path, access: GdalOpenFlags) -> gdal::errors::Result<gdal::Dataset> {
    let options = DatasetOptions {
        open_flags: access | GdalOpenFlags::GDAL_OF_VECTOR,
        allowed_drivers: Some(&["GPKG"]),
        ..DatasetOptions::default()
    };
    gdal::Dataset::open_ex(std::path::absolute(path).as_deref().unwrap_or(path), options)
}

/// Only skewmap's own names go into a statement.
fn run_sql(dataset: &gdal::Dataset, statement: &str) -> gdal::errors::Result<()> {
    dataset.execute_sql(statement, None, Dialect::DEFAULT).map(drop)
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
    add_rows(&layer, features)
}

fn add_rows(layer: &gdal::vector::Layer, features: Features) -> gdal::errors::Result<()> {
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
        feature.create(layer)?;
    }
    Ok(())
}

/// The table in which QGIS looks for a layer's default style.
fn style_table<'a>(layers: impl Iterator<Item = (&'a str, &'a Style)>) -> Features<'static> {
    let row = |(name, style): (&str, &Style)| {
        let name = json!(name);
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
    let rows: Vec<_> = layers.map(row).collect();
    let fields = rows.iter().take(1).flatten().cloned().map(field).collect();
    let rows = rows.into_iter().map(|row| (None, row.map(|(_, value)| value).to_vec()));
    Features { name: STYLES, fields, rows: Box::new(rows) }
}
