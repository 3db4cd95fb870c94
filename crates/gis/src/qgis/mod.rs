//! Styles and projects for QGIS 3.22 and later.

mod document;
mod layout;
mod project;
mod style;

pub use document::project_xml;
pub use project::{Project, ProjectLayer};
pub use style::{Class, GeometryKind, Style};
