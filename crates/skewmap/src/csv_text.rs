//! Writes CSV that a spreadsheet can open safely.

use std::borrow::Cow;

use serde_json::Value;

/// Numbers keep every digit, so that a table read back gives the same results.
pub(crate) fn table(
    header: impl IntoIterator<Item = impl AsRef<str>>,
    rows: impl IntoIterator<Item = Vec<Value>>,
) -> String {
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
    String::from_utf8(writer.into_inner().expect(IN_MEMORY)).expect("every cell is text")
}

/// An apostrophe keeps a spreadsheet from running text as a formula. The readers take it off again.
fn guarded(text: &str) -> Cow<'_, str> {
    if text.trim_start_matches('\'').starts_with(['=', '+', '-', '@']) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

pub(crate) fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// Null unless it is finite, and without a decimal point if it is whole.
pub(crate) fn number(value: impl Into<Option<f64>>) -> Value {
    match value.into() {
        Some(whole) if whole.fract() == 0.0 && whole.abs() < 1e15 => (whole as i64).into(),
        other => other.into(),
    }
}

/// Rounded to so many significant digits.
pub(crate) fn significant(value: impl Into<Option<f64>>, digits: usize) -> Value {
    number(value.into().and_then(|value| format!("{value:.*e}", digits - 1).parse().ok()))
}
