//! Splits CSV, TSV and RDB text into cells.
//!
//! The `csv` crate is not used for reading: it takes an unclosed quote as running to the end of
//! the file, which would lose rows without a word, and it misreads a space before a quote.

use rayon::prelude::*;

use crate::inventory::check_count;
use crate::table::header::{self, Columns};
use crate::table::headerless;
use crate::{Error, MAX_STATIONS, Options, Sheet};

/// A space stands for any run of spaces.
const DELIMITERS: [char; 5] = [' ', '|', ';', '\t', ','];

/// A longer text is split in parts of about this many bytes.
const PART: usize = 1 << 18;

/// Takes the delimiter that shows the best header.
pub(crate) fn read(name: &str, text: &str, options: &Options) -> Result<Sheet, Error> {
    let fit = |&delimiter: &char| {
        let (sheet, _) = split(name, text, delimiter, header::SEARCHED_ROWS);
        // Titles and comments are made of words, so spaces count only where nothing else works.
        header::find(&sheet, options)
            .map(|(_, (roles, cells))| (delimiter != ' ' && cells > 1, roles, cells))
    };
    let lacks_header = |&delimiter: &char| {
        headerless::names(&split(name, text, delimiter, header::SEARCHED_ROWS).0).is_some()
    };
    let best = DELIMITERS.into_iter().max_by_key(fit).filter(|best| fit(best).is_some());
    let delimiter =
        best.or_else(|| [';', '\t', ',', '|', ' '].into_iter().find(lacks_header)).unwrap_or(',');
    check_length(name, text, delimiter, options)?;
    if text.len() > PART && !text.contains('"') {
        return Ok(split_in_parts(name, text, delimiter));
    }
    let (sheet, fault) = split(name, text, delimiter, usize::MAX);
    fault.map_or(Ok(sheet), Err)
}

/// Without quotes every line is a row, so the text can be cut at any line and split on all threads.
fn split_in_parts(name: &str, mut rest: &str, delimiter: char) -> Sheet {
    let mut parts = Vec::new();
    while !rest.is_empty() {
        let line_end = rest.bytes().skip(PART).position(|byte| byte == b'\n');
        let (part, after) = rest.split_at(line_end.map_or(rest.len(), |end| PART + end + 1));
        parts.push(part);
        rest = after;
    }
    let (mut whole, mut lines_before) = (split(name, "", delimiter, 0).0, 0);
    // A few parts at a time, so that their memory is used again.
    for batch in parts.chunks(4 * rayon::current_num_threads()) {
        let of_part = |part: &&str| (split(name, part, delimiter, usize::MAX).0, count_lines(part));
        for (sheet, lines) in batch.par_iter().map(of_part).collect::<Vec<_>>() {
            whole.append(sheet, lines_before);
            lines_before += lines;
        }
    }
    whole
}

fn count_lines(text: &str) -> usize {
    text.bytes().filter(|&byte| byte == b'\n').count()
}

/// Refuses a table of too many stations before its cells take any memory.
fn check_length(name: &str, text: &str, delimiter: char, options: &Options) -> Result<(), Error> {
    if text.len() < 2 * MAX_STATIONS || count_lines(text) < MAX_STATIONS {
        return Ok(());
    }
    let (start, _) = split(name, text, delimiter, header::SEARCHED_ROWS);
    match header::find(&start, options) {
        Some((header, _)) if !Columns::of(header, options).has_time() => {
            let rows = text.lines().skip(header.origin().number);
            check_count(
                rows.filter(|line| !line.trim().is_empty() && !line.starts_with('#')).count(),
                name,
            )
        }
        _ => Ok(()),
    }
}

/// Splits up to `limit` rows, comments aside, and stops at a fault.
fn split(name: &str, mut rest: &str, delimiter: char, mut limit: usize) -> (Sheet, Option<Error>) {
    let mut sheet = Sheet::new(name.to_owned(), "line");
    sheet.delimiter = Some(delimiter);
    let mut line = 0;
    while !rest.is_empty() && limit > 0 {
        line += 1;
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
                    line += inner.matches('\n').count();
                    sheet.push(&inner.replace("\"\"", "\""), false);
                    end + 1
                }
                Some(Err(Unclosed::Runaway)) if delimiter != '\t' => {
                    let problem = format!(
                        "the quote in {} is never closed; close it or remove it",
                        crate::error::quoted(&rest[..plain_end])
                    );
                    return (sheet, Some(Error::new(format!("{name}, line {line}"), problem)));
                }
                _ => {
                    sheet.push(&rest[..plain_end], false);
                    plain_end
                }
            };
            let more = rest[end..].starts_with(delimiter);
            rest = rest.get(end + 1..).unwrap_or("");
            if !more {
                break;
            }
        }
    }
    (sheet, None)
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
