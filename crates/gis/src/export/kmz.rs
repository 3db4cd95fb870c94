//! Google Earth's KMZ. GDAL's plain driver cannot fill polygons, and its other one may be missing.

use std::io::{Cursor, Write};

use geo::{Geometry, LineString, Polygon};
use skewmap_xml::Element;
use zip::write::SimpleFileOptions;

use super::{Contour, Contours, Files};
use crate::Error;

/// The features are in degrees on WGS 84.
pub fn as_kmz(contours: &Contours) -> Result<Files, Error> {
    let placemarks = contours.features.iter().map(|contour| placemark(contour, contours));
    let document = Element::new("Document").child(Element::new("name").text(&contours.title));
    let root = Element::new("kml")
        .with("xmlns", "http://www.opengis.net/kml/2.2")
        .child(document.children(placemarks));
    let name = format!("{}.kmz", contours.name);
    let pack = || -> std::io::Result<Vec<u8>> {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        archive.start_file("doc.kml", SimpleFileOptions::default())?;
        write!(archive, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{}", root.to_xml())?;
        Ok(archive.finish()?.into_inner())
    };
    let content = pack().map_err(|cause| Error::writing(name.as_ref(), cause))?;
    Ok(vec![(name, content)])
}

fn placemark(contour: &Contour, of: &Contours) -> Element {
    let [red, green, blue] = contour.colour;
    let colour = |alpha: u8| {
        Element::new("color").text(format!("{alpha:02x}{blue:02x}{green:02x}{red:02x}"))
    };
    let look = if of.are_areas {
        Element::new("PolyStyle").children([colour(170), Element::new("outline").text(0)])
    } else {
        let width = Element::new("width").text(if contour.is_heavy { 3.0 } else { 1.5 });
        Element::new("LineStyle").children([colour(255), width])
    };
    let datum = |(name, value): (&&str, &f64)| {
        Element::new("Data").with("name", name).child(Element::new("value").text(value))
    };
    let shape = match &contour.shape {
        Geometry::LineString(line) => Element::new("LineString")
            .children([Element::new("tessellate").text(1), coordinates(line)]),
        Geometry::MultiPolygon(parts) => {
            Element::new("MultiGeometry").children(parts.iter().map(polygon))
        }
        _ => Element::new("MultiGeometry"),
    };
    Element::new("Placemark").children([
        Element::new("name").text(contour.label()),
        Element::new("Style").child(look),
        Element::new("ExtendedData").children(of.fields.iter().zip(&contour.values).map(datum)),
        shape,
    ])
}

fn polygon(polygon: &Polygon) -> Element {
    let edge =
        |side, ring| Element::new(side).child(Element::new("LinearRing").child(coordinates(ring)));
    Element::new("Polygon")
        .child(edge("outerBoundaryIs", polygon.exterior()))
        .children(polygon.interiors().iter().map(|hole| edge("innerBoundaryIs", hole)))
}

fn coordinates(line: &LineString) -> Element {
    let short = |degrees: f64| (degrees * 1e10).round() / 1e10;
    let places = line.coords().map(|at| format!("{},{}", short(at.x), short(at.y)));
    Element::new("coordinates").text(Vec::from_iter(places).join(" "))
}
