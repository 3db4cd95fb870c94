//! What a QGIS project holds.

use geo::Rect;

use skewmap_xml::Element;

use super::style::Style;
use crate::Crs;

/// One layer of a project.
#[derive(Debug, Clone)]
pub struct ProjectLayer {
    /// A short name, unique in the project.
    pub id: &'static str,
    /// What the legend calls it.
    pub title: String,
    /// Its file in the project's folder, with `|layername=` where that is needed.
    pub source: String,
    /// The coordinate system of that file.
    pub crs: Crs,
    /// How it is drawn.
    pub style: Style,
    /// Whether it is ticked, and in the print layout's legend.
    pub visible: bool,
}

/// Layers with a print layout.
#[derive(Debug, Clone)]
pub struct Project {
    /// The heading of the layout.
    pub title: String,
    /// The line under the heading.
    pub subtitle: String,
    /// The grid's coordinate system.
    pub crs: Crs,
    /// The grid's extent.
    pub extent: Rect,
    /// From the top down.
    pub layers: Vec<ProjectLayer>,
}

impl ProjectLayer {
    fn provider(&self) -> &'static str {
        if self.style.geometry.is_some() { "ogr" } else { "gdal" }
    }

    pub(super) fn tree_entry(&self) -> Element {
        Element::new("layer-tree-layer")
            .with("id", format!("skewmap_{}", self.id))
            .with("name", &self.title)
            .with("source", format!("./{}", self.source))
            .with("providerKey", self.provider())
            .with("checked", if self.visible { "Qt::Checked" } else { "Qt::Unchecked" })
            .with("expanded", u8::from(self.visible))
    }

    pub(super) fn definition(&self) -> Element {
        let layer = match self.style.geometry {
            Some(kind) => {
                Element::new("maplayer").with("type", "vector").with("geometry", kind.name())
            }
            None => Element::new("maplayer").with("type", "raster"),
        };
        layer
            .with("labelsEnabled", u8::from(self.style.labelled))
            .children([
                Element::new("id").text(format!("skewmap_{}", self.id)),
                Element::new("datasource").text(format!("./{}", self.source)),
                Element::new("layername").text(&self.title),
                Element::new("srs").child(spatial_reference(&self.crs)),
                Element::new("provider").text(self.provider()),
            ])
            .children(self.style.elements.clone())
    }
}

pub(super) fn spatial_reference(crs: &Crs) -> Element {
    Element::new("spatialrefsys")
        .child(Element::new("wkt").text(&crs.wkt))
        .child(Element::new("authid").text(crs.authority.as_deref().unwrap_or_default()))
}
