//! Map pictures, figures and the HTML report, from plain data.
//!
//! All text given to this crate stays text in what it makes. It is a part of `skewmap` and changes
//! with it: programs should depend on `skewmap`.

mod chart;
pub mod figures;
mod flood_plot;
mod html;
mod map;
mod page;
mod palette;
mod pdf;
mod png;
mod svg;

pub use flood_plot::{FloodMark, FloodPlot, MarkKind, ThresholdMark};
pub use map::{
    ColourKey, GridLine, LineKind, Locator, MapPicture, Marker, MarkerKind, PageSetup, Paper, Pen,
    ScaleUnit, Scenery, marker_scale, squeeze_of,
};
pub use page::{Block, Cell, Page, Probe, RecordPlot, Section, SiteFloods, StationCard, Table};
pub use palette::{Colour, Palette, class_colours};
pub use png::{RenderError, Shapes};
pub use svg::{Svg, flow_text};
