//! The inks and symbols of the scenery, the same on the map, in its legend and in QGIS.

use super::page_setup::UNITS_PER_MM;
use crate::Colour;
use crate::palette::hex;
use crate::svg::{Drawing, Point};

/// How a map shows its values.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum MapStyle {
    /// In coloured bands, with lines between them.
    #[default]
    Bands,
    /// By lines alone, black on white.
    Lines,
}

/// How a line is broken.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinePattern {
    /// Not at all.
    #[default]
    Solid,
    /// Into dashes.
    Dashed,
    /// Into dots.
    Dotted,
}

/// What a line stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum LineKind {
    River,
    Shore,
    State,
    Country,
    InnerBorder,
    Region,
    Boundary,
    Barrier,
}

impl LineKind {
    /// From the bottom of the map up.
    pub const ALL: [Self; 8] = [
        Self::River,
        Self::Shore,
        Self::State,
        Self::Country,
        Self::InnerBorder,
        Self::Region,
        Self::Boundary,
        Self::Barrier,
    ];

    /// What the legend calls it; None if it needs no entry.
    pub fn name(self) -> Option<&'static str> {
        match self {
            Self::Shore => None,
            Self::River => Some("River"),
            Self::State => Some("State or province"),
            Self::Country => Some("National border"),
            Self::InnerBorder => Some("Inner border"),
            Self::Region => Some("Region"),
            Self::Boundary => Some("Boundary"),
            Self::Barrier => Some("Barrier"),
        }
    }

    /// Among lines alone, only the isolines are black and unbroken.
    pub fn pen(self, style: MapStyle) -> Pen {
        use LinePattern::{Dashed, Dotted, Solid};
        let (colour, millimetres, pattern) = match (self, style) {
            (Self::River, MapStyle::Lines) => ([165; 3], 0.18, Solid),
            (Self::River, _) => ([96, 150, 190], 0.18, Solid),
            (Self::Shore, MapStyle::Lines) => ([150; 3], 0.15, Solid),
            (Self::Shore, _) => ([112, 128, 140], 0.15, Solid),
            (Self::State, _) => ([120; 3], 0.2, Dashed),
            (Self::Country, _) => ([90; 3], 0.4, Dashed),
            (Self::InnerBorder, _) => ([105; 3], 0.22, Dashed),
            (Self::Region, MapStyle::Lines) => ([70; 3], 0.6, Dashed),
            (Self::Region, _) => ([27, 94, 58], 0.55, Solid),
            (Self::Boundary, MapStyle::Lines) => ([125; 3], 0.45, Solid),
            (Self::Boundary, _) => ([25; 3], 0.35, Solid),
            (Self::Barrier, MapStyle::Lines) => ([0; 3], 0.8, Dotted),
            (Self::Barrier, _) => ([140, 20, 20], 0.6, Solid),
        };
        Pen { colour, millimetres, pattern }
    }
}

/// How a line is drawn.
#[derive(Debug, Clone, Copy)]
pub struct Pen {
    /// Its ink.
    pub colour: Colour,
    /// Its width on paper.
    pub millimetres: f64,
    /// How it is broken.
    pub pattern: LinePattern,
}

impl Pen {
    /// That of the isolines, or of the heavier ones among them.
    pub fn of_isolines(style: MapStyle, is_index: bool) -> Self {
        let (colour, millimetres) = match style {
            MapStyle::Bands => ([58; 3], if is_index { 0.4 } else { 0.17 }),
            MapStyle::Lines => ([0; 3], if is_index { 0.55 } else { 0.24 }),
        };
        Self { colour, millimetres, pattern: LinePattern::Solid }
    }

    /// The length of a dash and of the gap after it, in mm.
    pub fn dashes(self) -> Option<[f64; 2]> {
        let width = self.millimetres.max(0.25);
        match self.pattern {
            LinePattern::Solid => None,
            LinePattern::Dashed => Some([0.8 + 2.0 * width, 0.3 + width]),
            LinePattern::Dotted => Some([width, 1.6 * width]),
        }
    }

    pub(super) fn draw(self, lines: Vec<Vec<Point>>, drawing: &mut Drawing) {
        let units = |millimetres: f64| format!("{:.2}", millimetres * UNITS_PER_MM);
        let dashes = self.dashes().map_or("none".into(), |dashes| dashes.map(units).join(" "));
        let look = [
            ("fill", "none"),
            ("stroke", &hex(self.colour)),
            ("stroke-width", &units(self.millimetres)),
            ("stroke-dasharray", &dashes),
        ];
        drawing.path(lines, &look);
    }

    pub(super) fn draw_point(self, (x, y): Point, drawing: &mut Drawing) {
        let corners = [(x, y - 3.4), (x + 3.2, y + 2.2), (x - 3.2, y + 2.2)];
        drawing.path([corners], &[("class", "symbol"), ("fill", &hex(self.colour))]);
    }
}

/// How far the symbols of towns and of the user's points reach.
pub(super) const TOWN_RADIUS: f64 = 1.8;
pub(super) const POINT_RADIUS: f64 = 3.4;

pub(super) fn draw_town((x, y): Point, drawing: &mut Drawing) {
    let look = [("class", "symbol"), ("fill", "#333"), ("stroke", "#fff"), ("stroke-width", "0.5")];
    drawing.rect((x - TOWN_RADIUS, y - TOWN_RADIUS), (2.0 * TOWN_RADIUS, 2.0 * TOWN_RADIUS), &look);
}

/// Hatching leaves the colours as they are, where a veil would make them read as other classes.
pub(super) fn draw_far(rings: Vec<Vec<Point>>, hatching: Vec<[Point; 2]>, drawing: &mut Drawing) {
    let ink =
        [("fill", "none"), ("stroke", "#555"), ("stroke-opacity", "0.6"), ("stroke-width", "0.5")];
    drawing.path(hatching, &[&[("class", "hatching")], &ink[..]].concat());
    let edge = [("class", "far"), ("fill-rule", "evenodd"), ("stroke-dasharray", "1 2")];
    drawing.path(rings, &[&edge[..], &ink].concat());
}
