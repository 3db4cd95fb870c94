//! How a figure looks, and which of its forms are drawn.

use skewmap_report::{Palette, Paper, ScaleUnit};

/// None of it changes a value.
#[derive(Debug, Clone)]
pub struct FigureStyle {
    /// None for the name of the value.
    pub title: Option<String>,
    /// Whether it has coasts, borders and a locator.
    pub has_base_map: bool,
    /// None for one that suits the values.
    pub palette: Option<Palette>,
    /// The paper.
    pub paper: Paper,
    /// The resolution of the PNG.
    pub dpi: u32,
    /// The unit of the scale bar.
    pub scale_unit: ScaleUnit,
    /// Whether each station's id is written beside it.
    pub station_ids: bool,
    /// None for the name that the folder has.
    pub value_name: Option<String>,
    /// The value's unit.
    pub value_unit: Option<String>,
}

impl FigureStyle {
    /// As in "Rainfall (mm)".
    pub fn quantity(&self, usual_name: &str) -> String {
        self.with_unit(self.value_name.as_deref().unwrap_or(usual_name))
    }

    pub(crate) fn with_unit(&self, name: &str) -> String {
        self.value_unit.as_ref().map_or(name.to_owned(), |unit| format!("{name} ({unit})"))
    }

    /// As in "Chance of more than 50 mm".
    pub fn chance_above(&self, threshold: f64) -> String {
        let unit = self.value_unit.as_ref().map_or(String::new(), |unit| format!(" {unit}"));
        format!("Chance of more than {threshold}{unit}")
    }
}

/// The layers get their styles whichever of these is drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Wanted {
    /// The page, as PNG, SVG and PDF.
    pub picture: bool,
    /// The HTML report and its figures.
    pub report: bool,
    /// The QGIS project.
    pub project: bool,
}

impl Wanted {
    /// Whether anything is.
    pub fn any(self) -> bool {
        self.picture || self.report || self.project
    }
}
