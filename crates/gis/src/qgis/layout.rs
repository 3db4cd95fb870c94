//! The project's print layout: an A4 page with a title, the map, a legend and a scale bar.

use geo::{Coord, Rect};
use skewmap_xml::Element;

use super::project::{Project, ProjectLayer, spatial_reference};
use crate::{Crs, Error};

/// QGIS's numbers for the kinds of item.
const PAGE: u32 = 65638;
const MAP: u32 = 65639;
const LABEL: u32 = 65641;
const LEGEND: u32 = 65642;
const SCALE_BAR: u32 = 65646;

/// In mm.
const MARGIN: f64 = 12.0;
const HEADING: f64 = 20.0;
const LEGEND_WIDTH: f64 = 54.0;
const FOOTER: f64 = 14.0;

pub(super) fn print_layout(project: &Project) -> Result<Element, Error> {
    let (crs, extent) = true_to_scale(project)?;
    let (page_width, page_height) =
        if extent.width() > extent.height() { (297.0, 210.0) } else { (210.0, 297.0) };
    let (width, height) =
        (page_width - 2.0 * MARGIN - LEGEND_WIDTH, page_height - 2.0 * MARGIN - HEADING - FOOTER);
    let units_per_mm = 1.04 * (extent.width() / width).max(extent.height() / height);
    let half = Coord { x: width, y: height } * (units_per_mm / 2.0);
    let ((xmin, ymin), (xmax, ymax)) =
        ((extent.center() - half).x_y(), (extent.center() + half).x_y());

    let label = |id: &str, top: f64, text: &str, points: u32| {
        item(LABEL, id, [MARGIN, top, page_width - 2.0 * MARGIN, 9.0])
            // QGIS would run [% ... %] in a label as an expression.
            .with("labelText", text.replace("[%", "[ %"))
            .with_all(&[
                ("htmlState", "0"),
                ("halign", "1"),
                ("valign", "32"),
                ("background", "false"),
            ])
            .child(font("LabelFont", points))
    };
    let top = MARGIN + HEADING;
    let map = item(MAP, "map", [MARGIN, top, width, height])
        .with_all(&[
            ("frame", "true"),
            ("outlineWidthM", "0.2,mm"),
            ("keepLayerSet", "false"),
            ("followPreset", "false"),
        ])
        .child(
            Element::new("Extent")
                .with("xmin", xmin)
                .with("ymin", ymin)
                .with("xmax", xmax)
                .with("ymax", ymax),
        )
        .child(Element::new("crs").child(spatial_reference(&crs)));
    let page = item(PAGE, "page", [0.0, 0.0, page_width, page_height]);
    Ok(Element::new("Layout")
        .with_all(&[("name", "Map"), ("units", "mm"), ("printResolution", "300")])
        .children([
            Element::new("PageCollection").child(page),
            label("title", MARGIN, &project.title, 18),
            label("subtitle", MARGIN + 10.0, &project.subtitle, 9),
            map,
            legend(project, [MARGIN + width + 2.0, top, LEGEND_WIDTH - 2.0, height]),
            scale_bar([MARGIN, top + height + 2.0, 70.0, 11.0]),
        ]))
}

fn item(kind: u32, id: &str, [left, top, width, height]: [f64; 4]) -> Element {
    Element::new("LayoutItem")
        .with("type", kind)
        .with("id", id)
        .with("uuid", format!("{{{id}}}"))
        .with("position", format!("{left},{top},mm"))
        .with("size", format!("{width},{height},mm"))
        .with("visibility", 1)
}

fn font(name: &'static str, points: u32) -> Element {
    Element::new(name)
        .with("description", format!("Sans Serif,{points},-1,5,50,0,0,0,0,0"))
        .with("style", "")
}

fn legend(project: &Project, place: [f64; 4]) -> Element {
    let text = |name: &str, points: u32| {
        Element::new("style")
            .with("name", name)
            .with_all(&[("marginTop", "1.6"), ("marginLeft", "2")])
            .child(font("styleFont", points))
    };
    let symbol = Element::new("style").with_all(&[("name", "symbol"), ("marginTop", "0.8")]);
    let shown = project.layers.iter().filter(|layer| layer.visible).map(ProjectLayer::tree_entry);
    item(LEGEND, "legend", place)
        .with_all(&[
            ("map_uuid", "{map}"),
            ("title", ""),
            ("resizeToContents", "1"),
            ("symbolWidth", "6"),
            ("symbolHeight", "3.2"),
            ("boxSpace", "1"),
            ("background", "false"),
        ])
        .child(Element::new("styles").children([
            text("subgroup", 9),
            text("symbolLabel", 8),
            symbol,
        ]))
        .child(Element::new("layer-tree-group").children(shown))
}

fn scale_bar(place: [f64; 4]) -> Element {
    let text = Element::new("text-style").with_all(&[
        ("fontWeight", "50"),
        ("fontSize", "8"),
        ("fontSizeUnit", "Point"),
        ("textColor", "0,0,0,255"),
        ("textOpacity", "1"),
    ]);
    item(SCALE_BAR, "scale", place)
        .with_all(&[
            ("mapUuid", "{map}"),
            ("style", "Single Box"),
            ("unitType", "km"),
            ("unitLabel", "km"),
            ("numMapUnitsPerScaleBarUnit", "1"),
            ("numSegments", "2"),
            ("numSegmentsLeft", "0"),
            ("segmentSizeMode", "1"),
            ("minBarWidth", "30"),
            ("maxBarWidth", "70"),
            ("height", "2"),
            ("labelBarSpace", "1"),
            ("background", "false"),
        ])
        .child(text)
}

/// Degrees drawn square would stretch the map and belie its scale bar, so a geographic grid is
/// printed equirectangular about its middle parallel.
fn true_to_scale(project: &Project) -> Result<(Crs, Rect), Error> {
    const METRES_PER_DEGREE: f64 = 111_319.490_8;
    if !project.crs.is_geographic() {
        return Ok((project.crs.clone(), project.extent));
    }
    let middle = project.extent.center();
    let (lon, lat) = ((middle.x + 540.0) % 360.0 - 180.0, middle.y.clamp(-85.0, 85.0));
    let crs = Crs::parse(&format!("+proj=eqc +lon_0={lon} +lat_ts={lat} +datum=WGS84 +units=m"))?;
    let place = |at: Coord| {
        Coord { x: (at.x - middle.x) * lat.to_radians().cos(), y: at.y } * METRES_PER_DEGREE
    };
    Ok((crs, Rect::new(place(project.extent.min()), place(project.extent.max()))))
}
