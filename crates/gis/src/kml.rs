//! Reads KML and KMZ. GDAL's plain driver drops the attributes, and its other one follows links.

use geo::{Coord, Geometry, GeometryCollection, LineString, Point, Polygon};
use roxmltree::Node;

use crate::{Crs, Layer};

pub(crate) fn recognises(start: &[u8]) -> bool {
    let start = String::from_utf8_lossy(start);
    start.trim_start_matches(['\u{feff}', ' ', '\n', '\r']).starts_with('<')
        && start.contains("<kml")
}

/// A layer for each folder. The error is the cause.
pub(crate) fn read(bytes: &[u8]) -> Result<Vec<Layer>, String> {
    // Older files are in Latin-1, whose bytes are their characters.
    let text = String::from_utf8(bytes.to_vec())
        .unwrap_or_else(|_| bytes.iter().map(|&byte| char::from(byte)).collect());
    let document = roxmltree::Document::parse(&text).map_err(|cause| cause.to_string())?;
    let crs = Crs::wgs84().map_err(|cause| cause.to_string())?;
    let mut layers = Vec::new();
    for folder in
        document.descendants().filter(|&node| children(node, "Placemark").next().is_some())
    {
        let name = text_of(folder, "name").unwrap_or("placemarks").to_owned();
        let mut layer =
            Layer { name, crs: Some(crs.clone()), fields: Vec::new(), features: Vec::new() };
        for placemark in children(folder, "Placemark") {
            let mut values = vec![String::new(); layer.fields.len()];
            for (field, value) in attributes(placemark) {
                match layer.fields.iter().position(|(known, _)| known.eq_ignore_ascii_case(field)) {
                    Some(column) => values[column] = value.to_owned(),
                    None => {
                        layer.fields.push((field.to_owned(), false));
                        values.push(value.to_owned());
                    }
                }
            }
            layer.features.push((shapes(placemark)?.pop(), values));
        }
        for (_, values) in &mut layer.features {
            values.resize(layer.fields.len(), String::new());
        }
        layers.push(layer);
    }
    Ok(layers)
}

fn children<'a, 'b>(node: Node<'a, 'b>, name: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.children().filter(move |child| child.tag_name().name() == name)
}

fn text_of<'a>(node: Node<'a, '_>, name: &'static str) -> Option<&'a str> {
    children(node, name).next()?.text()
}

fn attributes<'a>(placemark: Node<'a, '_>) -> Vec<(&'a str, &'a str)> {
    let mut found = Vec::from_iter(text_of(placemark, "name").map(|name| ("Name", name)));
    for node in placemark.descendants() {
        let value = match node.tag_name().name() {
            "SimpleData" => node.text(),
            "Data" => text_of(node, "value"),
            _ => None,
        };
        found.extend(node.attribute("name").zip(value));
    }
    found
}

fn shapes(parent: Node) -> Result<Vec<Geometry>, String> {
    let mut found = Vec::new();
    for node in parent.children() {
        match node.tag_name().name() {
            "Point" => found.extend(coordinates(node)?.first().map(|&at| Point(at).into())),
            "LineString" => found.push(LineString(coordinates(node)?).into()),
            "Polygon" => {
                let rings = |side| {
                    children(node, side)
                        .flat_map(|edge| children(edge, "LinearRing"))
                        .map(|ring| coordinates(ring).map(LineString))
                };
                let holes = rings("innerBoundaryIs").collect::<Result<_, _>>()?;
                found.extend(
                    rings("outerBoundaryIs")
                        .next()
                        .transpose()?
                        .map(|outer| Polygon::new(outer, holes).into()),
                );
            }
            "MultiGeometry" if node.ancestors().count() < 50 => match shapes(node)? {
                parts if parts.len() < 2 => found.extend(parts),
                parts => found.push(Geometry::GeometryCollection(GeometryCollection(parts))),
            },
            _ => {}
        }
    }
    Ok(found)
}

fn coordinates(shape: Node) -> Result<Vec<Coord>, String> {
    let place = |tuple: &str| {
        let mut numbers = tuple.split(',').map(|number| number.parse::<f64>().ok());
        Some(Coord { x: numbers.next()??, y: numbers.next()?? })
    };
    let text = text_of(shape, "coordinates").unwrap_or_default().replace(", ", ",");
    text.split_whitespace()
        .map(|tuple| place(tuple).ok_or(format!("{tuple:.40} is not a place")))
        .collect()
}
