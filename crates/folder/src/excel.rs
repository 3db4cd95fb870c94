//! Keeps a CSV file's accents intact in Excel, which takes it for UTF-8 only after a byte-order mark.

/// With the mark, if it has any character that needs one.
pub fn marked_for_excel(mut table: String) -> String {
    if !table.is_ascii() {
        table.insert(0, '\u{feff}');
    }
    table
}

/// The same on Windows alone. Elsewhere, programs would take the mark for a part of the first name.
pub fn marked_on_windows(table: String) -> String {
    if cfg!(windows) { marked_for_excel(table) } else { table }
}
