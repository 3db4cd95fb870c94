//! The details of a style, which an office may keep in one table of settings.

use std::collections::BTreeMap;

use skewmap_report::{Colour, LinePattern};

/// The `[figure]` table of a settings file. Each field is left at its default for the usual look.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct FigureDetails {
    /// In place of the method and its error. An empty one leaves them out.
    pub subtitle: Option<String>,
    /// In place of the names of the data and of skewmap, at the foot of the page.
    pub credit: Option<String>,
    /// Red, green and blue, from low values to high; empty for the palette's.
    pub colours: Vec<Colour>,
    /// Whether the colours run the other way.
    pub reverse_colours: bool,
    /// What the base map names; empty for all.
    pub names: Vec<PlaceNames>,
    /// Whether each station's value is written beside it.
    pub station_values: bool,
    /// Every so many isolines, one is heavier; 0 for none, and None for 5.
    pub index_every: Option<u32>,
    /// Whether hollows get hachures; None for only among lines alone.
    pub hachures: Option<bool>,
    /// None for an arrow wherever north is known.
    pub north_arrow: Option<bool>,
    /// None for degrees.
    pub ticks: Option<Ticks>,
    /// How each overlay looks, by its file's name without the ending.
    pub overlays: BTreeMap<String, OverlayStyle>,
}

/// A kind of place that the base map names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlaceNames {
    /// Countries, where the map has more than one.
    Countries,
    /// States and provinces.
    States,
    /// Large lakes.
    Lakes,
    /// Rivers.
    Rivers,
    /// Towns.
    Towns,
    /// Nothing.
    None,
}

/// What the edges of a map are marked in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ticks {
    /// Longitude and latitude.
    Degrees,
    /// The grid's own units.
    Grid,
}

/// How one overlay looks.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct OverlayStyle {
    /// Red, green and blue; None for one that no other overlay has.
    pub colour: Option<Colour>,
    /// That of its lines, in mm; None for 0.3.
    pub width: Option<f64>,
    /// None for solid.
    pub line: Option<LinePattern>,
    /// The field that is written on each feature.
    pub label: Option<String>,
    /// What the legend calls it; None for its file's name.
    pub legend: Option<String>,
}

impl FigureDetails {
    /// The style of the overlay in a file of this name. The table may name it with or without its ending.
    pub(crate) fn overlay(&self, file: &str) -> OverlayStyle {
        let own = self.overlays.iter().find(|(name, _)| names_overlay(name, file));
        own.map(|(_, style)| style.clone()).unwrap_or_default()
    }
}

pub(crate) fn stem_of(file: &str) -> &str {
    file.rsplit_once('.').map_or(file, |(stem, _)| stem)
}

pub(crate) fn names_overlay(name: &str, file: &str) -> bool {
    [file, stem_of(file)].iter().any(|own| own.to_lowercase() == name.to_lowercase())
}
