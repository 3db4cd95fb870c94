//! How a figure looks, and which of its forms are drawn.

use skewmap_report::{MapStyle, PageSetup, Palette, Paper, Ramp, ScaleUnit};
use skewmap_text::length_text;

use crate::{Export, FigureDetails};

/// None of it changes a value.
#[derive(Debug, Clone)]
pub struct FigureStyle {
    /// None for the name of the value.
    pub title: Option<String>,
    /// Bands or lines.
    pub kind: MapStyle,
    /// Whether it has coasts, borders and a locator.
    pub has_base_map: bool,
    /// None for one that suits the values.
    pub palette: Option<Palette>,
    /// The paper.
    pub paper: Paper,
    /// The resolution of the PNG.
    pub dpi: u32,
    /// The unit of its distances and areas.
    pub scale_unit: ScaleUnit,
    /// Whether each station's id is written beside it.
    pub station_ids: bool,
    /// None for the name that the folder has.
    pub value_name: Option<String>,
    /// The value's unit.
    pub value_unit: Option<String>,
    /// The other formats that its lines and bands are written in.
    pub exports: Vec<Export>,
    /// The rest.
    pub details: FigureDetails,
}

impl FigureStyle {
    /// As in "Rainfall (mm)".
    pub fn quantity(&self, usual_name: &str) -> String {
        self.with_unit(self.value_name.as_deref().unwrap_or(usual_name))
    }

    pub(crate) fn with_unit(&self, name: &str) -> String {
        self.value_unit.as_ref().map_or(name.to_owned(), |unit| format!("{name} ({unit})"))
    }

    /// The name of the unit of its distances, and that unit's length in km.
    pub(crate) fn unit(&self) -> (&'static str, f64) {
        PageSetup { scale_unit: self.scale_unit, ..PageSetup::default() }.scales()[0]
    }

    /// As in "140 km" or "87 miles".
    pub fn distance(&self, km: f64) -> String {
        let (name, unit_km) = self.unit();
        length_text(km / unit_km, name)
    }

    /// The same for the distance that counts as far, which is a round number of km.
    pub fn far_distance(&self, km: f64) -> String {
        if self.scale_unit == ScaleUnit::Kilometres {
            format!("{km} km")
        } else {
            self.distance(km)
        }
    }

    /// The field that labels the overlay in a file of this name.
    pub fn label_field(&self, file: &str) -> Option<String> {
        self.details.overlay(file).label
    }

    /// The colours, unless none are chosen and they are the `usual` ones.
    pub(crate) fn ramp(&self, usual: Palette) -> Ramp {
        let own = Ramp::through(&self.details.colours);
        let ramp = own.unwrap_or_else(|| Ramp::of(self.palette.unwrap_or(usual)));
        if self.details.reverse_colours { ramp.reversed() } else { ramp }
    }

    pub(crate) fn is_lines(&self) -> bool {
        self.kind == MapStyle::Lines
    }

    pub(crate) fn has_hachures(&self) -> bool {
        self.details.hachures.unwrap_or(self.is_lines())
    }

    /// The step of the heavier lines, where that of all is an even `interval`.
    pub(crate) fn index_step(&self, interval: Option<f64>) -> Option<f64> {
        let every = self.details.index_every.unwrap_or(5);
        interval.filter(|_| every > 0).map(|step| skewmap_isolines::clean(f64::from(every) * step))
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
