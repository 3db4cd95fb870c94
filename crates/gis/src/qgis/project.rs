//! What a QGIS project holds.

use geo::Rect;
use skewmap_xml::Element;

use super::labels::layer_id;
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
    /// Whether it is ticked.
    pub visible: bool,
    /// Whether the print layout's legend lists it.
    pub in_legend: bool,
}

/// Layers with a print layout.
#[derive(Debug, Clone)]
pub struct Project {
    /// The grid's coordinate system.
    pub crs: Crs,
    /// The grid's extent.
    pub extent: Rect,
    /// From the top down.
    pub layers: Vec<ProjectLayer>,
    /// The print layout.
    pub page: PrintedPage,
}

/// What the print layout has beside the map.
#[derive(Debug, Clone)]
pub struct PrintedPage {
    /// The heading.
    pub title: String,
    /// The line under the heading.
    pub subtitle: String,
    /// The projection and the sources.
    pub note: String,
    /// The paper's width and height.
    pub millimetres: (f64, f64),
    /// Whether it may be turned to fit the map.
    pub can_turn: bool,
    /// The lines over the map.
    pub graticule: Graticule,
    /// The name of each scale bar's unit, and its length in km.
    pub scale_units: [(&'static str, f64); 2],
    /// Whether it has a north arrow.
    pub has_north: bool,
    /// The ground that a unit of a projected grid covers across the middle of the map.
    pub km_per_unit: f64,
    /// A small map of the wider area, as SVG, with its width over its height.
    pub locator: Option<(String, f64)>,
}

/// The lines over a map, by the step between them.
#[derive(Debug, Clone, Copy)]
pub enum Graticule {
    /// Of longitude and latitude.
    Degrees(f64),
    /// Of the grid's own x and y.
    Grid(f64),
}

impl ProjectLayer {
    fn provider(&self) -> &'static str {
        if self.style.geometry.is_some() { "ogr" } else { "gdal" }
    }

    pub(super) fn tree_entry(&self) -> Element {
        Element::new("layer-tree-layer")
            .with("id", layer_id(self.id))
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
            .with("labelsEnabled", u8::from(self.style.labels.is_some()))
            .children([
                Element::new("id").text(layer_id(self.id)),
                Element::new("datasource").text(format!("./{}", self.source)),
                Element::new("layername").text(&self.title),
                Element::new("srs").child(spatial_reference(&self.crs)),
                Element::new("provider").text(self.provider()),
            ])
            .children(self.style.elements())
    }
}

pub(super) fn spatial_reference(crs: &Crs) -> Element {
    Element::new("spatialrefsys")
        .child(Element::new("wkt").text(&crs.wkt))
        .child(Element::new("authid").text(crs.authority.as_deref().unwrap_or_default()))
}
