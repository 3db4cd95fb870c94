//! How the picture, the report's maps and the print layout look.

use std::path::PathBuf;

use skewmap_figure::{Export, FigureDetails, FigureStyle};
use skewmap_report::{MapStyle, Palette, Paper, ScaleUnit};

use super::Settings;

/// How the map looks. None of it changes a value.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct FigureSettings {
    /// What is drawn under and around the map.
    pub basemap: Basemap,
    /// GIS files to draw for reference.
    pub overlays: Vec<PathBuf>,
    /// None for blue to red where the values have both signs or are skews, and else yellow to blue.
    pub palette: Option<Palette>,
    /// The paper.
    pub page: Paper,
    /// The resolution of the PNG; None for 200 dots to the inch.
    pub dpi: Option<u32>,
    /// The unit of the distances and areas of the picture and the report.
    pub scale_unit: ScaleUnit,
    /// Whether each station's id is written beside it.
    pub station_ids: bool,
    /// What the mapped value is called; None for the name of its column or raster.
    pub value_name: Option<String>,
    /// Its unit, as in `mm`.
    pub value_unit: Option<String>,
    /// Coloured bands, or lines alone.
    pub style: MapStyle,
    /// Further formats for the lines and bands.
    pub exports: Vec<Export>,
    /// The rest of the style.
    pub details: FigureDetails,
}

impl Settings {
    pub(crate) fn figure_style(&self) -> FigureStyle {
        let figure = &self.figure;
        FigureStyle {
            title: self.output.title.clone(),
            kind: figure.style,
            has_base_map: figure.basemap == Basemap::Auto,
            palette: figure.palette,
            paper: figure.page,
            dpi: figure.dpi.unwrap_or(200),
            scale_unit: figure.scale_unit,
            station_ids: figure.station_ids,
            value_name: figure.value_name.clone(),
            value_unit: figure.value_unit.clone(),
            exports: figure.exports.clone(),
            details: figure.details.clone(),
        }
    }
}

/// What only [`draw`](crate::draw) takes. It keeps the style of a folder wherever the settings are at
/// their defaults.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct DrawSettings {
    /// Options whose stored values are dropped, by their names on the command line; or `all`.
    pub reset: Vec<String>,
    /// Lines with a field `level`, to be drawn in place of the folder's. It keeps a copy of them.
    pub isolines: Option<PathBuf>,
}

/// What is drawn under and around the map.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Basemap {
    /// Coasts, lakes, rivers and borders, unless the map is too small for their detail.
    #[default]
    Auto,
    /// Nothing.
    None,
}
