//! What gives a map its place: water, borders, names, a graticule and a locator.

use geo::{Coord, Geometry, LineString, MultiPolygon, Rect};

use super::pens::{LineKind, MapStyle, Pen};
use crate::Colour;

/// All that is drawn beside a map's own values, in the grid's coordinates.
#[derive(Debug, Clone, Default)]
pub struct Scenery {
    /// In colour, or black on white.
    pub style: MapStyle,
    /// Seas and lakes.
    pub water: Vec<geo::Polygon>,
    /// Whether the values are shown on land alone.
    pub water_hides_values: bool,
    /// The part of the map that is far from every station, and what the legend calls it.
    pub far: Option<(MultiPolygon, String)>,
    /// Rivers, borders and outlines.
    pub lines: Vec<(LineKind, LineString)>,
    /// The user's own layers.
    pub overlays: Vec<Overlay>,
    /// What is named where there is room, the more important first.
    pub names: Vec<Name>,
    /// Meridians and parallels, or lines of x and y.
    pub graticule: Vec<GridLine>,
    /// The wider area.
    pub locator: Option<Locator>,
    /// The ground that a unit covers across the middle of the map; None if it is not known.
    pub km_per_unit: Option<f64>,
    /// The bearing of north on the page at the middle of the map, in degrees clockwise from up. None
    /// for no arrow.
    pub north: Option<f64>,
    /// The projection and the sources.
    pub note: String,
}

impl Scenery {
    /// Grey, so that it is not taken for a value.
    pub fn water_colour(style: MapStyle) -> Colour {
        match style {
            MapStyle::Bands => [213, 219, 223],
            MapStyle::Lines => [232; 3],
        }
    }
}

/// One of the user's own layers.
#[derive(Debug, Clone)]
pub struct Overlay {
    /// What the legend calls it.
    pub name: String,
    /// How it is drawn.
    pub pen: Pen,
    /// Its lines and outlines.
    pub lines: Vec<LineString>,
    /// Its points.
    pub points: Vec<Coord>,
}

/// The name of a place.
#[derive(Debug, Clone)]
pub struct Name {
    /// What kind of place it is.
    pub kind: NameKind,
    /// The name.
    pub text: String,
    /// A point, lines, or polygons.
    pub shape: Geometry,
}

/// What a name stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it all")]
pub enum NameKind {
    /// A feature of the user's, in the colour of its layer.
    Overlay(Colour),
    Country,
    State,
    Lake,
    River,
    Town,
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
    /// That of the main map.
    pub style: MapStyle,
}
