//! Styles and projects for QGIS 3.22 and later.

mod layout;
mod project;
mod style;

pub use project::{Project, ProjectLayer};
pub use style::{Class, GeometryKind, Style};

const VERSION: &str = "3.22.0";

/// Text for an XML attribute or element. XML cannot hold most control characters at all.
fn escape(text: &str) -> String {
    let printable: String = text
        .chars()
        .map(|c| if c.is_control() || c > '\u{fffd}' && c < '\u{10000}' { ' ' } else { c })
        .collect();
    printable.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn spatial_reference(crs: &crate::Crs) -> String {
    let authority = escape(crs.authority.as_deref().unwrap_or_default());
    format!(
        "<spatialrefsys><wkt>{}</wkt><authid>{authority}</authid></spatialrefsys>",
        escape(&crs.wkt)
    )
}
