//! Map pictures, figures and the HTML report, from plain data.
//!
//! All text given to this crate stays text in what it makes. It is a part of `skewmap` and changes
//! with it: programs should depend on `skewmap`.

mod basin_plot;
mod chart;
mod curves_plot;
pub mod figures;
mod flood_marks;
mod flood_plot;
mod fonts;
mod html;
mod map;
mod page;
mod palette;
mod pdf;
mod png;
mod svg;
mod time_plot;
mod typesetting;
mod viewer;

pub use basin_plot::BasinPlot;
pub use curves_plot::{CurvesPlot, NamedCurve};
pub use flood_marks::{FloodMark, MarkKind};
pub use flood_plot::{FloodPlot, ThresholdMark};
pub use fonts::letters_without_font;
pub use map::{
    ColourKey, DrawnMap, Frame, GridLine, LineKind, LinePattern, Locator, MapPicture, MapStyle,
    Marker, MarkerKind, Name, NameKind, Overlay, PageSetup, Panel, Paper, Pen, PlacedName,
    ScaleUnit, Scenery, is_index, marker_scale, squeeze_of,
};
pub use page::{
    Block, Cell, Page, RecordPlot, Section, SiteDetails, SiteFloods, StationCard, Table, Viewer,
};
pub use palette::{Colour, Palette, Ramp, class_colours, hex};
pub use pdf::Georeference;
pub use png::{RenderError, Shapes};
pub use svg::{Svg, flow_text};
pub use time_plot::TimePlot;
pub use viewer::{Cells, Globe, Probe, ProbeError};
