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
mod png;
mod svg;

pub use flood_plot::{FloodMark, FloodPlot, MarkKind, ThresholdMark};
pub use map::{MapPicture, Marker, MarkerKind};
pub use page::{Block, Cell, Page, Probe, RecordPlot, Section, SiteSheet, StationCard, Table};
pub use palette::{Colour, Palette};
pub use png::{RenderError, render_png};
pub use svg::{Svg, flow_text, short};
