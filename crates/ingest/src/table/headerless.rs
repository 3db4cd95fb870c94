//! Tables that start with their data.

use crate::Sheet;
use crate::cells::date::Date;
use crate::cells::is_missing;
use crate::cells::number::Number;
use crate::sheet::Row;

/// The names of the columns, if the first rows can only be years and peaks, with or without ids.
pub(crate) fn names(sheet: &Sheet) -> Option<&'static [&'static str]> {
    let rows: Vec<Row> = sheet.rows().filter(|row| !row.is_comment()).take(30).collect();
    let all = |column: usize, test: fn(&str) -> bool| rows.iter().all(|row| test(row.cell(column)));
    let is_year = |cell: &str| cell.parse().is_ok_and(|year: i32| (1700..=2100).contains(&year));
    let is_date = |cell: &str| cell.len() >= 8 && Date::parse(cell).is_ok();
    let is_flow = |cell: &str| is_missing(cell) || Number::parse(cell).is_some();
    let width = rows.iter().map(|row| row.filled().count()).max().filter(|_| rows.len() >= 3)?;
    let has_ids =
        rows.windows(2).filter(|pair| pair[0].cell(0) == pair[1].cell(0)).count() * 2 > rows.len();
    match width {
        2 if all(0, is_year) && all(1, is_flow) => Some(&["year", "peak"]),
        2 if all(0, is_date) && all(1, is_flow) => Some(&["date", "peak"]),
        3 if has_ids && all(1, is_year) && all(2, is_flow) => Some(&["id", "year", "peak"]),
        3 if has_ids && all(1, is_date) && all(2, is_flow) => Some(&["id", "date", "peak"]),
        _ => None,
    }
}

/// Whether the first row is numbers, and so no header.
pub(super) fn starts_with_data(row: Row) -> bool {
    let numbers =
        row.filled().flat_map(str::split_whitespace).filter(|cell| Number::parse(cell).is_some());
    2 * numbers.count() > row.filled().flat_map(str::split_whitespace).count()
}
