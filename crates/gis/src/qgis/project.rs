//! A `.qgs` project that opens a map folder.

use geo::Rect;

use super::{Style, VERSION, escape, layout, spatial_reference};
use crate::{Crs, Error};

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

impl Project {
    /// The content of the `.qgs` file. Its paths are relative.
    pub fn to_xml(&self) -> Result<String, Error> {
        let (title, reference) = (escape(&self.title), spatial_reference(&self.crs));
        let tree: String = self.layers.iter().map(ProjectLayer::tree_entry).collect();
        let layers: String = self.layers.iter().map(ProjectLayer::definition).collect();
        let ((xmin, ymin), (xmax, ymax)) = (self.extent.min().x_y(), self.extent.max().x_y());
        let layout = layout::print_layout(self)?;
        Ok(format!(
            r#"<!DOCTYPE qgis>
<qgis version="{VERSION}" projectname="{title}">
<title>{title}</title>
<projectCrs>{reference}</projectCrs>
<layer-tree-group>
{tree}</layer-tree-group>
<mapcanvas name="theMapCanvas"><extent><xmin>{xmin}</xmin><ymin>{ymin}</ymin><xmax>{xmax}</xmax><ymax>{ymax}</ymax></extent><destinationsrs>{reference}</destinationsrs></mapcanvas>
<projectlayers>
{layers}</projectlayers>
<properties>
<Paths><Absolute type="bool">false</Absolute></Paths>
<SpatialRefSys><ProjectionsEnabled type="int">1</ProjectionsEnabled></SpatialRefSys>
<Measure><Ellipsoid type="QString">EPSG:7030</Ellipsoid></Measure>
</properties>
<ProjectViewSettings><DefaultViewExtent xmin="{xmin}" ymin="{ymin}" xmax="{xmax}" ymax="{ymax}">{reference}</DefaultViewExtent></ProjectViewSettings>
<Layouts>
{layout}</Layouts>
</qgis>
"#
        ))
    }
}

impl ProjectLayer {
    fn provider(&self) -> &'static str {
        if self.style.geometry.is_some() { "ogr" } else { "gdal" }
    }

    pub(super) fn tree_entry(&self) -> String {
        let (checked, expanded) =
            if self.visible { ("Qt::Checked", 1) } else { ("Qt::Unchecked", 0) };
        format!(
            "<layer-tree-layer id=\"skewmap_{}\" name=\"{}\" source=\"./{}\" providerKey=\"{}\" checked=\"{checked}\" expanded=\"{expanded}\"/>\n",
            self.id,
            escape(&self.title),
            escape(&self.source),
            self.provider()
        )
    }

    fn definition(&self) -> String {
        let kind = self.style.geometry.map_or(r#"type="raster""#.to_owned(), |kind| {
            format!(r#"type="vector" geometry="{kind:?}""#)
        });
        format!(
            "<maplayer {kind} labelsEnabled=\"{}\">\n<id>skewmap_{}</id><datasource>./{}</datasource><layername>{}</layername>\n\
             <srs>{}</srs>\n<provider>{}</provider>\n{}</maplayer>\n",
            u8::from(self.style.labelled),
            self.id,
            escape(&self.source),
            escape(&self.title),
            spatial_reference(&self.crs),
            self.provider(),
            self.style.xml
        )
    }
}
