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
    /// Whether the coordinates are degrees.
    pub geographic: bool,
    /// What gives the map its place.
    pub scenery: Arc<Scenery>,
    /// Filled areas.
    pub bands: Vec<(Colour, MultiPolygon)>,
    /// Lines with their levels.
    pub lines: Vec<(f64, LineString)>,
    /// The multiples of this level are drawn heavier.
    pub index_step: Option<f64>,
    /// Stations.
    pub markers: Vec<Marker>,
    /// Small texts at places.
    pub notes: Vec<(Coord, String)>,
    /// The names and values of areas, each in one or more lines.
    pub captions: Vec<(Coord, String)>,
    /// What the colours stand for.
    pub quantity: String,
    /// Their key.
    pub key: ColourKey,
    /// What the legend says of the stations.
    pub station_title: String,
    /// The stations' colours, if they are not those of `key`.
    pub station_colours: Vec<(Colour, String)>,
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
