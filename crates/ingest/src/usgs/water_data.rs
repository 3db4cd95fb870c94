//! The GeoJSON of the USGS Water Data API's `peaks` collection, as a table of peaks.

use serde_json::Value;

use crate::inventory::Inventory;
use crate::{LonLat, Shape, Sheet};

/// The API's properties, and the columns that they become.
const FIELDS: [(&str, &str); 8] = [
    ("monitoring_location_id", "id"),
    ("parameter_code", "parameter_code"),
    ("water_year", "water_year"),
    ("time", "date"),
    ("value", "peak"),
    ("qualifier", "codes"),
    ("peak_since", "highest_since"),
    ("unit_of_measure", "flow_unit"),
];

pub(crate) fn recognises(start: &str) -> bool {
    let may_be_empty = start.len() < 10_000 && start.contains("numberReturned");
    may_be_empty || FIELDS[..3].iter().all(|(property, _)| start.contains(property))
}

/// None for any other JSON.
pub(crate) fn read(name: &str, text: &str, inventory: &mut Inventory) -> Option<Sheet> {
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
            sheet.push_json(&feature["properties"][property]);
        }
    }
    if collection["links"]
        .as_array()
        .is_some_and(|links| links.iter().any(|link| link["rel"] == "next"))
    {
        inventory.remarks.warn_of_one_page(name);
    }
    Some(sheet)
}
