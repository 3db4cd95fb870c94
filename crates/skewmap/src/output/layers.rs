//! Writes layers with their styles, and the QGIS project that opens them.

use geo::Rect;
use skewmap_folder::Draft;
use skewmap_gis::qgis::{Project, ProjectLayer, Style, project_xml};
use skewmap_gis::{ColumnKind, Crs, Features, write_geojson, write_geopackage};

use super::contours::{ContourPart, Tracing};
use super::legend::Legend;
use crate::error::Result;
use crate::log::Log;
use crate::settings::{OutputKind, OutputSettings, VectorFormat};

const PACKAGE: &str = "map.gpkg";

/// What the isolines and bands are traced from.
pub(crate) struct ContourLayers<'a> {
    pub(crate) parts: Vec<ContourPart<'a>>,
    pub(crate) legend: &'a Legend,
    /// The side of a cell in the grid's units.
    pub(crate) cell: f64,
}

/// Layers are added from the top of the map down.
pub(super) struct LayerWriter<'a> {
    draft: &'a mut Draft,
    output: &'a OutputSettings,
    crs: Option<&'a Crs>,
    project: Vec<ProjectLayer>,
    packaged: Vec<(Features<'a>, Style)>,
}

impl<'a> LayerWriter<'a> {
    pub(super) fn new(
        draft: &'a mut Draft,
        output: &'a OutputSettings,
        crs: Option<&'a Crs>,
    ) -> Self {
        Self { draft, output, crs, project: Vec::new(), packaged: Vec::new() }
    }

    /// `features` are in longitude and latitude for GeoJSON, else in the grid's system.
    pub(super) fn add_vector(
        &mut self,
        features: Features<'a>,
        style: Style,
        title: &str,
        decimals: i32,
    ) -> Result<()> {
        let id = features.name;
        let (source, crs) = match self.output.format {
            VectorFormat::GeoJson => {
                write_geojson(&self.draft.path(&format!("{id}.geojson"))?, features, decimals)?;
                self.draft.write(&format!("{id}.qml"), style.qml())?;
                (
                    format!("{id}.geojson"),
                    if self.crs.is_some() { Some(Crs::wgs84()?) } else { None },
                )
            }
            VectorFormat::GeoPackage => {
                self.packaged.push((features, style.clone()));
                (format!("{PACKAGE}|layername={id}"), self.crs.cloned())
            }
        };
        if let Some(crs) = crs {
            self.project.push(ProjectLayer {
                id,
                title: title.to_owned(),
                source,
                crs,
                style,
                visible: true,
            });
        }
        Ok(())
    }

    pub(super) fn add_contours(&mut self, layers: &ContourLayers, log: &Log) -> Result<()> {
        let (lines, bands) =
            (self.output.wants(OutputKind::Isolines), self.output.wants(OutputKind::Bands));
        let (legend, in_lon_lat) = (layers.legend, self.output.format == VectorFormat::GeoJson);
        log.progress("contouring", 0, 2);
        let traced = Tracing { classes: &legend.classes, crs: self.crs, in_lon_lat, lines, bands }
            .run(&layers.parts)?;
        log.progress("contouring", 1, 2);
        let degrees =
            layers.cell * self.crs.and_then(Crs::km_per_unit).map_or(1.0, |km| km / 111.0);
        // Rounding must stay well below the gaps between rings, or a band could become invalid.
        let decimals = |share_of_cell: f64| {
            (-(degrees * share_of_cell).log10()).ceil().clamp(7.0, 13.0) as i32
        };
        let fields = |names: &[&str]| {
            names.iter().map(|&name| (name.to_owned(), ColumnKind::Real)).collect()
        };
        if lines {
            let rows = traced
                .lines
                .into_iter()
                .map(|isoline| (Some(isoline.line.into()), vec![isoline.level.into()]));
            let features =
                Features { name: "isolines", fields: fields(&["level"]), rows: Box::new(rows) };
            self.add_vector(features, Style::isolines(), "Isolines", decimals(1e-5))?;
        }
        if bands {
            let rows = traced.bands.into_iter().map(|band| {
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
    pub(super) fn add_raster(&mut self, id: &'static str, legend: &Legend) -> Result<()> {
        let style = Style::raster(&legend.for_qgis());
        self.draft.write(&format!("{id}.qml"), style.qml())?;
        if let Some(crs) = self.crs.cloned() {
            let visible =
                self.project.iter().all(|layer| ["stations", "isolines"].contains(&layer.id));
            let (title, source) = (format!("{} (raster)", legend.quantity), format!("{id}.tif"));
            self.project.push(ProjectLayer { id, title, source, crs, style, visible });
        }
        Ok(())
    }

    /// Writes what is still to be written of the layers, and the project.
    pub(super) fn finish(self, title: &str, subtitle: &str, extent: Rect) -> Result<()> {
        if !self.packaged.is_empty() {
            write_geopackage(&self.draft.path(PACKAGE)?, self.packaged, self.crs)?;
        }
        if self.output.wants(OutputKind::Project)
            && let Some(crs) = self.crs.cloned()
        {
            let (title, subtitle) = (title.to_owned(), subtitle.to_owned());
            let project = Project { title, subtitle, crs, extent, layers: self.project };
            self.draft.write("map.qgs", project_xml(&project)?)?;
        }
        Ok(())
    }
}
