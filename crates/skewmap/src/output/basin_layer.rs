//! A layer of basins, as the bytes of its file and of its style.

use std::path::Path;

use geo::MultiPolygon;
use serde_json::Value;
use skewmap_gis::qgis::Style;
use skewmap_gis::{ColumnKind, Crs, Features, packaged_styles, write_geojson, write_geopackage};
use skewmap_ground::cut_at_date_line;

use crate::error::{Error, ErrorKind, Result};
use crate::results::{Basin, BasinField};
use crate::settings::VectorFormat;

const NAME: &str = "basins";
/// A centimetre, in degrees.
const DECIMALS: i32 = 7;

/// The fields, each with its value for every basin.
pub(crate) struct BasinLayer<'a> {
    basins: &'a [Basin],
    columns: Vec<(String, ColumnKind, Vec<Value>)>,
}

impl<'a> BasinLayer<'a> {
    /// With the ids alone.
    pub(crate) fn new(basins: &'a [Basin]) -> Self {
        let mut layer = Self { basins, columns: Vec::new() };
        layer.add_fields(&[("id", ColumnKind::Text, |basin| basin.id.as_str().into())]);
        layer
    }

    pub(crate) fn add_fields(&mut self, fields: &[BasinField]) {
        for &(name, kind, value) in fields {
            self.add(name, kind, self.basins.iter().map(value));
        }
    }

    pub(crate) fn add(
        &mut self,
        name: &str,
        kind: ColumnKind,
        values: impl Iterator<Item = Value>,
    ) {
        self.columns.push((name.to_owned(), kind, values.collect()));
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.columns.iter().any(|(own, ..)| own == name)
    }

    /// In degrees.
    pub(crate) fn as_geojson(&self) -> Result<Vec<u8>> {
        let outline = |site: usize| self.basins[site].outline.clone().map(cut_at_date_line);
        bytes_of("basins.geojson", |path| write_geojson(path, self.features(outline), DECIMALS))
    }

    /// With its style inside. `outline` gives each site's, in `crs`.
    pub(crate) fn as_geopackage(
        &self,
        outline: impl Fn(usize) -> Option<MultiPolygon>,
        crs: &Crs,
    ) -> Result<Vec<u8>> {
        let layers = vec![(self.features(outline), Style::basins())];
        bytes_of("basins.gpkg", |path| write_geopackage(path, layers, Some(crs)))
    }

    fn features<'b>(
        &'b self,
        outline: impl Fn(usize) -> Option<MultiPolygon> + 'b,
    ) -> Features<'b> {
        let row = move |site: usize| {
            let values = self.columns.iter().map(|(.., values)| values[site].clone());
            (outline(site).map(Into::into), values.collect())
        };
        Features {
            name: NAME,
            fields: self.columns.iter().map(|(name, kind, _)| (name.clone(), *kind)).collect(),
            rows: Box::new((0..self.basins.len()).map(row)),
        }
    }
}

/// By the ending of the file that is to be written. It fails if writing that would lose anything.
pub(crate) fn format_of(path: &Path) -> Result<VectorFormat> {
    let shown = path.display();
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if ending == "geojson" || ending == "json" {
        return Ok(VectorFormat::GeoJson);
    }
    if ending != "gpkg" {
        return Err(Error::usage(format!(
            "--out {shown}: give a file that ends in .gpkg or .geojson"
        )));
    }
    let refuse =
        |problem: String| Err(Error::new(ErrorKind::Output, format!("{shown}: {problem}")));
    // SQLite would take what is in that file for a part of the new package.
    if Path::new(&format!("{shown}-wal")).metadata().is_ok_and(|about| about.len() > 0) {
        return refuse(
            "another program has edits to it; close it there, or give --out another name".into(),
        );
    }
    let layers =
        if path.is_file() { packaged_styles(path).unwrap_or_default() } else { Default::default() };
    match layers.into_keys().find(|name| name != NAME) {
        Some(other) => {
            refuse(format!("its layer {other:?} would be lost; give --out another name"))
        }
        None => Ok(VectorFormat::GeoPackage),
    }
}

/// GDAL writes only to a path, and a file is to take its name only once it is whole.
fn bytes_of(
    name: &str,
    write: impl FnOnce(&Path) -> std::result::Result<(), skewmap_gis::Error>,
) -> Result<Vec<u8>> {
    let scratch =
        tempfile::tempdir().map_err(|cause| Error::writing(&std::env::temp_dir(), cause))?;
    let path = scratch.path().join(name);
    write(&path)?;
    std::fs::read(&path).map_err(|cause| Error::writing(&path, cause))
}
