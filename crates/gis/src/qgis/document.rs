//! Writes the `.qgs` file that opens a map folder.

use skewmap_xml::Element;

use super::layout::print_layout;
use super::project::{Project, ProjectLayer, spatial_reference};
use super::style::{DOCTYPE, VERSION};
use super::transformation::transform_context;
use crate::Error;

/// The content of the `.qgs` file. Its paths are relative.
pub fn project_xml(project: &Project) -> Result<String, Error> {
    let reference = spatial_reference(&project.crs);
    let (low, high) = (project.extent.min(), project.extent.max());
    let edges = [("xmin", low.x), ("ymin", low.y), ("xmax", high.x), ("ymax", high.y)];
    let canvas = Element::new("mapcanvas")
        .with("name", "theMapCanvas")
        .child(Element::new("extent").children(edges.map(|(name, at)| Element::new(name).text(at))))
        .child(Element::new("destinationsrs").child(reference.clone()));
    let mut view = Element::new("DefaultViewExtent").child(reference.clone());
    for (name, at) in edges {
        view = view.with(name, at);
    }
    let properties = Element::new("properties").children([
        property("Paths", "Absolute", "bool", "false"),
        property("SpatialRefSys", "ProjectionsEnabled", "int", "1"),
        property("PAL", "PlacementEngineVersion", "int", "1"),
        property("Measure", "Ellipsoid", "QString", "EPSG:7030"),
    ]);
    let layers = project.layers.iter();
    let root = Element::new("qgis")
        .with("version", VERSION)
        .with("projectname", &project.page.title)
        .children([
            Element::new("title").text(&project.page.title),
            Element::new("projectCrs").child(reference),
            Element::new("layer-tree-group").children(layers.clone().map(ProjectLayer::tree_entry)),
            canvas,
            transform_context(project)?,
            Element::new("projectlayers").children(layers.map(ProjectLayer::definition)),
            properties,
            Element::new("ProjectViewSettings").child(view),
            Element::new("Layouts").child(print_layout(project)?),
        ]);
    Ok(format!("{DOCTYPE}{}", root.to_xml()))
}

fn property(group: &'static str, name: &'static str, kind: &str, value: &str) -> Element {
    Element::new(group).child(Element::new(name).with("type", kind).text(value))
}
