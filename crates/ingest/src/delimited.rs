//! Splits CSV, TSV and RDB text into cells.
//!
//! The `csv` crate is not used for reading: it takes an unclosed quote as running to the end of
//! the file, which would lose rows without a word, and it misreads a space before a quote.

use crate::error::quoted;
use crate::{Error, Sheet};

/// In order of preference. A space stands for any run of spaces.
pub(crate) const DELIMITERS: [char; 5] = [',', '\t', ';', '|', ' '];

/// A text of whole rows, and the number of lines before it in its file.
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    pub(crate) text: &'a str,
    pub(crate) lines_before: usize,
}

/// Splits up to `limit` rows, comments aside, and stops at a fault.
pub(crate) fn split(
    name: &str,
    part: Part,
    delimiter: char,
    mut limit: usize,
) -> (Sheet, Option<Error>) {
    let mut sheet = Sheet::new(name.to_owned(), "line");
    sheet.delimiter = Some(delimiter);
    let mut rest = part.text;
    let mut line = part.lines_before;
    while !rest.is_empty() && limit > 0 {
        line += 1;
        if !rest.as_bytes()[0].is_ascii_alphanumeric() {
            let (whole, after) = rest.split_once('\n').unwrap_or((rest, ""));
            let comment = whole
                .strip_prefix('#')
                .filter(|words| words.starts_with([' ', '#']) || !words.contains(delimiter));
            if let Some(words) = comment {
                sheet.start_row(line, true);
                match delimiter {
                    ' ' => sheet.push(words, false),
                    _ => words.split(delimiter).for_each(|cell| sheet.push(cell, false)),
                }
            }
            if comment.is_some() || whole.trim().is_empty() || whole.starts_with("```") {
                rest = after;
                continue;
            }
        }
        limit -= 1;
        sheet.start_row(line, false);
        loop {
            rest = rest.trim_start_matches(' ');
            let plain_end = rest
                .bytes()
                .position(|byte| byte == delimiter as u8 || byte == b'\n')
                .unwrap_or(rest.len());
            let end = match rest.strip_prefix('"').map(|inner| closing_quote(inner, delimiter)) {
                Some(Ok((close, end))) => {
                    let inner = &rest[1..=close];
                    line += count_lines(inner);
                    if inner.contains('"') {
                        sheet.push(&inner.replace("\"\"", "\""), false);
                    } else {
                        sheet.push(inner, false);
                    }
                    end + 1
                }
                Some(Err(Unclosed::Runaway)) if delimiter != '\t' => {
                    let cell = quoted(&rest[..plain_end]);
                    let problem =
                        format!("the quote in {cell} is never closed; close it or remove it");
                    return (sheet, Some(Error::new(format!("{name}, line {line}"), problem)));
                }
                _ => {
                    sheet.push(&rest[..plain_end], false);
                    plain_end
                }
            };
            let more = rest.as_bytes().get(end) == Some(&(delimiter as u8));
            rest = rest.get(end + 1..).unwrap_or("");
            if !more {
                break;
            }
        }
    }
    (sheet, None)
}

pub(crate) fn count_lines(text: &str) -> usize {
    memchr::memchr_iter(b'\n', text.as_bytes()).count()
}

/// The length of the whole rows at the start of a text that goes on. A line end within quotes ends
/// no row.
pub(crate) fn whole_rows(text: &str, delimiter: char) -> usize {
    let lines = &text[..text.rfind('\n').map_or(0, |end| end + 1)];
    let mut row_start = 0;
    let mut from = 0;
    while let Some(quote) = lines[from..].find('"').map(|found| from + found) {
        if let Some(line_end) = lines[from..quote].rfind('\n') {
            row_start = from + line_end + 1;
        }
        let before = &lines[row_start..quote];
        let starts_cell = before.ends_with(delimiter)
            || before.trim_end_matches(' ').chars().next_back().is_none_or(|c| c == delimiter);
        from = quote + 1;
        if !starts_cell || before.starts_with("# ") {
            continue;
        }
        match closing_quote(&lines[from..], delimiter) {
            Ok((_, end)) => from += end,
            Err(Unclosed::Runaway) if delimiter != '\t' || row_start > 0 => return row_start,
            Err(_) => {}
        }
    }
    lines.len()
}

enum Unclosed {
    /// The quotes are part of the text, as in `"Big" Creek`.
    Literal,
    Runaway,
}

/// Where the closing quote is, and where the cell ends.
fn closing_quote(inner: &str, delimiter: char) -> Result<(usize, usize), Unclosed> {
    let mut from = 0;
    loop {
        let close = from + inner[from..].find('"').ok_or(Unclosed::Runaway)?;
        let after = &inner[close + 1..];
        if after.starts_with('"') {
            from = close + 2;
            continue;
        }
        let next = if delimiter == ' ' { after } else { after.trim_start_matches(' ') };
        return match next.chars().next() {
            None | Some('\n') => Ok((close, inner.len() - next.len())),
            Some(c) if c == delimiter => Ok((close, inner.len() - next.len())),
            _ if inner[..close].contains('\n') => Err(Unclosed::Runaway),
            _ => Err(Unclosed::Literal),
        };
    }
}
