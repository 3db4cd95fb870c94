//! A table with a column for each year may go on below, under a row of the next years.

use crate::cells::date::time_in_header;
use crate::sheet::Row;

/// The year of each column, if the row is the `header` over again with other years.
pub(crate) fn next_years(row: Row, header: Row) -> Option<Vec<Option<i32>>> {
    let mut years = Vec::new();
    let mut has_label = false;
    for (place, cell) in row.cells().enumerate() {
        let above = header.cell(place);
        if cell.is_empty() {
            years.push(None);
        } else if above.is_empty() || year_of(above).is_some() {
            years.push(Some(year_of(cell)?));
        } else if cell == above {
            has_label = true;
            years.push(None);
        } else {
            return None;
        }
    }
    // Floods can look like years, but they do not count up.
    let found: Vec<i32> = years.iter().flatten().copied().collect();
    let counts = found.len() >= 3 && found.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1);
    let is_header = has_label && !found.is_empty() || counts;
    (is_header && header.cells().any(|cell| year_of(cell).is_some())).then_some(years)
}

fn year_of(cell: &str) -> Option<i32> {
    time_in_header(cell).filter(|(_, day)| day.month == 0).map(|(year, _)| year)
}
