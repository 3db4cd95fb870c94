//! The project's print layout: a title over the map, with the legend and a locator beside it, and
//! the scales and a note below.

use base64::Engine;
use geo::{Coord, Rect};
use skewmap_geometry::{round_length_within, wrapped_longitude};
use skewmap_xml::Element;

use super::legend::legend;
use super::project::{Graticule, PrintedPage, Project, spatial_reference};
use super::symbols::{font, symbol, symbol_layer, text_style};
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
const FOOTER: f64 = 17.0;
const SCALE_BAR_ROOM: f64 = 52.0;
/// A page whose short side is less is laid out at this size, and shrunk.
const LEAST_SIDE: f64 = 190.0;

const NORTH_ARROW: &str = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 36 36" width="36" height="36"><path d="M18 13 23 35 18 30 13 35Z"/><path d="M15 10V2L21 10V2" fill="none" stroke="black" stroke-width="1.1"/></svg>"#;

/// Left, top, width and height, in mm.
type Place = [f64; 4];

pub(super) fn print_layout(project: &Project) -> Result<Element, Error> {
    let page = &project.page;
    let (crs, extent, km_per_unit) = true_to_scale(project)?;
    let (sheet, (page_width, page_height)) = Sheet::of(page, extent);
    let full = page_width - 2.0 * MARGIN;
    // A character is about 0.6 of its size wide, and a line 1.25 of it high.
    let height_of = |text: &str, points: f64| {
        let size = points * 25.4 / 72.0;
        (0.6 * size * text.chars().count() as f64 / full).ceil().clamp(1.0, 5.0) * 1.25 * size + 1.5
    };
    let title = height_of(&page.title, 15.0);
    let subtitle = height_of(&page.subtitle, 8.0);
    let note = height_of(&page.note, 7.0);
    let left =
        MARGIN + TICK_ROOM + if matches!(page.graticule, Graticule::Grid(_)) { 3.0 } else { 0.0 };
    let top = MARGIN + title + subtitle + 1.0;
    let width = page_width - MARGIN - PANEL - 3.0 - left;
    let height = page_height - top - FOOTER - note - MARGIN;
    let units_per_mm = 1.03 * (extent.width() / width).max(extent.height() / height);
    let half = Coord { x: width, y: height } * (units_per_mm / 2.0);
    let view = Rect::new(extent.center() - half, extent.center() + half);

    let panel = left + width + 3.0;
    let bottom = top + height;
    let paper = sheet.item(PAGE, "page", [0.0, 0.0, page_width, page_height]);
    let mut items = vec![
        Element::new("PageCollection").child(paper),
        sheet.label("title", [MARGIN, MARGIN, full, title], &page.title, 15.0),
        sheet.label("subtitle", [MARGIN, MARGIN + title, full, subtitle], &page.subtitle, 8.0),
        map(sheet.item(MAP, "map", [left, top, width, height]), view, &crs).child(graticule(
            page.graticule,
            &crs,
            sheet,
        )?),
        legend(project, sheet.item(LEGEND, "legend", [panel, top, PANEL, height]), sheet.scale),
        sheet.label("note", [MARGIN, bottom + FOOTER, full, note], &page.note, 7.0),
    ];
    let mut start = left + 12.0;
    for (id, unit) in ["scale", "second scale"].into_iter().zip(page.scale_units) {
        let item = sheet.item(SCALE_BAR, id, [start, bottom + 6.5, SCALE_BAR_ROOM, 9.0]);
        items.push(
            scale_bar(item, unit, km_per_unit, units_per_mm).child(text_style(7.0 * sheet.scale)),
        );
        start += SCALE_BAR_ROOM;
    }
    if page.has_north {
        let arrow = sheet.picture("north", [left, bottom + 6.0, 9.5, 9.5], NORTH_ARROW);
        items.push(arrow.with_all(&[("mapUuid", "{map}"), ("northMode", "1")]));
    }
    if let Some((svg, aspect)) = &page.locator {
        let size = [PANEL - 2.0, (PANEL - 2.0) / aspect];
        let place = [panel + 1.0, bottom + FOOTER - 2.0 - size[1], size[0], size[1]];
        items.push(sheet.picture("locator", place, svg));
    }
    let layout = Element::new("Layout").with_all(&[
        ("name", "Map"),
        ("units", "mm"),
        ("printResolution", "300"),
    ]);
    Ok(layout.children(items))
}

/// Makes items, whose places and sizes it multiplies by its `scale`.
#[derive(Clone, Copy)]
struct Sheet {
    scale: f64,
}

impl Sheet {
    /// With the page's width and height before they are scaled.
    fn of(page: &PrintedPage, extent: Rect) -> (Self, (f64, f64)) {
        let (mut width, mut height) = page.millimetres;
        // The panel takes so much of an upright page that a square map is larger on a flat one.
        let lies_flat = extent.width() > 0.85 * extent.height();
        if page.can_turn && lies_flat != (width > height) {
            std::mem::swap(&mut width, &mut height);
        }
        let scale = (width.min(height) / LEAST_SIDE).min(1.0);
        (Self { scale }, (width / scale, height / scale))
    }

    fn item(self, kind: u32, id: &str, place: Place) -> Element {
        let [left, top, width, height] = place.map(|length| length * self.scale);
        Element::new("LayoutItem")
            .with("type", kind)
            .with("id", id)
            .with("uuid", format!("{{{id}}}"))
            .with("position", format!("{left},{top},mm"))
            .with("size", format!("{width},{height},mm"))
            .with("visibility", 1)
    }

    fn label(self, id: &str, place: Place, text: &str, points: f64) -> Element {
        self.item(LABEL, id, place)
            // QGIS would run [% ... %] in a label as an expression.
            .with("labelText", text.replace("[%", "[ %"))
            .with_all(&[
                ("htmlState", "0"),
                ("halign", "1"),
                ("valign", "32"),
                ("background", "false"),
            ])
            .child(font("LabelFont", points * self.scale))
    }

    fn picture(self, id: &str, place: Place, svg: &str) -> Element {
        self.item(PICTURE, id, place)
            .with(
                "file",
                format!("base64:{}", base64::engine::general_purpose::STANDARD.encode(svg)),
            )
            .with_all(&[("mode", "0"), ("resizeMode", "0")])
    }
}

fn map(item: Element, view: Rect, crs: &Crs) -> Element {
    let low = view.min();
    let high = view.max();
    let extent = Element::new("Extent").with("xmin", low.x).with("ymin", low.y);
    item.with_all(&[
        ("frame", "true"),
        ("outlineWidthM", "0.2,mm"),
        ("keepLayerSet", "false"),
        ("followPreset", "false"),
        ("mapFlags", "0"),
    ])
    .child(extent.with("xmax", high.x).with("ymax", high.y))
    .child(Element::new("crs").child(spatial_reference(crs)))
}

fn graticule(lines: Graticule, own: &Crs, sheet: Sheet) -> Result<Element, Error> {
    // QGIS's formats of decimal degrees with a hemisphere, and of plain numbers.
    let (step, crs, format) = match lines {
        Graticule::Degrees(step) => (step, Crs::wgs84()?, 3),
        Graticule::Grid(step) => (step, own.clone(), 0),
    };
    let decimals = step.to_string().split_once('.').map_or(0, |(_, decimals)| decimals.len());
    let ink = symbol_layer("SimpleLine", &[("line_color", "0,0,0,36"), ("line_width", "0.15")]);
    Ok(Element::new("ComposerMapGrid")
        .with("intervalX", step)
        .with("intervalY", step)
        .with("annotationFormat", format)
        .with("annotationPrecision", decimals)
        .with_all(&[
            ("name", "Graticule"),
            ("uuid", "{graticule}"),
            ("show", "1"),
            ("gridStyle", "0"),
            ("gridFrameStyle", "0"),
            ("showAnnotation", "1"),
            ("frameAnnotationDistance", "1"),
            // Latitudes on the left, longitudes underneath.
            ("leftAnnotationDisplay", "1"),
            ("leftAnnotationPosition", "1"),
            ("bottomAnnotationDisplay", "2"),
            ("bottomAnnotationPosition", "1"),
            ("rightAnnotationDisplay", "3"),
            ("topAnnotationDisplay", "3"),
        ])
        .child(Element::new("lineStyle").child(symbol(0, "line", ink)))
        .child(spatial_reference(&crs))
        .child(text_style(7.0 * sheet.scale)))
}

/// It counts in the map's own units, since QGIS would measure along the map's bottom edge.
fn scale_bar(
    item: Element,
    (name, km): (&str, f64),
    km_per_unit: f64,
    units_per_mm: f64,
) -> Element {
    let map_units = km / km_per_unit;
    let longest = (SCALE_BAR_ROOM - 18.0) / 2.0 * units_per_mm / map_units;
    let segment = round_length_within(longest);
    item.with("unitLabel", name)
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
