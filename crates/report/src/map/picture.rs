//! What a map shows.

use std::sync::Arc;

use geo::{Coord, LineString, MultiPolygon, Rect};

use super::{PageSetup, Scenery};
use crate::Colour;

/// What a map shows, in the grid's coordinates.
#[derive(Debug, Clone)]
pub struct MapPicture {
    /// The heading.
    pub title: String,
    /// The lines under it.
    pub subtitles: Vec<String>,
    /// The page.
    pub page: PageSetup,
    /// What must be shown. The view is widened to fill the page.
    pub extent: Rect,
    /// All that the scenery covers. The view stays within it.
    pub reach: Rect,
    /// Whether the coordinates are degrees.
    pub geographic: bool,
    /// What gives the map its place.
    pub scenery: Arc<Scenery>,
    /// The values; a second map of the same ground stands beside the first.
    pub panels: Vec<Panel>,
    /// Stations.
    pub markers: Vec<Marker>,
    /// What the legend says of the stations.
    pub station_title: String,
    /// The stations' colours, if they are not those of the map.
    pub station_colours: Vec<(Colour, String)>,
}

/// The values of one map.
#[derive(Debug, Clone, Default)]
pub struct Panel {
    /// What sets it apart from the one beside it.
    pub heading: Option<String>,
    /// Filled areas.
    pub bands: Vec<(Colour, MultiPolygon)>,
    /// Lines with their levels.
    pub lines: Vec<(f64, LineString)>,
    /// The stretches of those that get hachures, with the low ground on their right.
    pub hollows: Vec<LineString>,
    /// The step between the levels, if it is even.
    pub interval: Option<f64>,
    /// The multiples of this level are drawn heavier.
    pub index_step: Option<f64>,
    /// Small texts at places.
    pub notes: Vec<(Coord, String)>,
    /// The names and values of areas, each in one or more lines.
    pub captions: Vec<(MultiPolygon, String)>,
    /// What the values are.
    pub quantity: String,
    /// None where there are no colours.
    pub key: Option<ColourKey>,
}

/// What the colours of a map stand for.
#[derive(Debug, Clone)]
pub enum ColourKey {
    /// The rising edges of classes, and the colour of each.
    Bar(Vec<f64>, Vec<Colour>),
    /// A few values, each with its colour.
    Swatches(Vec<(Colour, String)>),
}

/// A station on the map.
#[derive(Debug, Clone)]
pub struct Marker {
    /// Its place.
    pub at: Coord,
    /// How it is drawn.
    pub kind: MarkerKind,
    /// Its number among the report's station cards.
    pub card: usize,
    /// Written beside it, where there is room.
    pub label: Option<String>,
}

/// How a station is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum MarkerKind {
    /// A dot whose area follows the years of record, if they are known.
    Used(Colour, Option<f64>),
    /// A small cross.
    LeftOut,
}
