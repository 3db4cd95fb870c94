//! Finds the rows of a table's header.

use std::ops::Range;

use super::claims::{Strength, claims_of};
use super::heading::Heading;
use super::sample::{is_date, is_year, looks_measured};
use super::spread;
use super::vocabulary::Sense;
use crate::cells::date::small_number;
use crate::cells::is_missing;
use crate::cells::number::Number;
use crate::layout::binding::{header_parts, position_among, top_rows};
use crate::records::is_heading_again;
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
            && best.is_none_or(|(_, known)| merit > known)
        {
            best = Some((row, merit));
        }
    }
    let bare = bare_table(sheet);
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
    let mut named = Vec::new();
    let mut borne_out = Vec::new();
    let mut unknown_over_numbers = 0;
    for (column, parts) in parts.iter().enumerate() {
        if !parts.iter().any(|part| part.contains(char::is_alphabetic)) {
            continue;
        }
        let has_numbers = has_numbers_below(sheet, row.index, column);
        let Some(role) = first_role(parts, options) else {
            unknown_over_numbers += usize::from(has_numbers && !looks_measured(row.cell(column)));
            continue;
        };
        let is_text =
            matches!(role, Role::Id | Role::Name | Role::Region | Role::Used | Role::Month);
        if !named.contains(&role) {
            named.push(role);
        }
        if (has_numbers || is_text) && !borne_out.contains(&role) {
            borne_out.push(role);
        }
    }
    let has_time = named.iter().any(|role| role.is_time());
    let has_fraction =
        row.cells().any(|cell| cell.parse().is_ok_and(|value: f64| value.fract() != 0.0));
    let spread = 2 * usize::from(is_spread());
    if has_fraction && !has_time || named.len() + unknown_over_numbers + spread == 0 {
        return None;
    }
    let is_over_numbers =
        (0..parts.len()).any(|column| has_numbers_below(sheet, row.index, column));
    // Split at its commas, "Year;Flow, max" seems to fit a row like "1990;12,5".
    let holds = |row: Row, mark: char| row.cells().any(|cell| cell.contains(mark));
    let is_split_amiss = ['\t', ';', '|'].iter().any(|&mark| {
        holds(row, mark)
            && rows_below(sheet, row.index).filter(|&below| holds(below, mark)).count() > 1
    });
    Some(Merit {
        is_delimited: sheet.delimiter != Some(' ')
            && cells > 1
            && !is_split_amiss
            && (is_over_numbers || named.len() > 1),
        borne_out: borne_out.len() + spread,
        named: named.len(),
        is_no_comment: !row.is_comment(),
        cells,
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

fn is_value(cell: &str) -> bool {
    let is_unit = || Heading::of(cell).unit.is_some() && cell.starts_with("10");
    (looks_measured(cell) || is_date(cell)) && !is_unit()
}

/// Whether the row below is a part of the header.
fn continues(sheet: &Sheet, header: Range<usize>) -> bool {
    let (above, row) = (sheet.row(header.end - 1), sheet.row(header.end));
    let starts = header
        .clone()
        .filter_map(|index| sheet.row(index).cells().position(|cell| !cell.is_empty()));
    let first_column = starts.min().unwrap_or(0);
    if row.is_comment() || is_heading_again(row, sheet, header.clone()) {
        return false;
    }
    if !row.cells().any(is_value) {
        let heads_numbers = |column: usize| {
            !is_missing(row.cell(column)) && has_numbers_below(sheet, row.index, column)
        };
        let is_unit = |column: usize| {
            let heading = Heading::of(row.cell(column));
            heading.label.is_none()
                && (heading.unit.is_some()
                    || heading.statistic().is_some()
                    || row.cell(column).starts_with(['(', '[']))
        };
        let is_fact = row.cell(first_column).ends_with(':');
        return !is_fact
            && (0..row.width()).any(|column| {
                (column != first_column || is_unit(column)) && heads_numbers(column)
            });
    }
    // Stations' numbers, or years, under one name for them all.
    let is_spanned = |column: usize| {
        column > first_column + 1
            && !row.cell(column).is_empty()
            && (above.cell(column).is_empty() || above.cell(column) == above.cell(column - 1))
    };
    let key = row.cell(first_column);
    let has_key_below =
        rows_below(sheet, row.index).next().is_some_and(|row| !row.cell(first_column).is_empty());
    (key.is_empty() || key == above.cell(first_column))
        && has_key_below
        && (0..row.width()).any(is_spanned)
        && !row.cells().any(|cell| cell.contains(['.', ',']) && Number::parse(cell).is_some())
}

/// Whether the row above is a part of the header.
fn groups(sheet: &Sheet, header: Range<usize>, options: &Options) -> bool {
    let (row, below) = (sheet.row(header.start - 1), sheet.row(header.start));
    let first_column = below.cells().position(|cell| !cell.is_empty()).unwrap_or(0);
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

/// A table that starts with rows which can only be times and flows, with or without ids.
fn bare_table(sheet: &Sheet) -> Option<(Start, Merit)> {
    let starts_as_data = |row: &Row| {
        row.filled().count() > 1 && row.filled().take(2).any(|cell| is_year(cell) || is_date(cell))
    };
    let rows: Vec<Row> =
        top_rows(sheet).filter(|row| !row.is_comment() && row.filled().next().is_some()).collect();
    let first = rows.windows(3).position(|three| {
        three.iter().all(starts_as_data) && three[0].width() == three[2].width()
    })?;
    let is_header = |row: Row| {
        row.filled().count() > 1
            && !row.cell(0).ends_with(':')
            && !row.cells().all(|cell| cell.is_empty() || is_value(cell))
    };
    if first > 0 && is_header(rows[first - 1]) && rows[first - 1].width() >= rows[first].width() {
        return None;
    }
    let rows: Vec<Row> =
        rows[first..].iter().copied().take(30).take_while(starts_as_data).collect();
    let all = |column: usize, test: fn(&str) -> bool| rows.iter().all(|row| test(row.cell(column)));
    let is_flow = |cell: &str| is_missing(cell) || Number::parse(cell).is_some();
    let is_month = |cell: &str| small_number(cell, 12).is_some();
    let is_day = |cell: &str| small_number(cell, 31).is_some();
    let width = rows.iter().map(|row| row.filled().count()).max()?;
    let has_ids =
        rows.windows(2).filter(|pair| pair[0].cell(0) == pair[1].cell(0)).count() * 2 > rows.len();
    let has_days =
        |year: usize| all(year, is_year) && all(year + 1, is_month) && all(year + 2, is_day);
    let names: &[&str] = match width {
        _ if !all(width - 1, is_flow)
            || rows[0].cells().any(|cell| cell.contains(['\t', ';', '|'])) =>
        {
            return None;
        }
        2 if all(0, is_year) => &["year", "peak"],
        2 if all(0, is_date) => &["date", "peak"],
        3 if has_ids && all(1, is_year) => &["id", "year", "peak"],
        3 if has_ids && all(1, is_date) => &["id", "date", "peak"],
        4 if has_days(0) => &["year", "month", "day", "peak"],
        5 if has_ids && has_days(1) => &["id", "year", "month", "day", "peak"],
        _ => return None,
    };
    let merit =
        Merit { is_delimited: sheet.delimiter != Some(' '), borne_out: 2, ..Merit::default() };
    Some((Start::Bare(rows[0].index, names), merit))
}
