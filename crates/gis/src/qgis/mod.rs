//! Styles and projects for QGIS 3.22 and later.

mod basins;
mod document;
mod labels;
mod layout;
mod legend;
mod project;
mod stations;
mod style;
mod symbols;
mod transformation;

pub use document::project_xml;
pub use project::{Graticule, PrintedPage, Project, ProjectLayer};
pub use stations::{StationColours, StationLook};
pub use style::{Class, GeometryKind, LineClass, Style};
pub use symbols::Stroke;
