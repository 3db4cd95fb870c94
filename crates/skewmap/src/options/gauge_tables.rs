//! The `[gauge.ID]` tables of a settings file.

use toml::Value;

use super::config::{as_text, usual_spelling};

/// The options that take `ID=VALUE`, which a settings file may also give under `[gauge.ID]`.
pub(super) const FOR_ONE_GAUGE: [&str; 4] =
    ["low-threshold", "perception", "flow-interval", "historic-period"];
/// That table's name.
pub(super) const GAUGE: &str = "gauge";

/// The options of each `[gauge.ID]`, with their values as flags would give them.
pub(super) fn entries_of_gauges(gauges: &Value) -> Result<Vec<(&str, Value)>, String> {
    let misplaced =
        || format!("{GAUGE} is a table for each id; put [{GAUGE}.02346500] above its options");
    let mut entries = Vec::new();
    for (id, options) in gauges.as_table().ok_or_else(misplaced)? {
        for (key, value) in options.as_table().ok_or_else(misplaced)? {
            let name = usual_spelling(key);
            if !FOR_ONE_GAUGE.contains(&name.as_str()) && name != "extend" {
                let names = FOR_ONE_GAUGE.join(", ");
                return Err(format!(
                    "{key:?} cannot be given for the gauge {id} alone; give {names} or extend"
                ));
            }
            for value in value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice) {
                entries.push((
                    key.as_str(),
                    format!("{id}={}", as_text(value).unwrap_or_default()).into(),
                ));
            }
        }
    }
    Ok(entries)
}
