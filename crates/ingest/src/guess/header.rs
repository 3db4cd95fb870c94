//! Finds the rows of a table's header.

use std::collections::BTreeSet;
use std::ops::Range;

use super::claims::{Strength, claims_of};
use super::heading::Heading;
use super::sample::{is_date, is_value, looks_measured};
use super::vocabulary::Sense;
use super::{bare_table, spread};
use crate::cells::is_missing;
use crate::cells::number::Number;
use crate::layout::binding::{header_parts, position_among, top_rows};
use crate::records::{is_heading_again, next_years};
use crate::sheet::Row;
use crate::{Options, Role, Sheet};

/// Cells beyond this many are not compared with the known names.
const JUDGED_CELLS: usize = 100;

/// Where a table starts.
pub(super) enum Start {
    Header(Range<usize>),
    /// The first row of a table that has no header, and the names of its columns.
    Bare(usize, &'static [&'static str]),
}

/// How well a table's start shows: the larger, the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub(super) struct Merit {
    /// Titles and comments are made of words, so spaces count only where nothing else works.
    is_delimited: bool,
    /// The roles whose columns hold what they should.
    borne_out: usize,
    named: usize,
    is_no_comment: bool,
    cells: usize,
}

pub(super) fn find(sheet: &Sheet, options: &Options) -> Option<(Start, Merit)> {
    if sheet.shapes.is_some() {
        return Some((Start::Header(0..1), Merit::default()));
    }
    let mut best: Option<(Row, Merit)> = None;
    for row in top_rows(sheet) {
        if best.is_some_and(|(header, merit)| merit.borne_out >= 2 && row.index > header.index + 25)
        {
            break;
        }
        if let Some(merit) = merit_of(sheet, row.index..row.index + 1, options)
            && best.is_none_or(|(header, known)| merit > known && next_years(row, header).is_none())
        {
            best = Some((row, merit));
        }
    }
    let is_delimited = sheet.delimiter != Some(' ');
    let bare_merit = Merit { is_delimited, borne_out: 2, ..Merit::default() };
    let bare =
        bare_table::find(sheet).map(|(first, names)| (Start::Bare(first, names), bare_merit));
    match (best, bare) {
        (Some((_, merit)), Some(bare)) if merit.borne_out < 2 => Some(bare),
        (Some((row, merit)), _) => Some((Start::Header(all_rows(sheet, row, options)), merit)),
        (None, bare) => bare,
    }
}

fn rows_below(sheet: &Sheet, last: usize) -> impl Iterator<Item = Row<'_>> + Clone {
    let rows = (last + 1..sheet.rows().len()).map(|index| sheet.row(index));
    rows.filter(|row| !row.is_comment() && row.filled().next().is_some()).take(8)
}

/// Whether the rows just below hold measurements in this column.
fn has_numbers_below(sheet: &Sheet, last: usize, column: usize) -> bool {
    let cells =
        rows_below(sheet, last).map(|row| row.cell(column)).filter(|cell| !is_missing(cell));
    let measured = cells.clone().filter(|cell| looks_measured(cell) || is_date(cell)).count();
    measured > 0 && 3 * measured > cells.count()
}

/// None for rows that can be no header.
fn merit_of(sheet: &Sheet, rows: Range<usize>, options: &Options) -> Option<Merit> {
    let row = sheet.row(rows.end - 1);
    let first = row.filled().next()?;
    let cells = row.filled().count();
    let is_title = cells == 1 && rows_below(sheet, row.index).any(|row| row.filled().count() > 1);
    let has_word =
        row.cells().any(|cell| cell.trim_start_matches('#').starts_with(char::is_alphabetic));
    let parts = header_parts(sheet, rows.clone());
    let parts = &parts[..parts.len().min(JUDGED_CELLS)];
    let is_spread = || spread::has_spread_headers(parts);
    if rows.len() == 1 && (is_title || first.ends_with([':', '=']) || !has_word && !is_spread()) {
        return None;
    }
    let mut named = BTreeSet::new();
    let mut borne_out = BTreeSet::new();
    let mut has_unknown_over_numbers = false;
    for (column, parts) in parts.iter().enumerate() {
        if !parts.iter().any(|part| part.contains(char::is_alphabetic)) {
            continue;
        }
        let has_numbers = has_numbers_below(sheet, row.index, column);
        let Some(role) = first_role(parts, options) else {
            has_unknown_over_numbers |= has_numbers && !looks_measured(row.cell(column));
            continue;
        };
        named.insert(role);
        let is_text =
            matches!(role, Role::Id | Role::Name | Role::Region | Role::Used | Role::Month);
        if has_numbers || is_text {
            borne_out.insert(role);
        }
    }
    let has_time = named.iter().any(|role| role.is_time());
    let has_fraction =
        row.cells().any(|cell| cell.parse().is_ok_and(|value: f64| value.fract() != 0.0));
    let is_spread = is_spread();
    if has_fraction && !has_time || named.is_empty() && !has_unknown_over_numbers && !is_spread {
        return None;
    }
    let is_over_numbers =
        (0..parts.len()).any(|column| has_numbers_below(sheet, row.index, column));
    let is_split = sheet.delimiter != Some(' ') && cells > 1 && !is_split_amiss(sheet, row);
    Some(Merit {
        is_delimited: is_split && (is_over_numbers || named.len() > 1),
        // Columns of years or months bear out a time and a flow.
        borne_out: borne_out.len() + 2 * usize::from(is_spread),
        named: named.len(),
        is_no_comment: !row.is_comment(),
        cells,
    })
}

/// Split at its commas, "Year;Flow, max" seems to fit a row like "1990;12,5".
fn is_split_amiss(sheet: &Sheet, header: Row) -> bool {
    ['\t', ';', '|'].into_iter().any(|mark| {
        let holds_mark = |row: &Row| row.cells().any(|cell| cell.contains(mark));
        holds_mark(&header) && rows_below(sheet, header.index).filter(holds_mark).count() > 1
    })
}

fn first_role(parts: &[&str], options: &Options) -> Option<Role> {
    let header = parts.join(" ");
    let names_it =
        |(_, name): &&(Role, String)| position_among([header.as_str()].into_iter(), name).is_some();
    if let Some((role, _)) = options.columns.iter().find(names_it) {
        return Some(*role);
    }
    let heading = Heading::of_rows(parts);
    let claim = claims_of(&heading).into_iter().find(|claim| claim.strength > Strength::Faint);
    claim.map(|claim| claim.role).or(heading.statistic().map(|_| Role::Peak))
}

/// With any rows above that group the columns, and any below that give units or the rest of a name.
fn all_rows(sheet: &Sheet, main: Row, options: &Options) -> Range<usize> {
    let mut rows = main.index..main.index + 1;
    while rows.len() < 3 && rows.end + 1 < sheet.rows().len() && continues(sheet, rows.clone()) {
        rows.end += 1;
    }
    while rows.len() < 4 && rows.start > 0 && groups(sheet, rows.clone(), options) {
        rows.start -= 1;
    }
    rows
}

/// Whether the row below is a part of the header.
fn continues(sheet: &Sheet, header: Range<usize>) -> bool {
    let row = sheet.row(header.end);
    if row.is_comment() || is_heading_again(row, sheet, header.clone()) {
        return false;
    }
    let first_column = header.filter_map(|index| first_filled(sheet.row(index))).min().unwrap_or(0);
    if row.cells().any(is_value) {
        numbers_the_columns(sheet, row, first_column)
    } else {
        names_the_columns(sheet, row, first_column)
    }
}

fn first_filled(row: Row) -> Option<usize> {
    row.cells().position(|cell| !cell.is_empty())
}

/// Whether a row of words stands over numbers, and is no title of the first rows.
fn names_the_columns(sheet: &Sheet, row: Row, first_column: usize) -> bool {
    if row.cell(first_column).ends_with(':') {
        return false;
    }
    let is_unit = |cell: &str| {
        let heading = Heading::of(cell);
        let is_known = heading.unit.is_some() || heading.statistic().is_some();
        heading.label.is_none() && (is_known || cell.starts_with(['(', '[']))
    };
    row.cells().enumerate().any(|(column, cell)| {
        (column != first_column || is_unit(cell))
            && !is_missing(cell)
            && has_numbers_below(sheet, row.index, column)
    })
}

/// Whether a row has stations' numbers, or years, under one name for them all.
fn numbers_the_columns(sheet: &Sheet, row: Row, first_column: usize) -> bool {
    let above = sheet.row(row.index - 1);
    let is_spanned = |column: usize| {
        !row.cell(column).is_empty()
            && (above.cell(column).is_empty() || above.cell(column) == above.cell(column - 1))
    };
    let key = row.cell(first_column);
    let has_key_below =
        rows_below(sheet, row.index).next().is_some_and(|row| !row.cell(first_column).is_empty());
    (key.is_empty() || key == above.cell(first_column))
        && has_key_below
        && (first_column + 2..row.width()).any(is_spanned)
        && !row.cells().any(|cell| cell.contains(['.', ',']) && Number::parse(cell).is_some())
}

/// Whether the row above is a part of the header.
fn groups(sheet: &Sheet, header: Range<usize>, options: &Options) -> bool {
    let row = sheet.row(header.start - 1);
    let below = sheet.row(header.start);
    let first_column = first_filled(below).unwrap_or(0);
    let Some(first) = row.filled().next() else { return false };
    let is_title = row.filled().count() == 1 && row.cell(first_column) == first;
    if row.is_comment()
        || row.number() + 1 != below.number()
        || is_title
        || first.ends_with([':', '='])
    {
        return false;
    }
    let distinct = |rows: Range<usize>| {
        let mut parts = header_parts(sheet, rows);
        parts.sort();
        parts.dedup();
        parts.len()
    };
    let with_it = header.start - 1..header.end;
    let borne_out = |rows| merit_of(sheet, rows, options).map_or(0, |merit| merit.borne_out);
    let says_what_is_below = |cell: &str| {
        let heading = Heading::of(cell);
        heading.label.is_none()
            && (heading.statistic().is_some()
                || heading.has_any(&[Sense::Water, Sense::Skew, Sense::Level]))
    };
    let says_more = row.filled().any(says_what_is_below) && !row.cells().any(is_value);
    distinct(with_it.clone()) > distinct(header.clone())
        || says_more && borne_out(with_it) >= borne_out(header)
}
