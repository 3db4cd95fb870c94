//! `map.gpkg`, which holds the styles of its layers too.

use std::collections::BTreeMap;
use std::path::Path;

use skewmap_folder::{Draft, PACKAGE};
use skewmap_gis::qgis::Style;
use skewmap_gis::{Crs, Features, amend_geopackage, read_layers, write_geopackage};

use crate::error::Result;
use crate::regions;

/// The changes that are to be made to it.
pub(crate) struct Package<'a> {
    /// The layers that the folder's present one has, with their styles as QML.
    present: BTreeMap<String, String>,
    new: Vec<(Features<'a>, Style)>,
    restyled: Vec<(&'static str, Style)>,
}

impl<'a> Package<'a> {
    pub(crate) fn new(present: BTreeMap<String, String>) -> Self {
        Self { present, new: Vec::new(), restyled: Vec::new() }
    }

    pub(crate) fn add(&mut self, features: Features<'a>, style: Style) {
        self.new.push((features, style));
    }

    /// Does nothing unless it has that layer, in another style.
    pub(crate) fn restyle(&mut self, name: &'static str, style: &Style) {
        if self.present.get(name).is_some_and(|qml| *qml != style.qml()) {
            self.restyled.push((name, style.clone()));
        }
    }

    pub(crate) fn holds(&self, name: &str) -> bool {
        self.present.contains_key(name)
            || self.new.iter().any(|(features, _)| features.name == name)
    }

    /// A package that needs no change is left alone, since SQLite would not give the same bytes.
    pub(crate) fn write(mut self, draft: &mut Draft, crs: Option<&Crs>) -> Result<()> {
        if !draft.holds(PACKAGE) {
            if !self.new.is_empty() {
                write_geopackage(&draft.path(PACKAGE)?, self.new, crs)?;
            }
            return Ok(());
        }
        self.drop_regions_if_unchanged(&draft.folder().join(PACKAGE))?;
        if !self.new.is_empty() || !self.restyled.is_empty() {
            amend_geopackage(&draft.copy_of_package()?, self.new, &self.restyled, crs)?;
        }
        Ok(())
    }

    /// The regions are made anew for each drawing, and differ only if the water that hides them does.
    fn drop_regions_if_unchanged(&mut self, path: &Path) -> Result<()> {
        let Some(place) = self.new.iter().position(|(features, _)| features.name == regions::LAYER)
        else {
            return Ok(());
        };
        let (mut features, style) = self.new.remove(place);
        let rows: Vec<_> = features.rows.collect();
        let layers = read_layers(path)?.unwrap_or_default();
        let is_unchanged = layers.iter().any(|layer| {
            let shapes = layer.features.iter().map(|(shape, _)| shape);
            layer.name == regions::LAYER && shapes.eq(rows.iter().map(|(shape, _)| shape))
        });
        if is_unchanged {
            self.restyle(regions::LAYER, &style);
        } else {
            features.rows = Box::new(rows.into_iter());
            self.add(features, style);
        }
        Ok(())
    }
}
