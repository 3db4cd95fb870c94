//! The JSON of France's Hub'Eau, as a table with the columns that its CSV has.

use serde_json::Value;

use crate::Sheet;
use crate::inventory::Inventory;

pub(crate) fn recognises(start: &str) -> bool {
    start.contains("\"api_version\"") && start.contains("\"code_station\"")
}

/// None for any other JSON.
pub(crate) fn read(name: &str, text: &str, inventory: &mut Inventory) -> Option<Sheet> {
    let reply: Value = serde_json::from_str(text).ok()?;
    let rows = reply["data"].as_array()?;
    let fields = rows.first()?.as_object()?.keys();
    let mut sheet = Sheet::of_layer(name.to_owned(), fields.clone().map(String::as_str));
    for row in rows {
        sheet.start_feature(None);
        for field in fields.clone() {
            sheet.push_json(&row[field]);
        }
    }
    if reply["next"].is_string() {
        inventory.remarks.warn_of_one_page(name);
    }
    Some(sheet)
}
