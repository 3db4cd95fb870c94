//! The text of one cell into a value. A fault is the end of a sentence that starts with the text.

pub(crate) mod codes;
pub(crate) mod coordinate;
pub(crate) mod date;
pub(crate) mod number;

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

/// Whether a cell says that it has no value.
pub(crate) fn is_missing(cell: &str) -> bool {
    const MARKERS: [&str; 20] = [
        "", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null", "none", "missing", "nodata", "-",
        "--", "—", "–", "?", ".", "#n/a", "#na", "\\n",
    ];
    if cell.as_bytes().last().is_some_and(u8::is_ascii_digit) {
        return false;
    }
    let spreadsheet_error = cell.starts_with('#') && cell.ends_with(['!', '?']);
    spreadsheet_error || MARKERS.iter().any(|marker| marker.eq_ignore_ascii_case(cell))
}

/// Turns typographic minus signs and full-width digits into plain ones.
fn plain(cell: &str) -> Cow<'_, str> {
    if cell.is_ascii() {
        return cell.into();
    }
    // The ordinal sign is often typed for degrees, and would decompose into a letter.
    let marks = cell.chars().map(|c| {
        if matches!(c, 'º' | '˚') {
            '°'
        } else if c == '´' {
            '\''
        } else {
            c
        }
    });
    marks.nfkc().map(|c| if matches!(c, '−' | '\u{2010}'..='\u{2015}') { '-' } else { c }).collect()
}

/// Undoes the apostrophe that keeps a spreadsheet from taking text for a formula, and the
/// `="0123"` that keeps it from taking an id for a number.
pub(crate) fn text(cell: &str) -> &str {
    let wrapped = cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
    match wrapped {
        Some(id) if id.bytes().all(|b| b.is_ascii_digit() || b == b'.') => id,
        _ => skewmap_text::unguarded(cell),
    }
}
