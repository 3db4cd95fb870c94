//! The GeoJSON of the USGS Water Data API's `peaks` collection, as a table of peaks.

use serde_json::Value;

use crate::inventory::Inventory;
use crate::{LonLat, Shape, Sheet};

/// The API's properties, and the columns that they become.
const FIELDS: [(&str, &str); 6] = [
    ("monitoring_location_id", "id"),
    ("parameter_code", "parameter_code"),
    ("water_year", "water_year"),
    ("time", "date"),
    ("value", "peak"),
    ("qualifier", "codes"),
];

/// None for any other JSON.
pub(crate) fn read(name: &str, text: &str, inventory: &mut Inventory) -> Option<Sheet> {
    let may_be_empty = text.len() < 10_000 && text.contains("numberReturned");
    if !may_be_empty && !FIELDS[..3].iter().all(|(property, _)| text.contains(property)) {
        return None;
    }
    let collection: Value = serde_json::from_str(text).ok()?;
    if collection["features"]
        .as_array()?
        .first()
        .is_some_and(|first| first["properties"].get("water_year").is_none())
    {
        return None;
    }
    let mut sheet = Sheet::of_layer(name.to_owned(), FIELDS.map(|(_, column)| column));
    for feature in collection["features"].as_array()? {
        let [lon, lat] = [0, 1].map(|axis| feature["geometry"]["coordinates"][axis].as_f64());
        let place = lon.zip(lat).filter(|(lon, lat)| lon.abs() <= 180.0 && lat.abs() <= 90.0);
        sheet.start_feature(place.map(|(lon, lat)| Shape::Point(LonLat { lon, lat })));
        for (property, _) in FIELDS {
            sheet.push(&as_text(&feature["properties"][property]), property == "value");
        }
    }
    if collection["links"]
        .as_array()
        .is_some_and(|links| links.iter().any(|link| link["rel"] == "next"))
    {
        inventory.remarks.warn(
            "partial downloads",
            format!(
                "{name} is one page of a longer answer; give the other pages too, or ask the API \
                 for a larger limit"
            ),
        );
    }
    Some(sheet)
}

fn as_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(as_text).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
}
