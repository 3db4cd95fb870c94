//! The project's print layout: a title over the map, with the legend, a locator, a scale bar and a
//! note beside it.

use base64::Engine;
use geo::{Coord, Rect};
use skewmap_geometry::{round_length_within, wrapped_longitude};
use skewmap_xml::Element;

use super::project::{PrintedPage, Project, ProjectLayer, spatial_reference};
use super::symbols::{line, option, symbol, text_style};
use crate::{Crs, Error};

/// QGIS's numbers for the kinds of item.
const PAGE: u32 = 65638;
const MAP: u32 = 65639;
const PICTURE: u32 = 65640;
const LABEL: u32 = 65641;
const LEGEND: u32 = 65642;
const SCALE_BAR: u32 = 65646;

/// In mm.
const MARGIN: f64 = 10.0;
const TICK_ROOM: f64 = 10.0;
const PANEL: f64 = 46.0;
const FOOTER: f64 = 15.0;

/// Where the legend starts a new line.
const BREAK: &str = "\u{200b}";

/// Left, top, width and height, in mm.
type Place = [f64; 4];

pub(super) fn print_layout(project: &Project) -> Result<Element, Error> {
    let (page, (crs, extent, km_per_unit)) = (&project.page, true_to_scale(project)?);
    // The panel takes so much of an upright page that a square map is larger on a flat one.
    let (short, long) = page.millimetres;
    let (page_width, page_height) =
        if extent.width() > 0.85 * extent.height() { (long, short) } else { (short, long) };
    let full = page_width - 2.0 * MARGIN;
    // A character is about 0.6 of its size wide, and a line 1.25 of it high.
    let height_of = |text: &str, points: f64| {
        let size = points * 25.4 / 72.0;
        (0.6 * size * text.chars().count() as f64 / full).ceil().clamp(1.0, 4.0) * 1.25 * size + 1.5
    };
    let title = height_of(&page.title, 15.0);
    let subtitle = height_of(&page.subtitle, 8.0);
    let left = MARGIN + TICK_ROOM;
    let top = MARGIN + title + subtitle + 1.0;
    let width = full - TICK_ROOM - PANEL - 3.0;
    let height = page_height - top - FOOTER - MARGIN;
    let units_per_mm = 1.03 * (extent.width() / width).max(extent.height() / height);
    let half = Coord { x: width, y: height } * (units_per_mm / 2.0);
    let view = Rect::new(extent.center() - half, extent.center() + half);

    let panel = left + width + 3.0;
    let bottom = top + height;
    let mut items = vec![
        Element::new("PageCollection").child(item(
            PAGE,
            "page",
            [0.0, 0.0, page_width, page_height],
        )),
        label("title", [MARGIN, MARGIN, full, title], &page.title, 15),
        label("subtitle", [MARGIN, MARGIN + title, full, subtitle], &page.subtitle, 8),
        map([left, top, width, height], view, &crs, page.degrees)?,
        legend(project, [panel, top, PANEL, height]),
        scale_bar([panel, bottom - 9.0, PANEL, 9.0], page, km_per_unit, units_per_mm),
        label("note", [MARGIN, bottom + 7.0, full, 10.0], &page.note, 7),
    ];
    if let Some((svg, aspect)) = &page.locator {
        let size = [PANEL - 2.0, (PANEL - 2.0) / aspect];
        let file = format!("base64:{}", base64::engine::general_purpose::STANDARD.encode(svg));
        let place = [panel + 1.0, bottom - 12.0 - size[1], size[0], size[1]];
        items.push(
            item(PICTURE, "locator", place)
                .with("file", file)
                .with_all(&[("mode", "0"), ("resizeMode", "0")]),
        );
    }
    let layout = Element::new("Layout").with_all(&[
        ("name", "Map"),
        ("units", "mm"),
        ("printResolution", "300"),
    ]);
    Ok(layout.children(items))
}

fn item(kind: u32, id: &str, [left, top, width, height]: Place) -> Element {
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

fn label(id: &str, place: Place, text: &str, points: u32) -> Element {
    item(LABEL, id, place)
        // QGIS would run [% ... %] in a label as an expression.
        .with("labelText", text.replace("[%", "[ %"))
        .with_all(&[("htmlState", "0"), ("halign", "1"), ("valign", "32"), ("background", "false")])
        .child(font("LabelFont", points))
}

fn map(place: Place, view: Rect, crs: &Crs, degrees: f64) -> Result<Element, Error> {
    let low = view.min();
    let high = view.max();
    let extent = Element::new("Extent").with("xmin", low.x).with("ymin", low.y);
    Ok(item(MAP, "map", place)
        .with_all(&[
            ("frame", "true"),
            ("outlineWidthM", "0.2,mm"),
            ("keepLayerSet", "false"),
            ("followPreset", "false"),
            ("mapFlags", "0"),
        ])
        .child(extent.with("xmax", high.x).with("ymax", high.y))
        .child(Element::new("crs").child(spatial_reference(crs)))
        .child(graticule(degrees)?))
}

fn graticule(degrees: f64) -> Result<Element, Error> {
    let decimals = degrees.to_string().split_once('.').map_or(0, |(_, decimals)| decimals.len());
    Ok(Element::new("ComposerMapGrid")
        .with("intervalX", degrees)
        .with("intervalY", degrees)
        .with("annotationPrecision", decimals)
        .with_all(&[
            ("name", "Graticule"),
            ("uuid", "{graticule}"),
            ("show", "1"),
            ("gridStyle", "0"),
            ("gridFrameStyle", "0"),
            ("showAnnotation", "1"),
            ("frameAnnotationDistance", "1"),
            // Decimal degrees with a hemisphere: latitudes on the left, longitudes underneath.
            ("annotationFormat", "3"),
            ("leftAnnotationDisplay", "1"),
            ("leftAnnotationPosition", "1"),
            ("bottomAnnotationDisplay", "2"),
            ("bottomAnnotationPosition", "1"),
            ("rightAnnotationDisplay", "3"),
            ("topAnnotationDisplay", "3"),
        ])
        .child(Element::new("lineStyle").child(symbol(0, "line", line("0,0,0,36", 0.15, false))))
        .child(spatial_reference(&Crs::wgs84()?))
        .child(text_style(7.0)))
}

fn legend(project: &Project, place: Place) -> Element {
    let text = |name: &str, points: u32, above: &str| {
        Element::new("style")
            .with_all(&[("name", name), ("marginTop", above), ("marginLeft", "1.5")])
            .child(font("styleFont", points))
    };
    let symbol = Element::new("style").with_all(&[("name", "symbol"), ("marginTop", "0.6")]);
    let entry = |layer: &ProjectLayer| {
        let property = if layer.style.has_heading {
            option("legend/title-label", "QString", &with_breaks(&layer.title))
        } else {
            option("legend/title-style", "QString", "hidden")
        };
        let properties = Element::new("Option").with("type", "Map").child(property);
        layer.tree_entry().child(Element::new("customproperties").child(properties))
    };
    let shown = project.layers.iter().filter(|layer| layer.in_legend);
    let (values, others): (Vec<_>, Vec<_>) = shown.partition(|layer| layer.style.has_heading);
    item(LEGEND, "legend", place)
        .with_all(&[
            ("map_uuid", "{map}"),
            ("title", ""),
            ("resizeToContents", "1"),
            ("symbolWidth", "6"),
            ("symbolHeight", "3"),
            ("boxSpace", "1"),
            ("wrapChar", BREAK),
            ("background", "false"),
        ])
        .child(Element::new("styles").children([
            text("subgroup", 8, "2.5"),
            text("symbolLabel", 7, "0"),
            symbol,
        ]))
        .child(
            Element::new("layer-tree-group")
                .children(values.into_iter().rev().chain(others).map(entry)),
        )
}

fn with_breaks(title: &str) -> String {
    const MOST_CHARACTERS: usize = 26;
    let mut text = String::new();
    let mut line = 0;
    for word in title.replace("[%", "[ %").split_inclusive(' ') {
        if line > 0 && line + word.chars().count() > MOST_CHARACTERS {
            (text, line) = (text + BREAK, 0);
        }
        text += word;
        line += word.chars().count();
    }
    text
}

/// It counts in the map's own units, since QGIS would measure along the map's bottom edge.
fn scale_bar(place: Place, page: &PrintedPage, km_per_unit: f64, units_per_mm: f64) -> Element {
    let (name, km) = page.scale_unit;
    let map_units = km / km_per_unit;
    let longest = (PANEL - 12.0) / 2.0 * units_per_mm / map_units;
    let segment = round_length_within(longest);
    item(SCALE_BAR, "scale", place)
        .with("unitLabel", name)
        .with("numMapUnitsPerScaleBarUnit", map_units)
        .with("numUnitsPerSegment", segment * map_units)
        .with_all(&[
            ("mapUuid", "{map}"),
            ("style", "Single Box"),
            ("unitType", "<unknown>"),
            ("numSegments", "2"),
            ("numSegmentsLeft", "0"),
            ("segmentSizeMode", "0"),
            ("height", "1.5"),
            ("labelBarSpace", "1"),
            ("background", "false"),
        ])
        .child(text_style(7.0))
}

/// Degrees drawn square would stretch the map and belie its scale bar, so a geographic grid is
/// printed equirectangular about its middle parallel. The last result is the length of a unit in km.
fn true_to_scale(project: &Project) -> Result<(Crs, Rect, f64), Error> {
    const METRES_PER_DEGREE: f64 = 111_319.490_8;
    if !project.crs.is_geographic() {
        return Ok((project.crs.clone(), project.extent, project.page.km_per_unit));
    }
    let middle = project.extent.center();
    let lon = wrapped_longitude(middle.x);
    let lat = middle.y.clamp(-85.0, 85.0);
    let crs = Crs::parse(&format!("+proj=eqc +lon_0={lon} +lat_ts={lat} +datum=WGS84 +units=m"))?;
    let place = |at: Coord| {
        Coord { x: (at.x - middle.x) * lat.to_radians().cos(), y: at.y } * METRES_PER_DEGREE
    };
    Ok((crs, Rect::new(place(project.extent.min()), place(project.extent.max())), 0.001))
}
