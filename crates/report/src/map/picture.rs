//! What a map shows.

use geo::{Coord, LineString, MultiPolygon, Rect};

use crate::Colour;

/// What a map shows, in the grid's coordinates.
#[derive(Debug, Clone)]
pub struct MapPicture {
    /// The heading.
    pub title: String,
    /// The lines under it.
    pub subtitles: Vec<String>,
    /// What is shown.
    pub extent: Rect,
    /// Whether the coordinates are degrees.
    pub geographic: bool,
    /// The length of a unit, north to south; None if it is not known.
    pub km_per_unit: Option<f64>,
    /// Filled areas.
    pub bands: Vec<(Colour, MultiPolygon)>,
    /// Lines with their levels.
    pub lines: Vec<(f64, LineString)>,
    /// Boundaries.
    pub outlines: Vec<MultiPolygon>,
    /// Stations.
    pub markers: Vec<Marker>,
    /// Short texts at places.
    pub notes: Vec<(Coord, String)>,
    /// What the colours stand for.
    pub quantity: String,
    /// The rising edges of the legend's classes.
    pub edges: Vec<f64>,
    /// The colour of each class.
    pub colours: Vec<Colour>,
}

/// A station on the map.
#[derive(Debug, Clone, Copy)]
pub struct Marker {
    /// Its place.
    pub at: Coord,
    /// How it is drawn.
    pub kind: MarkerKind,
    /// Its number among the report's station cards.
    pub card: usize,
}

/// How a station is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum MarkerKind {
    /// A dot whose area follows the years of record, if they are known.
    Used(Option<f64>),
    /// A small cross.
    LeftOut,
    /// A dot in one of the legend's colours.
    Coloured(Colour),
}
