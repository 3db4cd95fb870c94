//! Writes layers with their styles, and the QGIS project that opens them.

use geo::Rect;
use serde_json::{Map, Value};
use skewmap_gis::qgis::{Project, ProjectLayer, Style};
use skewmap_gis::{Crs, Features, FieldKind, write_geojson, write_geopackage};

use super::Legend;
use crate::cli::Settings;
use crate::cli::map_options::{DrawOptions, Format, OutputKind};
use crate::contours::{Piece, Tracing};
use crate::csv_text::number;
use crate::failure::Result;
use crate::folder::Draft;
use crate::log::Log;

const PACKAGE: &str = "map.gpkg";

/// Layers are added from the top of the map down.
pub(crate) struct Layers<'a> {
    pub(crate) draft: Draft,
    options: &'a DrawOptions,
    crs: Option<&'a Crs>,
    project: Vec<ProjectLayer>,
    packaged: Vec<(Features<'a>, Style)>,
}

impl<'a> Layers<'a> {
    pub(crate) fn new(draft: Draft, options: &'a DrawOptions, crs: Option<&'a Crs>) -> Self {
        Self { draft, options, crs, project: Vec::new(), packaged: Vec::new() }
    }

    pub(crate) fn in_lon_lat(&self) -> bool {
        self.options.format == Format::Geojson
    }

    /// `features` are in longitude and latitude if [`Self::in_lon_lat`] is, else in the grid's system.
    pub(crate) fn add_vector(
        &mut self,
        features: Features<'a>,
        style: Style,
        title: &str,
        decimals: i32,
    ) -> Result<()> {
        let id = features.name;
        let (source, crs) = if self.in_lon_lat() {
            write_geojson(&self.draft.path(&format!("{id}.geojson"))?, features, decimals)?;
            self.draft.write(&format!("{id}.qml"), style.qml())?;
            (format!("{id}.geojson"), self.crs.map(|_| Crs::wgs84()).transpose()?)
        } else {
            self.packaged.push((features, style.clone()));
            (format!("{PACKAGE}|layername={id}"), self.crs.cloned())
        };
        self.project.extend(crs.map(|crs| ProjectLayer {
            id,
            title: title.to_owned(),
            source,
            crs,
            style,
            visible: true,
        }));
        Ok(())
    }

    /// `cell` is the side of a cell in the grid's units.
    pub(crate) fn add_contours(
        &mut self,
        pieces: &[Piece],
        legend: &Legend,
        cell: f64,
        log: &Log,
    ) -> Result<()> {
        let (lines, bands) =
            (self.options.wants(OutputKind::Isolines), self.options.wants(OutputKind::Bands));
        if !lines && !bands {
            return Ok(());
        }
        log.progress("contouring", 0, 2);
        let contours = Tracing {
            classes: &legend.classes,
            crs: self.crs,
            in_lon_lat: self.in_lon_lat(),
            lines,
            bands,
        }
        .run(pieces)?;
        log.progress("contouring", 1, 2);
        let degrees = cell * self.crs.and_then(Crs::km_per_unit).map_or(1.0, |km| km / 111.0);
        // Rounding must stay well below the gaps between rings, or a band could become invalid.
        let decimals = |share_of_cell: f64| {
            (-(degrees * share_of_cell).log10()).ceil().clamp(7.0, 13.0) as i32
        };
        let fields =
            |names: &[&str]| names.iter().map(|&name| (name.to_owned(), FieldKind::Real)).collect();
        if lines {
            let rows = contours
                .lines
                .into_iter()
                .map(|isoline| (Some(isoline.line.into()), vec![isoline.level.into()]));
            let features =
                Features { name: "isolines", fields: fields(&["level"]), rows: Box::new(rows) };
            self.add_vector(features, Style::isolines(), "Isolines", decimals(1e-5))?;
        }
        if bands {
            let rows = contours.bands.into_iter().map(|band| {
                (Some(band.polygons.into()), vec![band.lower.into(), band.upper.into()])
            });
            let features = Features {
                name: "bands",
                fields: fields(&["lower", "upper"]),
                rows: Box::new(rows),
            };
            self.add_vector(
                features,
                Style::bands(&legend.for_qgis()),
                &legend.quantity,
                decimals(1e-8),
            )?;
        }
        Ok(())
    }

    /// The style of `id`.tif, which has been written. It shows unless something lies over it.
    pub(crate) fn add_raster(&mut self, id: &'static str, legend: &Legend) -> Result<()> {
        let style = Style::raster(&legend.for_qgis());
        self.draft.write(&format!("{id}.qml"), style.qml())?;
        let visible = self.project.iter().all(|layer| ["stations", "isolines"].contains(&layer.id));
        let (title, source) = (format!("{} (raster)", legend.quantity), format!("{id}.tif"));
        self.project.extend(self.crs.map(|crs| ProjectLayer {
            id,
            title,
            source,
            crs: crs.clone(),
            style,
            visible,
        }));
        Ok(())
    }

    /// Writes what is still to be written of the layers, and the project.
    pub(crate) fn finish(mut self, title: &str, subtitle: &str, extent: Rect) -> Result<Draft> {
        if !self.packaged.is_empty() {
            write_geopackage(&self.draft.path(PACKAGE)?, self.packaged, self.crs)?;
        }
        if let Some(crs) = self.crs.filter(|_| self.options.wants(OutputKind::Project)) {
            let project = Project {
                title: title.to_owned(),
                subtitle: subtitle.to_owned(),
                crs: crs.clone(),
                extent,
                layers: self.project,
            };
            self.draft.write("map.qgs", project.to_xml()?)?;
        }
        Ok(self.draft)
    }
}

/// Adds the two files that every folder has, and commits it. Returns a line that says what it holds.
pub(crate) fn close(
    mut draft: Draft,
    mut summary: Map<String, Value>,
    settings: &Settings,
    log: &Log,
) -> Result<String> {
    draft.write("settings.toml", settings.to_toml(draft.folder()))?;
    let mut names = [draft.names(), &["summary.json".to_owned()]].concat();
    names.sort();
    summary.insert("files".into(), names.clone().into());
    draft.write("summary.json", serde_json::to_string_pretty(&summary)? + "\n")?;
    names.retain(|name| !name.ends_with(".qml") && !name.contains('/'));
    let line = format!("Wrote {}: {}", draft.folder().display(), names.join(", "));
    draft.commit(log)?;
    Ok(line)
}

pub(crate) fn warn_if_no_lines(legend: &Legend, (min, max): (f32, f32), log: &Log) {
    if legend.classes.levels().is_empty() {
        let [min, max] = [min, max].map(|value| number(value.to_string().parse().ok()));
        log.warn(format!("there are no isolines: no level lies within the values' range, {min} to {max}; give a smaller --interval, or --levels"));
    }
}
