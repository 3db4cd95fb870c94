//! CSV that a spreadsheet opens safely, and with its accents intact.

use std::borrow::Cow;

use serde_json::Value;

/// A table as CSV. The way to its text says where it is going, and so settles Excel's mark.
pub struct CsvText(String);

impl CsvText {
    /// Numbers keep every digit, so that a table read back gives the same results.
    pub fn new(
        header: impl IntoIterator<Item = impl AsRef<str>>,
        rows: impl IntoIterator<Item = Vec<Value>>,
    ) -> Self {
        const IN_MEMORY: &str = "rows as long as the header can always be written to memory";
        let mut writer = csv::Writer::from_writer(Vec::new());
        let names = header.into_iter().map(|name| guarded(name.as_ref()).into_owned());
        writer.write_record(names).expect(IN_MEMORY);
        for row in rows {
            let cells = row.iter().map(|value| match value {
                Value::Null => String::new(),
                Value::String(text) => guarded(text).into_owned(),
                other => other.to_string(),
            });
            writer.write_record(cells).expect(IN_MEMORY);
        }
        Self(String::from_utf8(writer.into_inner().expect(IN_MEMORY)).expect("every cell is text"))
    }

    /// For a program or a terminal.
    pub fn plain(self) -> String {
        self.0
    }

    /// Excel takes a file for UTF-8 only after a byte-order mark, so one that needs it gets it.
    pub fn for_excel(mut self) -> String {
        if !self.0.is_ascii() {
            self.0.insert(0, '\u{feff}');
        }
        self.0
    }

    /// For Excel on Windows. Elsewhere, programs would take the mark for a part of the first name.
    pub fn for_this_system(self) -> String {
        if cfg!(windows) { self.for_excel() } else { self.plain() }
    }
}

fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['=', '+', '-', '@'])
}

/// An apostrophe keeps a spreadsheet from running text as a formula.
fn guarded(text: &str) -> Cow<'_, str> {
    if looks_like_formula(text) { format!("'{text}").into() } else { text.into() }
}

/// A cell without the apostrophe that [`CsvText`] puts before a formula.
pub fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(cell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_are_guarded_and_come_back_as_they_were() {
        for text in ["=1+1", "'=1", "-a", "@b", "'tis", "plain"] {
            assert!(!guarded(text).starts_with(['=', '+', '-', '@']));
            assert_eq!(unguarded(&guarded(text)), text);
        }
    }

    #[test]
    fn only_a_table_with_accents_is_marked_for_excel() {
        let table = |name: &str| CsvText::new(["name"], [vec![name.into()]]);
        assert_eq!(table("Rio").for_excel(), "name\nRio\n");
        assert_eq!(table("Río").for_excel(), "\u{feff}name\nRío\n");
        assert_eq!(table("Río").plain(), "name\nRío\n");
    }
}
