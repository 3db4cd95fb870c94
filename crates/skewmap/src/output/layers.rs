//! Writes layers with their styles, and the QGIS project that opens them.

use geo::Rect;
use skewmap_folder::Draft;
use skewmap_gis::qgis::{PrintedPage, Project, ProjectLayer, Style, project_xml};
use skewmap_gis::{ColumnKind, Crs, Features, write_geojson, write_geopackage};
use skewmap_report::Locator;

use super::backdrop::Backdrop;
use super::backdrop_layers;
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
                in_legend: id != "isolines",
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
            self.add_vector(
                features,
                Style::isolines(legend.index_step()),
                "Isolines",
                decimals(1e-5),
            )?;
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
                Style::bands(&legend.labelled_classes()),
                &legend.quantity,
                decimals(1e-8),
            )?;
        }
        Ok(())
    }

    /// The style of `id`.tif, which has been written. It shows unless something lies over it.
    pub(super) fn add_raster(&mut self, id: &'static str, legend: &Legend) -> Result<()> {
        let style = Style::raster(&legend.labelled_classes());
        self.draft.write(&format!("{id}.qml"), style.qml())?;
        if let Some(crs) = self.crs.cloned() {
            let visible = self
                .project
                .iter()
                .all(|layer| ["stations", "map_regions", "isolines"].contains(&layer.id));
            let (title, source) = (format!("{} (raster)", legend.quantity), format!("{id}.tif"));
            self.project.push(ProjectLayer {
                id,
                title,
                source,
                crs,
                style,
                visible,
                in_legend: visible,
            });
        }
        Ok(())
    }

    /// Keeps the last layer out of the print layout's legend.
    pub(super) fn leave_out_of_legend(&mut self) {
        if let Some(layer) = self.project.last_mut() {
            layer.in_legend = false;
        }
    }

    /// Writes what is still to be written of the layers, and the project.
    pub(super) fn finish(
        mut self,
        title: &str,
        subtitle: &str,
        extent: Rect,
        backdrop: Option<&Backdrop>,
    ) -> Result<()> {
        if !self.packaged.is_empty() {
            write_geopackage(
                &self.draft.path(PACKAGE)?,
                std::mem::take(&mut self.packaged),
                self.crs,
            )?;
        }
        let Some((crs, backdrop)) =
            self.crs.zip(backdrop).filter(|_| self.output.wants(OutputKind::Project))
        else {
            return Ok(());
        };
        self.add_backdrop(backdrop, crs, extent)?;
        let scenery = &backdrop.scenery;
        let page = PrintedPage {
            title: title.to_owned(),
            subtitle: subtitle.to_owned(),
            note: scenery.note.clone(),
            millimetres: backdrop.page.millimetres(),
            degrees: backdrop.degrees,
            scale_unit: backdrop.page.scale(),
            km_per_unit: scenery.km_per_unit.or(crs.km_per_unit()).unwrap_or(1.0),
            locator: scenery
                .locator
                .as_ref()
                .map(|locator| (locator.to_svg().as_str().to_owned(), Locator::ASPECT)),
        };
        let project = Project { crs: crs.clone(), extent, layers: self.project, page };
        Ok(self.draft.write("map.qgs", project_xml(&project)?)?)
    }

    fn add_backdrop(&mut self, backdrop: &Backdrop, crs: &Crs, extent: Rect) -> Result<()> {
        let layers = backdrop_layers::of(&backdrop.scenery, extent);
        if layers.is_empty() || self.draft.is_taken(backdrop_layers::FILE) {
            return Ok(());
        }
        let mut over = self
            .project
            .iter()
            .take_while(|layer| ["stations", "map_regions"].contains(&layer.id))
            .count();
        let mut packaged = Vec::new();
        for layer in layers {
            let id = layer.features.name;
            let entry = ProjectLayer {
                id,
                title: layer.title,
                source: format!("{}|layername={id}", backdrop_layers::FILE),
                crs: crs.clone(),
                style: layer.style.clone(),
                visible: true,
                in_legend: layer.in_legend,
            };
            if layer.is_over {
                self.project.insert(over, entry);
                over += 1;
            } else {
                self.project.push(entry);
            }
            if layer.is_over && id == backdrop_layers::WATER {
                for each in &mut self.project {
                    each.style = each.style.clone().clear_of(id);
                }
            }
            packaged.push((layer.features, layer.style));
        }
        Ok(write_geopackage(&self.draft.path(backdrop_layers::FILE)?, packaged, Some(crs))?)
    }
}
