//! The `[figure]` table: its details as `--figure KEY=VALUE` gives them, and as a settings file has them.
//!
//! Each detail is an option like any other, but has no flag of its own.

use std::collections::BTreeMap;
use std::ffi::{OsStr, OsString};

use skewmap_figure::OverlayStyle;
use skewmap_folder::stored_value;
use toml::{Table, Value as Toml};

use super::config::usual_spelling;
use super::field::{Field, Span, Value};
use super::table::details;

/// The flag, and the table.
pub(crate) const FIGURE: &str = "figure";
/// The table within it, which has one for each overlay.
pub(super) const OVERLAYS: &str = "overlays";

/// The detail's name, whether it is typed as in Britain or in America.
pub(super) fn detail_named(key: &str) -> Result<&'static str, String> {
    let key = usual_spelling(key.trim());
    let names: Vec<&'static str> = details().iter().map(|detail| detail.name).collect();
    if let Some(name) = names.iter().find(|name| **name == key) {
        return Ok(name);
    }
    Err(match skewmap_text::closest(&key, names.iter().copied()) {
        Some(near) => format!("{key:?} is not a detail of the figure; did you mean {near:?}?"),
        None => format!("{key:?} is not a detail of the figure; give one of {}", names.join(", ")),
    })
}

/// The option that one `--figure` stands for, and its value.
pub(super) fn option_of(given: &OsStr) -> Result<(String, OsString), String> {
    let text = given.to_string_lossy();
    if let Some(rest) = text.strip_prefix("overlays.") {
        return Ok((OVERLAYS.into(), rest.into()));
    }
    let (key, value) = text.split_once('=').ok_or_else(|| {
        format!(
            "invalid value '{text}' for '--figure <KEY=VALUE>': give both, as in north-arrow=false"
        )
    })?;
    Ok((detail_named(key)?.into(), value.into()))
}

/// The help of `--figure`.
pub(crate) fn help() -> String {
    let mut text =
        "One detail of the style; may be repeated. A settings file has them in its [figure] table:"
            .to_owned();
    for detail in details() {
        text += &format!("\n- {}: {}", detail.name, detail.help);
    }
    text
}

/// The options of a settings file, with the details moved into their table.
pub(super) fn nested(mut options: Table) -> Table {
    let mut figure = Table::new();
    for detail in details() {
        match options.remove(detail.name) {
            Some(Toml::Array(texts)) if detail.name == OVERLAYS => {
                figure.insert(OVERLAYS.into(), overlay_tables(&texts))
            }
            Some(value) => figure.insert(detail.name.into(), value),
            None => None,
        };
    }
    if !figure.is_empty() {
        options.insert(FIGURE.into(), figure.into());
    }
    options
}

fn overlay_tables(texts: &[Toml]) -> Toml {
    let mut tables: BTreeMap<&str, Table> = BTreeMap::new();
    for (overlay, key, value) in texts.iter().filter_map(|text| parts_of(text.as_str()?)) {
        tables.entry(overlay).or_default().insert(key.into(), stored_value(value));
    }
    tables.into()
}

/// Of `roads.colour=red`.
fn parts_of(text: &str) -> Option<(&str, &str, &str)> {
    let (path, value) = text.split_once('=')?;
    let (overlay, key) = path.rsplit_once('.')?;
    Some((overlay.trim(), key.trim(), value))
}

const WIDTHS_MM: std::ops::RangeInclusive<f64> = 0.01..=5.0;

/// Each text sets one thing of one overlay.
impl Field for BTreeMap<String, OverlayStyle> {
    fn store(&mut self, text: &OsStr) -> bool {
        let Some((overlay, key, value)) = text.to_str().and_then(parts_of) else { return false };
        let style = self.entry(overlay.to_owned()).or_default();
        let field: &mut dyn Field = match usual_spelling(key).as_str() {
            "colour" => &mut style.colour,
            "width" => &mut style.width,
            "line" => &mut style.line,
            "label" => &mut style.label,
            "legend" => &mut style.legend,
            _ => return false,
        };
        field.store(value.as_ref())
    }

    fn texts(&self) -> Vec<String> {
        let mut texts = Vec::new();
        for (overlay, style) in self {
            let fields: [(&str, &dyn Field); 5] = [
                ("colour", &style.colour),
                ("width", &style.width),
                ("line", &style.line),
                ("label", &style.label),
                ("legend", &style.legend),
            ];
            for (key, field) in fields {
                texts.extend(field.texts().iter().map(|value| format!("{overlay}.{key}={value}")));
            }
        }
        texts
    }

    fn first_fault(&self, _: Span) -> Option<String> {
        self.iter().find_map(|(overlay, style)| {
            Some(format!("{overlay}.width={}", style.width.first_fault(Some(&WIDTHS_MM))?))
        })
    }

    fn choices(&self) -> Vec<&'static str> {
        Vec::new()
    }

    fn remedy(&self, text: &str) -> String {
        let style = OverlayStyle::default();
        match parts_of(text).map(|(_, key, _)| usual_spelling(key)).as_deref() {
            Some("colour") => <[u8; 3]>::REMEDY.into(),
            Some("width") => "give a width in mm, from 0.01 to 5".into(),
            Some("line") => style.line.remedy(text),
            _ => "give the overlay's file name, then its colour, width, line, label or legend, as in overlays.roads.colour=red".into(),
        }
    }
}
