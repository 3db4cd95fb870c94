//! Finds a table without a header: rows that can only be times and flows, with or without ids.

use super::sample::{is_date, is_value, is_year};
use crate::Sheet;
use crate::cells::date::small_number;
use crate::cells::is_missing;
use crate::cells::number::Number;
use crate::layout::binding::top_rows;
use crate::sheet::Row;

/// The index of its first row, and names for its columns.
pub(super) fn find(sheet: &Sheet) -> Option<(usize, &'static [&'static str])> {
    let mut rows: Vec<Row> = top_rows(sheet).collect();
    rows.retain(|row| !row.is_comment() && row.filled().next().is_some());
    let starts_table =
        |three: &[Row]| three.iter().all(starts_as_data) && three[0].width() == three[2].width();
    let first = rows.windows(3).position(starts_table)?;
    if first > 0 && is_header(rows[first - 1]) && rows[first - 1].width() >= rows[first].width() {
        return None;
    }
    let data: Vec<Row> =
        rows[first..].iter().copied().take(30).take_while(starts_as_data).collect();
    // A slip in the first rows must not make titles of them.
    let is_like_data = |row: &Row| {
        row.width() == rows[first].width() && row.filled().count() > 1 && row.filled().all(is_value)
    };
    let start = rows[..first].iter().position(is_like_data).unwrap_or(first);
    Some((rows[start].index, names_for(&data)?))
}

fn starts_as_data(row: &Row) -> bool {
    row.filled().count() > 1 && row.filled().take(2).any(|cell| is_year(cell) || is_date(cell))
}

fn is_header(row: Row) -> bool {
    row.filled().count() > 1 && !row.cell(0).ends_with(':') && !row.filled().all(is_value)
}

fn names_for(rows: &[Row]) -> Option<&'static [&'static str]> {
    let all = |column: usize, test: fn(&str) -> bool| rows.iter().all(|row| test(row.cell(column)));
    let width = rows.iter().map(|row| row.filled().count()).max()?;
    let ends_in_flows = all(width - 1, |cell| is_missing(cell) || Number::parse(cell).is_some());
    let is_split_amiss = rows[0].cells().any(|cell| cell.contains(['\t', ';', '|']));
    if !ends_in_flows || is_split_amiss {
        return None;
    }
    let repeats = rows.windows(2).filter(|pair| pair[0].cell(0) == pair[1].cell(0)).count();
    let has_ids = 2 * repeats > rows.len();
    let has_days = |year: usize| {
        all(year, is_year)
            && all(year + 1, |cell| small_number(cell, 12).is_some())
            && all(year + 2, |cell| small_number(cell, 31).is_some())
    };
    match width {
        2 if all(0, is_year) => Some(&["year", "peak"]),
        2 if all(0, is_date) => Some(&["date", "peak"]),
        3 if has_ids && all(1, is_year) => Some(&["id", "year", "peak"]),
        3 if has_ids && all(1, is_date) => Some(&["id", "date", "peak"]),
        4 if has_days(0) => Some(&["year", "month", "day", "peak"]),
        5 if has_ids && has_days(1) => Some(&["id", "year", "month", "day", "peak"]),
        _ => None,
    }
}
