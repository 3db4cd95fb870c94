//! What a report holds.

use crate::{DrawnMap, MapPicture, Probe, Svg};

/// A whole report.
#[derive(Debug, Clone, Default)]
pub struct Page {
    /// The heading.
    pub title: String,
    /// In order.
    pub sections: Vec<Section>,
    /// What pointing at each station shows.
    pub cards: Vec<StationCard>,
}

/// A heading and what stands under it. One without blocks is left out.
#[derive(Debug, Clone)]
pub struct Section(pub &'static str, pub Vec<Block>);

/// A part of a section.
#[derive(Debug, Clone)]
pub enum Block {
    /// The answer, set apart.
    Lead(String),
    /// A paragraph.
    Text(String),
    /// Labels with their values, set large.
    Facts(Vec<(String, String)>),
    /// A list that asks for attention.
    Warnings(Vec<String>),
    /// Sortable by any column.
    Table(Table),
    /// Figures side by side, with captions.
    Figures(Vec<(Svg, String)>),
    /// A map whose stations answer the pointer, with its caption.
    Map(Svg, String),
    /// The one map that also pans, zooms and answers a click.
    Viewer(Box<Viewer>),
    /// Works that are cited.
    References(Vec<String>),
    /// A choice of station with its two figures, first showing this card.
    Records(usize),
    /// Text as it is in a file.
    Listing(String),
    /// One site's floods, kept together in print.
    SiteFloods(Box<SiteFloods>),
}

/// A map to explore on a screen, which prints as its page.
#[derive(Debug, Clone)]
pub struct Viewer {
    /// What it shows.
    pub picture: MapPicture,
    /// That, as it is drawn.
    pub drawn: DrawnMap,
    /// What a click reads.
    pub probe: Probe,
    /// What stands under it.
    pub caption: String,
}

/// A site's frequency plot beside its floods.
#[derive(Debug, Clone)]
pub struct SiteFloods {
    /// What a [`Cell::Link`] knows it by.
    pub number: usize,
    /// Its id and name.
    pub title: String,
    /// What was fitted, and how.
    pub description: String,
    /// What to review.
    pub warnings: Vec<String>,
    /// The plot.
    pub figure: Svg,
    /// The floods.
    pub table: Table,
    /// What stands under those.
    pub details: Option<SiteDetails>,
}

/// All else that a reviewer checks of a site.
#[derive(Debug, Clone)]
pub struct SiteDetails {
    /// What a click on it opens.
    pub title: &'static str,
    /// Whether it is shown, and printed, without a click.
    pub is_open: bool,
    /// The record over time, or the basin.
    pub figure: Svg,
    /// What stands beside that.
    pub facts: Table,
    /// What stands below.
    pub tables: Vec<Table>,
}

/// Rows under a header.
#[derive(Debug, Clone, Default)]
pub struct Table {
    /// What it shows.
    pub caption: String,
    /// The columns' names.
    pub header: Vec<String>,
    /// The cells.
    pub rows: Vec<Vec<Cell>>,
    /// The row to stress.
    pub marked: Option<usize>,
}

/// One cell of a table.
#[derive(Debug, Clone)]
pub enum Cell {
    /// Sorted as text.
    Text(String),
    /// Shown short; empty if it is not finite.
    Number(f64),
    /// Shown as it is, without needless decimals.
    Count(f64),
    /// Shown to so many decimals.
    Fixed(f64, usize),
    /// Shown to three digits.
    Flow(f64),
    /// Shown with all its digits, up to seven.
    Exact(f64),
    /// Text that leads to the site of this number.
    Link(String, usize),
}

/// What is said of a station.
#[derive(Debug, Clone)]
pub struct StationCard {
    /// Its id and name.
    pub title: String,
    /// A line for each fact.
    pub lines: Vec<String>,
    /// Its peaks, if it has any.
    pub record: Option<RecordPlot>,
}

/// A station's peaks, ready to plot.
#[derive(Debug, Clone)]
pub struct RecordPlot {
    /// The normal deviate of each peak's plotting position, and its logarithm.
    pub peaks: Vec<(f64, f64)>,
    /// Each systematic peak with its year; empty if the years are not known.
    pub series: Vec<(i32, f64)>,
    /// The fitted curve, in the terms of `peaks`.
    pub curve: Vec<(f64, f64)>,
    /// The sample skew after each number of years.
    pub running_skew: Vec<(f64, f64)>,
    /// The regional skew at the station; NaN if there is none.
    pub regional_skew: f64,
    /// The flows' unit, if it is known.
    pub unit: Option<String>,
}
