//! Gives a folder's layers their styles, and writes those that are new.

use std::collections::BTreeMap;

use skewmap_folder::{
    Draft, EXCEEDANCE_RASTER, FLOOD_RASTER, MSE_RASTER, PACKAGE, SKEW_RASTER, STD_ERROR_RASTER,
    StoredSideMap, YEARS_RASTER,
};
use skewmap_gis::qgis::{ProjectLayer, Stroke, Style};
use skewmap_gis::{ColumnKind, Crs, Features, packaged_styles, write_geojson};
use skewmap_ground::{CutSurface, Tracing};
use skewmap_isolines::{Isoline, Levels};
use skewmap_report::{LineKind, Pen};

use crate::backdrop::layers::stroke_of;
use crate::decoration::Decoration;
use crate::error::Result;
use crate::legend::Legend;
use crate::package::Package;
use crate::{FigureStyle, Subject, regions, stations};

pub(crate) const STATIONS: &str = "stations";
pub(crate) const ISOLINES: &str = "isolines";
pub(crate) const BANDS: &str = "bands";
const PATTERN: &str = "pattern_isolines";
const FLOOD_LINES: &str = "q100_isolines";

/// The layers that a folder does not have yet, or not at its present levels.
#[derive(Default)]
pub struct NewLayers<'a> {
    /// Whether they go into one GeoPackage in the grid's system, or into GeoJSON files in degrees.
    pub are_packaged: bool,
    /// The stations, in those coordinates.
    pub stations: Option<Features<'a>>,
    /// The surface in the grid's own cells.
    pub surface: Option<CutSurface<'a>>,
    /// Whether isolines are traced from it.
    pub lines: bool,
    /// Whether bands are.
    pub bands: bool,
    /// Whether the lines of a study's kriged pattern are traced, if it has one.
    pub pattern: bool,
    /// Whether those of its 100-year flood are.
    pub floods: bool,
}

impl<'a> NewLayers<'a> {
    /// To trace again those of the lines and the bands that the folder has.
    pub fn retraced(draft: &Draft, surface: CutSurface<'a>) -> Result<Self> {
        let packaged = styles_in_package(draft)?;
        let has = |name| packaged.contains_key(name) || draft.holds(&format!("{name}.geojson"));
        Ok(Self {
            are_packaged: draft.holds(PACKAGE),
            stations: None,
            surface: Some(surface),
            lines: has(ISOLINES),
            bands: has(BANDS),
            pattern: has(PATTERN),
            floods: false,
        })
    }
}

fn styles_in_package(draft: &Draft) -> Result<BTreeMap<String, String>> {
    if !draft.holds(PACKAGE) {
        return Ok(BTreeMap::new());
    }
    Ok(packaged_styles(&draft.folder().join(PACKAGE))?)
}

/// Returns the layers of the project, from the top of the map down. It has the regions of any `decoration`.
pub(crate) fn write(
    subject: Subject,
    legend: Option<&Legend>,
    decoration: Option<&Decoration>,
    mut new: NewLayers,
    draft: &mut Draft,
) -> Result<Vec<ProjectLayer>> {
    let mut writer = LayerWriter {
        package: Package::new(styles_in_package(draft)?),
        draft,
        are_packaged: new.are_packaged,
        crs: subject.crs(),
        style: subject.style,
        project: Vec::new(),
    };
    if let Some(style) = station_style(subject, legend)? {
        writer.add_vector(STATIONS, new.stations.take(), 9, style, subject.station_title())?;
    }
    if let Some((decoration, ground)) = decoration.zip(subject.data.ground.as_ref())
        && let Some(first) = decoration.regions.first()
    {
        let is_outlined = first.name.is_some();
        let edge = stroke_of(LineKind::Region.pen(subject.style.kind));
        let style = Style::captioned_areas(is_outlined.then_some(edge));
        // A recovered outline is no better than the layer that it was recovered beside.
        let is_there = writer.package.holds(regions::LAYER)
            || writer.draft.holds(&format!("{}.geojson", regions::LAYER));
        let mut features = None;
        if !(is_there && subject.data.findings.is_recovered) {
            features = Some(regions::layer(&decoration.regions, ground, !new.are_packaged)?);
        }
        writer.add_vector(regions::LAYER, features, 9, style, "Regions")?;
        if let Some(layer) = writer.project.last_mut() {
            layer.in_legend = is_outlined;
        }
    }
    if let Some((legend, surface)) = legend.zip(subject.data.surface.as_ref()) {
        writer.add_pattern(subject, new.pattern)?;
        writer.add_contours(&new, legend, subject.tracing(&legend.classes), surface.cell)?;
        writer.add_raster(SKEW_RASTER, legend)?;
        if let Some(error) = &surface.error {
            writer.add_raster(MSE_RASTER, &Legend::of_error(subject, error)?)?;
            if let Some(range) = error.years_range {
                let legend = Legend::covering("Equivalent years", &Levels::Automatic, range)?;
                writer.add_raster(YEARS_RASTER, &legend)?;
            }
            if let Some(range) = error.std_error_range {
                let quantity = subject.style.with_unit("Standard error");
                writer.add_raster(
                    STD_ERROR_RASTER,
                    &Legend::covering(&quantity, &Levels::Automatic, range)?,
                )?;
            }
        }
        if let Some(threshold) = subject.map.and_then(|map| map.exceedance_of) {
            let quantity = subject.style.chance_above(threshold);
            writer.add_raster(
                EXCEEDANCE_RASTER,
                &Legend::covering(&quantity, &Levels::Interval(0.1), (0.0, 1.0))?,
            )?;
        }
    }
    writer.add_floods(subject, new.floods)?;
    writer.package.write(writer.draft, writer.crs)?;
    Ok(writer.project)
}

/// None for the contours of a raster.
fn station_style(subject: Subject, legend: Option<&Legend>) -> Result<Option<Style>> {
    let Some(map) = subject.map else { return Ok(None) };
    let of_stations;
    let legend = match legend {
        Some(legend) => legend,
        None => {
            of_stations = Legend::of_stations(subject)?;
            &of_stations
        }
    };
    Ok(Some(Style::stations(&stations::look(subject, map, legend))))
}

/// Lines at an even `interval`, if they are.
pub(crate) fn line_style(style: &FigureStyle, interval: Option<f64>) -> Style {
    let heavy = Pen::of_isolines(style.kind, true).millimetres;
    let index = style.index_step(interval).map(|step| (step, heavy));
    Style::isolines(stroke_of(Pen::of_isolines(style.kind, false)), index, style.is_lines())
}

/// What the legend calls them.
pub(crate) fn line_title(name: &str, style: &FigureStyle, interval: Option<f64>) -> String {
    match interval.filter(|_| style.is_lines()) {
        Some(step) => format!("{name}, interval {step}"),
        None => name.to_owned(),
    }
}

pub(crate) fn line_features(name: &'static str, lines: Vec<Isoline>) -> Features<'static> {
    let rows = lines.into_iter().map(|own| (Some(own.line.into()), vec![own.level.into()]));
    Features { name, fields: vec![("level".into(), ColumnKind::Real)], rows: Box::new(rows) }
}

/// Layers are added from the top of the map down.
struct LayerWriter<'a, 'b> {
    draft: &'a mut Draft,
    package: Package<'b>,
    are_packaged: bool,
    crs: Option<&'a Crs>,
    style: &'a FigureStyle,
    project: Vec<ProjectLayer>,
}

impl<'b> LayerWriter<'_, 'b> {
    /// Without new `features`, this styles the layer if the folder has it. `decimals` are GeoJSON's.
    fn add_vector(
        &mut self,
        id: &'static str,
        features: Option<Features<'b>>,
        decimals: i32,
        style: Style,
        title: &str,
    ) -> Result<()> {
        let file = format!("{id}.geojson");
        match features {
            Some(features) if self.are_packaged => self.package.add(features, style.clone()),
            Some(features) => write_geojson(&self.draft.path(&file)?, features, decimals)?,
            None => self.package.restyle(id, &style),
        }
        let source;
        let crs;
        if self.draft.holds(&file) {
            self.draft.write(&format!("{id}.qml"), style.qml())?;
            source = file;
            crs = self.crs.map(|_| Crs::wgs84()).transpose()?;
        } else if self.package.holds(id) {
            source = format!("{PACKAGE}|layername={id}");
            crs = self.crs.cloned();
        } else {
            return Ok(());
        }
        if let Some(crs) = crs {
            let title = title.to_owned();
            let visible = id != BANDS || !self.style.is_lines();
            let in_legend = if id == ISOLINES { self.style.is_lines() } else { visible };
            self.project.push(ProjectLayer { id, title, source, crs, style, visible, in_legend });
        }
        Ok(())
    }

    /// Dashed, since they are not the map's.
    fn add_pattern(&mut self, subject: Subject, is_new: bool) -> Result<()> {
        let Some(pattern) = &subject.data.pattern else { return Ok(()) };
        let lines = is_new.then(|| self.lines_of(PATTERN, subject, pattern)).transpose()?;
        let stroke = Stroke {
            dashes: Some([1.6, 0.8]),
            ..stroke_of(Pen::of_isolines(self.style.kind, false))
        };
        self.add_vector(
            PATTERN,
            lines,
            7,
            Style::isolines(stroke, None, self.style.is_lines()),
            "Kriged pattern, not adopted",
        )
    }

    /// The project has them switched off, under the map of skew.
    fn add_floods(&mut self, subject: Subject, is_new: bool) -> Result<()> {
        let Some((floods, map)) = subject.flood_map() else { return Ok(()) };
        let first = self.project.len();
        let lines = is_new.then(|| self.lines_of(FLOOD_LINES, subject, map)).transpose()?;
        self.add_vector(FLOOD_LINES, lines, 7, line_style(self.style, None), &floods.map_title())?;
        self.add_raster(FLOOD_RASTER, &Legend::of_floods(floods, map))?;
        for layer in &mut self.project[first..] {
            layer.visible = false;
            layer.in_legend = false;
        }
        Ok(())
    }

    fn lines_of(
        &self,
        id: &'static str,
        subject: Subject,
        map: &StoredSideMap,
    ) -> Result<Features<'static>> {
        let tracing = Tracing {
            in_lon_lat: !self.are_packaged,
            bands: false,
            ..subject.tracing(&map.classes)
        };
        Ok(line_features(id, tracing.run(&map.cut())?.lines))
    }

    /// `cell` is the side of one of the grid's.
    fn add_contours(
        &mut self,
        new: &NewLayers,
        legend: &Legend,
        tracing: Tracing,
        cell: f64,
    ) -> Result<()> {
        let mut lines = None;
        let mut bands = None;
        if let Some(surface) = new.surface.as_ref().filter(|_| new.lines || new.bands) {
            let tracing = Tracing {
                in_lon_lat: !self.are_packaged,
                lines: new.lines,
                bands: new.bands,
                ..tracing
            };
            let traced = tracing.run(surface)?;
            lines = new.lines.then(|| line_features(ISOLINES, traced.lines));
            if new.bands {
                let rows = traced.bands.into_iter().map(|band| {
                    (Some(band.polygons.into()), vec![band.lower.into(), band.upper.into()])
                });
                bands = Some(Features {
                    name: BANDS,
                    fields: ["lower", "upper"]
                        .map(|name| (name.to_owned(), ColumnKind::Real))
                        .to_vec(),
                    rows: Box::new(rows),
                });
            }
        }
        let cells_crs = tracing.cells_crs.or(self.crs);
        let degrees = cell * cells_crs.and_then(Crs::km_per_unit).map_or(1.0, |km| km / 111.0);
        // Rounding must stay well below the gaps between rings, or a band could become invalid.
        let decimals = |share_of_cell: f64| {
            (-(degrees * share_of_cell).log10()).ceil().clamp(7.0, 13.0) as i32
        };
        let style = line_style(self.style, legend.interval());
        let title = line_title("Isolines", self.style, legend.interval());
        self.add_vector(ISOLINES, lines, decimals(1e-5), style, &title)?;
        let style = Style::bands(&legend.labelled_classes());
        self.add_vector(BANDS, bands, decimals(1e-8), style, &legend.quantity)
    }

    /// Styles a raster if the folder has it. It shows unless something lies over it.
    fn add_raster(&mut self, file: &'static str, legend: &Legend) -> Result<()> {
        if !self.draft.holds(file) {
            return Ok(());
        }
        let id = file.trim_end_matches(".tif");
        let style = Style::raster(&legend.labelled_classes());
        self.draft.write(&format!("{id}.qml"), style.qml())?;
        if let Some(crs) = self.crs.cloned() {
            let visible = !self.style.is_lines()
                && self
                    .project
                    .iter()
                    .all(|layer| [STATIONS, regions::LAYER, PATTERN, ISOLINES].contains(&layer.id));
            self.project.push(ProjectLayer {
                id,
                title: format!("{} (raster)", legend.quantity),
                source: file.to_owned(),
                crs,
                style,
                visible,
                in_legend: visible,
            });
        }
        Ok(())
    }
}
