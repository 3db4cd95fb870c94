//! Styles and projects for QGIS 3.22 and later.

mod document;
mod labels;
mod layout;
mod project;
mod style;
mod symbols;
mod transformation;

pub use document::project_xml;
pub use project::{PrintedPage, Project, ProjectLayer};
pub use style::{Class, GeometryKind, LineClass, StationColours, Style};
