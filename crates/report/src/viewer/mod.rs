//! The report's map that pans, zooms and answers a click.
//!
//! Leaflet moves a copy of the printed map, so the two cannot differ. `probe.js` reads the cells as
//! `apply` reads the rasters.

mod cells;

pub use cells::Cells;
use geo::{Coord, Rect};
use maud::{Markup, html};
use serde_json::{Value, json};

use crate::palette::hex;
use crate::svg::signed;
use crate::{Colour, ColourKey, Frame, MapPicture};

/// The library, with its licence, which must go with every copy.
pub(crate) fn library() -> String {
    let code = include_str!("../../leaflet/leaflet.js");
    let code = code.split("//# sourceMappingURL").next().unwrap_or(code);
    format!("/* Leaflet\n{}*/\n{code}\n", include_str!("../../leaflet/LICENSE"))
}

pub(crate) const SCRIPT: &str = concat!(include_str!("probe.js"), include_str!("viewer.js"));
pub(crate) const STYLE: &str =
    concat!(include_str!("../../leaflet/leaflet.css"), include_str!("viewer.css"));

/// What a click on the map reads.
#[derive(Debug, Clone)]
pub struct Probe {
    /// What the values are.
    pub quantity: String,
    /// They are read bilinearly.
    pub values: Cells,
    /// What their errors are.
    pub error_name: String,
    /// The errors.
    pub errors: ProbeError,
    /// Any error below this is raised to it.
    pub least_error: f64,
    /// Where the cells lie on Earth.
    pub globe: Globe,
    /// How the readings stand to those of `apply`.
    pub remark: String,
}

/// The errors of a map.
#[derive(Debug, Clone)]
pub enum ProbeError {
    /// One for all places; NaN if none is known.
    Constant(f64),
    /// One for each cell.
    Cells(Cells),
}

/// The way between a grid's coordinates and degrees on WGS 84.
#[derive(Debug, Clone)]
pub enum Globe {
    /// There is none.
    Plain,
    /// They are the same.
    Degrees,
    /// By the degrees at the nodes of a square lattice over a rectangle, row by row from its
    /// south-west corner. A node that is not on the Earth has none.
    Lattice(Rect, Vec<Option<Coord>>),
}

impl Probe {
    /// `frame` is that of the map that is copied.
    pub(crate) fn data(&self, frame: &Frame) -> Value {
        let edges = |area: Rect| [area.min().x, area.min().y, area.max().x, area.max().y];
        let globe = match &self.globe {
            Globe::Plain => json!({"kind": "plain"}),
            Globe::Degrees => json!({"kind": "degrees"}),
            Globe::Lattice(area, nodes) => {
                let short = |degrees: f64| (degrees * 1e9).round() / 1e9;
                let nodes = nodes.iter().map(|node| node.map(|at| [short(at.x), short(at.y)]));
                json!({"kind": "lattice", "edges": edges(*area), "nodes": Vec::from_iter(nodes)})
            }
        };
        let errors = match &self.errors {
            ProbeError::Constant(error) => json!(error),
            ProbeError::Cells(cells) => cells.data(),
        };
        json!({
            "quantity": self.quantity, "values": self.values.data(),
            "errorName": self.error_name, "errors": errors, "leastError": self.least_error,
            "globe": globe, "view": edges(frame.view),
        })
    }

    /// It stays hidden unless its script runs.
    pub(crate) fn markup(&self, picture: &MapPicture) -> Markup {
        let is_plain = matches!(self.globe, Globe::Plain);
        let [across, up] = if is_plain { ["x", "y"] } else { ["Longitude", "Latitude"] };
        html! {
            div #explorer.screen hidden {
                form #locate {
                    label { (across) " " input #across size="11" autocomplete="off" required; }
                    label { (up) " " input #up size="11" autocomplete="off" required; }
                    button { "Read the map" }
                    label { "Station " select #gauge { option value="" {} } }
                }
                div #viewer role="application"
                    data-km-per-unit=[picture.scenery.km_per_unit]
                    aria-label="The map. Arrow keys pan, plus and minus zoom, and Enter reads the middle." {}
                div #reading role="status" { "Click the map for its value and error, or a station for its record." }
                div #record {}
                (key(picture))
                p.caption { (self.remark) " " (picture.scenery.note) }
            }
        }
    }
}

/// As text, which unlike the page's own legend stays legible on a phone.
fn key(picture: &MapPicture) -> Markup {
    let Some(panel) = picture.panels.first() else { return html! {} };
    let mut classes = Vec::new();
    match &panel.key {
        Some(ColourKey::Bar(edges, colours)) => {
            for (pair, colour) in edges.windows(2).zip(colours) {
                classes.push((*colour, format!("{} to {}", signed(pair[0]), signed(pair[1]))));
            }
        }
        Some(ColourKey::Swatches(swatches)) => classes.clone_from(swatches),
        None => {}
    }
    let entry = |class: &str, (colour, label): &(Colour, String)| {
        html! { li { span class=(class) style={ "background:" (hex(*colour)) } {} (label) } }
    };
    html! {
        ul.key {
            li { strong { (panel.quantity) } }
            @for class in &classes { (entry("swatch", class)) }
            @if let Some(step) = panel.interval.filter(|_| classes.is_empty()) { li { "Lines every " (step) } }
            @if let Some((_, label)) = &picture.scenery.far { li { span.swatch.hatched {} (label) } }
        }
        @if !picture.station_colours.is_empty() {
            ul.key {
                li { strong { (picture.station_title) } }
                @for class in &picture.station_colours { (entry("swatch dot", class)) }
            }
        }
    }
}
