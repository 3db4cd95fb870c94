//! What gives a map its place: water, borders, a graticule and a locator.

use geo::{Coord, LineString, MultiPolygon, Rect};

use crate::Colour;

/// All that is drawn beside a map's own values, in the grid's coordinates.
#[derive(Debug, Clone, Default)]
pub struct Scenery {
    /// Seas and lakes.
    pub water: Vec<geo::Polygon>,
    /// Whether the values are shown on land alone.
    pub water_hides_values: bool,
    /// The part of the map that is far from every station, and what the legend calls it.
    pub far: Option<(MultiPolygon, String)>,
    /// Rivers, borders and outlines.
    pub lines: Vec<(LineKind, LineString)>,
    /// The points of the user's own layers.
    pub points: Vec<Coord>,
    /// What the legend calls the user's own layers.
    pub overlay_name: String,
    /// Meridians and parallels, or lines of x and y.
    pub graticule: Vec<GridLine>,
    /// The wider area.
    pub locator: Option<Locator>,
    /// The ground that a unit covers across the middle of the map; None if it is not known.
    pub km_per_unit: Option<f64>,
    /// The projection and the sources.
    pub note: String,
}

impl Scenery {
    /// Grey, so that it is not taken for a value.
    pub const WATER: Colour = [213, 219, 223];
    /// The opacity of the white veil over what is far from every station.
    pub const FADE: f64 = 0.68;

    /// What the legend calls a kind of line; None if it needs no entry.
    pub fn name_of(&self, kind: LineKind) -> Option<&str> {
        match kind {
            LineKind::Shore => None,
            LineKind::River => Some("River"),
            LineKind::State => Some("State or province"),
            LineKind::Country => Some("National border"),
            LineKind::InnerBorder => Some("Inner border"),
            LineKind::Overlay => Some(&self.overlay_name),
            LineKind::Region => Some("Region"),
            LineKind::Boundary => Some("Boundary"),
            LineKind::Barrier => Some("Barrier"),
        }
    }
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
    Overlay,
    Region,
    Boundary,
    Barrier,
}

/// How a line is drawn.
#[derive(Debug, Clone, Copy)]
pub struct Pen {
    /// Its ink.
    pub colour: Colour,
    /// Its width on paper.
    pub millimetres: f64,
    /// Whether it is broken.
    pub is_dashed: bool,
}

impl LineKind {
    /// From the bottom of the map up.
    pub const ALL: [Self; 9] = [
        Self::River,
        Self::Shore,
        Self::State,
        Self::Country,
        Self::InnerBorder,
        Self::Overlay,
        Self::Region,
        Self::Boundary,
        Self::Barrier,
    ];

    /// The same in pictures and in QGIS.
    pub fn pen(self) -> Pen {
        let (colour, millimetres, is_dashed) = match self {
            Self::River => ([96, 150, 190], 0.18, false),
            Self::Shore => ([112, 128, 140], 0.15, false),
            Self::State => ([120, 120, 120], 0.2, true),
            Self::Country => ([90, 90, 90], 0.4, true),
            Self::InnerBorder => ([105, 105, 105], 0.22, true),
            Self::Overlay => ([118, 42, 131], 0.3, false),
            Self::Region => ([27, 94, 58], 0.55, false),
            Self::Boundary => ([25, 25, 25], 0.35, false),
            Self::Barrier => ([140, 20, 20], 0.6, false),
        };
        Pen { colour, millimetres, is_dashed }
    }
}

/// A line of the graticule.
#[derive(Debug, Clone)]
pub struct GridLine {
    /// As in "90°W".
    pub label: String,
    /// A meridian is labelled under the map, and a parallel beside it.
    pub is_meridian: bool,
    /// Its course.
    pub line: LineString,
}

/// A small map of the wider area, in degrees.
#[derive(Debug, Clone)]
pub struct Locator {
    /// What it shows.
    pub window: Rect,
    /// Seas and lakes, within the window.
    pub water: MultiPolygon,
    /// Borders.
    pub borders: Vec<LineString>,
    /// The edge of the main map.
    pub outline: LineString,
}
