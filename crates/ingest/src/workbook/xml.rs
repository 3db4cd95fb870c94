//! What the readers of a workbook's XML share.

use std::collections::HashMap;
use std::error::Error;

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

/// By their names without a prefix.
pub(super) type Attributes = HashMap<String, String>;

pub(super) fn attributes(tag: &BytesStart) -> Result<Attributes, Box<dyn Error>> {
    let mut all = Attributes::new();
    for attribute in tag.attributes() {
        let attribute = attribute?;
        let name = attribute.key.local_name().as_ref().to_owned();
        all.insert(name, unescape(&attribute.value)?.into_owned());
    }
    Ok(all)
}

/// None for an event that is no text.
pub(super) fn text_of(event: &Event) -> Result<Option<String>, Box<dyn Error>> {
    Ok(match event {
        Event::Text(text) => Some(String::from(&**text)),
        Event::GeneralRef(entity) => Some(unescape(&format!("&{};", &**entity))?.into_owned()),
        _ => None,
    })
}
