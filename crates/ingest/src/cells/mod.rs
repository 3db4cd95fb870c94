//! The text of one cell into a value. A fault is the end of a sentence that starts with the text.

pub(crate) mod codes;
pub(crate) mod coordinate;
pub(crate) mod date;
pub(crate) mod grid_reference;
pub(crate) mod number;
pub(crate) mod unit;

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

/// Whether a cell says that it has no value.
pub(crate) fn is_missing(cell: &str) -> bool {
    const MARKERS: [&str; 28] = [
        "", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null", "none", "missing", "nodata", "-",
        "--", "—", "–", "?", ".", "#n/a", "#na", "\\n", "---", "no data", "n.d.", "n/d", "s/d",
        "lücke", "lacune", "k.a.",
    ];
    if cell.as_bytes().last().is_some_and(u8::is_ascii_digit) {
        return false;
    }
    let spreadsheet_error = cell.starts_with('#') && cell.ends_with(['!', '?']);
    spreadsheet_error || MARKERS.iter().any(|marker| marker.eq_ignore_ascii_case(cell))
}

/// Whether a cell says that it is the same as the one above.
pub(crate) fn is_ditto(cell: &str) -> bool {
    const MARKS: [&str; 10] = ["\"", "''", ",,", "”", "〃", "do", "do.", "-do-", "ditto", "idem"];
    // In capitals, DO is a station's code.
    cell != "DO" && MARKS.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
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

/// "Precip (cm)" becomes `precip_cm`.
pub fn snake_case(header: &str) -> String {
    let lower = header.nfkc().take(200).collect::<String>().to_lowercase();
    lower
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_")
}

/// The first 200 characters, without accents and with powers lowered.
pub(crate) fn unaccented(text: &str) -> String {
    text.chars().take(200).nfkd().filter(|&c| !is_combining_mark(c)).collect()
}

/// Lower-case letters and digits alone, as names are compared.
pub(crate) fn key(text: &str) -> String {
    let mut key = unaccented(text).to_lowercase();
    key.retain(char::is_alphanumeric);
    key
}

/// Whether a cell says yes or no. What follows the word, as in `no-P`, is its reason.
pub(crate) fn truth(cell: &str) -> Option<bool> {
    const YES: &str = "true t yes y 1 1.0 x wahr vrai ja oui si sim verdadero verdadeiro vero";
    const NO: &str = "false f no n 0 0.0 falsch faux nein non nao falso";
    let lower = unaccented(cell).to_lowercase();
    let word = lower.split([' ', '-', ',', ':', ';', '(']).next().unwrap_or_default();
    let is_among = |words: &str| words.split(' ').any(|known| known == word);
    if is_among(NO) { Some(false) } else { is_among(YES).then_some(true) }
}
