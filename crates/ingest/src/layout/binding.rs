//! Lays a layout on a table: finds the header that it describes, and the place of each column.

use std::collections::{HashMap, VecDeque};

use super::pattern::is_named;
use super::{Column, Layout};
use crate::cells::key;
use crate::error::quoted;
use crate::sheet::Row;
use crate::{Options, Role, Sheet};

/// The rows of titles and notes that may stand above a header, comments aside.
pub(crate) const SEARCHED_ROWS: usize = 200;

/// A layout that has been found in a table.
#[derive(Debug, Clone)]
pub(crate) struct Binding {
    pub(crate) layout: Layout,
    /// One for each of the table's columns, in its order and under the header that it has there.
    pub(crate) columns: Vec<Column>,
    /// Where the header starts among the rows of the table's head, and where the data do.
    pub(crate) header: std::ops::Range<usize>,
}

/// The rows that may be a header: any but a comment of one cell.
pub(crate) fn top_rows(sheet: &Sheet) -> impl Iterator<Item = Row<'_>> {
    let mut plain = 0;
    let rows = sheet.rows().take_while(move |row| {
        plain += usize::from(!row.is_comment());
        plain <= SEARCHED_ROWS
    });
    let most = if sheet.shapes.is_some() { 1 } else { 3 * SEARCHED_ROWS };
    rows.filter(|row| !row.is_comment() || row.width() > 1).take(most)
}

/// The cells above each column. One in an upper row spans the empty cells to its right.
pub(crate) fn header_parts(sheet: &Sheet, rows: std::ops::Range<usize>) -> Vec<Vec<&str>> {
    let rows: Vec<Row> = sheet.rows().take(rows.end).skip(rows.start).collect();
    let width = rows.iter().map(|row| row.width()).max().unwrap_or(0);
    let mut parts: Vec<Vec<&str>> = vec![Vec::new(); width];
    // A row of units has a dash for a column that has none, and a header may be underlined.
    let is_dash = |c: char| matches!(c, '-' | '–' | '—');
    let is_blank = |cell: &str| cell.is_empty() || rows.len() > 1 && cell.chars().all(is_dash);
    let mut spanning = vec![""; rows.len()];
    for (column, parts) in parts.iter_mut().enumerate() {
        let Some(lowest) = rows.iter().rposition(|row| !is_blank(row.cell(column))) else {
            continue;
        };
        for (level, row) in rows.iter().enumerate().take(lowest + 1) {
            if !is_blank(row.cell(column)) {
                spanning[level..].fill("");
                spanning[level] = row.cell(column);
            }
            if !spanning[level].is_empty() && parts.last() != Some(&spanning[level]) {
                parts.push(spanning[level]);
            }
        }
    }
    if let [only] = rows[..]
        && lacks_a_name_for_row_numbers(sheet, only)
    {
        parts.insert(0, Vec::new());
    }
    parts
}

/// R's `write.table` numbers the rows in a first column that the header leaves out.
fn lacks_a_name_for_row_numbers(sheet: &Sheet, header: Row) -> bool {
    let is_word = |cell: &str| cell.starts_with(char::is_alphabetic) && cell != "NA";
    // Between spaces, the cell too many may be the second word of a name.
    let has_split_name =
        |row: Row| row.cells().zip(row.cells().skip(1)).any(|(a, b)| is_word(a) && is_word(b));
    let is_numbered = |(number, row): (usize, Row)| {
        row.width() == header.width() + 1
            && row.cell(0).parse() == Ok(number)
            && !row.cell(header.width()).is_empty()
            && (sheet.delimiter == Some('\t') || !has_split_name(row))
    };
    let below = sheet.rows().skip(header.index + 1).take(20);
    matches!(sheet.delimiter, Some('\t' | ' '))
        && below.len() >= 3
        && (1..).zip(below).all(is_numbered)
}

/// A column's header as one line.
pub(crate) fn joined(parts: &[&str]) -> String {
    parts.iter().flat_map(|part| part.split_whitespace()).collect::<Vec<_>>().join(" ")
}

impl Binding {
    /// The error says what the table lacks.
    pub(crate) fn find(layout: &Layout, sheet: &Sheet) -> Result<Self, String> {
        let mut first = 0;
        if let Some(label) = &layout.start_after {
            let is_it = |row: &Row| row.filled().next().is_some_and(|cell| is_named(cell, label));
            let row = sheet.rows().take(3 * SEARCHED_ROWS).find(is_it);
            first = row.ok_or(format!("no row starts with {}", quoted(label)))?.index + 1;
        }
        if layout.header_rows == 0 {
            let columns = layout.columns.clone();
            return Ok(Self { layout: layout.clone(), columns, header: first..first });
        }
        let mut nearest = (0, "");
        for row in top_rows(sheet).filter(|row| row.index >= first) {
            let header = row.index..(row.index + layout.header_rows).min(sheet.rows().len());
            match place_columns(layout, &header_parts(sheet, header.clone())) {
                Ok(columns) => return Ok(Self { layout: layout.clone(), columns, header }),
                Err((found, lacking)) if found >= nearest.0 => nearest = (found + 1, lacking),
                Err(_) => {}
            }
        }
        Err(format!("no header has its column {}", quoted(nearest.1)))
    }

    /// Gives the columns that options name their roles, in place of the layout's.
    pub(crate) fn obey(&mut self, options: &Options) {
        for (role, name) in options.columns.iter().filter(|(role, _)| *role < Role::Value) {
            let Some(named) = self.position(name) else { continue };
            for column in &mut self.columns {
                if column.role == *role || role.displaced().contains(&column.role) {
                    column.role = Role::Unused;
                }
            }
            self.columns[named].role = *role;
            self.columns[named].spare = false;
        }
    }

    /// The column that an option names.
    pub(crate) fn position(&self, name: &str) -> Option<usize> {
        position_among(self.columns.iter().map(|column| column.header.as_str()), name)
    }

    /// The layout with the table's own columns, as it is written for the user.
    pub(crate) fn as_found(&self) -> Layout {
        let listed = &self.layout.columns;
        let mut columns = self.columns.clone();
        // A pattern also fits the headers further down, and the order of ids says which comes first.
        for column in columns.iter_mut().filter(|column| column.role < Role::Attribute) {
            let pattern = listed
                .iter()
                .find(|own| own.header.contains('*') && is_named(&column.header, &own.header));
            column.header = pattern.map_or(column.header.clone(), |own| own.header.clone());
        }
        if columns.iter().filter(|column| column.role == Role::Id).count() > 1
            && self.layout.header_rows > 0
        {
            columns.sort_by_key(|column| {
                listed.iter().position(|own| own.header == column.header).unwrap_or(usize::MAX)
            });
        }
        Layout { columns, marks: Vec::new(), ..self.layout.clone() }
    }
}

/// By its very name, or else by its letters and digits.
pub(crate) fn position_among<'a>(
    mut headers: impl Iterator<Item = &'a str> + Clone,
    name: &str,
) -> Option<usize> {
    let wanted = key(name);
    let exact = headers.clone().position(|header| header == name);
    exact.or_else(|| headers.position(|header| !wanted.is_empty() && key(header) == wanted))
}

/// The error has the number of columns that were found, and one that was not.
fn place_columns<'a>(
    layout: &'a Layout,
    parts: &[Vec<&str>],
) -> Result<Vec<Column>, (usize, &'a str)> {
    let mut headers: Vec<String> = parts.iter().map(|parts| joined(parts)).collect();
    // The last columns of a worksheet may have no cell in the header's row.
    let unnamed = layout.columns.iter().rev().take_while(|column| column.header.is_empty());
    if unnamed.count() > 0 && headers.len() < layout.columns.len() {
        headers.resize(layout.columns.len(), String::new());
    }
    let mut free: HashMap<String, VecDeque<usize>> = HashMap::new();
    for (place, header) in headers.iter().enumerate() {
        free.entry(header.to_lowercase()).or_default().push_back(place);
    }
    let mut listed: Vec<Option<&Column>> = vec![None; headers.len()];
    let mut found = 0;
    let mut lacking = None;
    for column in &layout.columns {
        let name = &column.header;
        let mut place = free.get_mut(&name.to_lowercase()).and_then(VecDeque::pop_front);
        if place.is_none() && name.contains(['*', '?']) {
            let fits = |&place: &usize| listed[place].is_none() && is_named(&headers[place], name);
            // Two that fit are rivals, and neither is taken.
            let fitting: Vec<usize> = (0..headers.len()).filter(fits).collect();
            place = if let [only] = fitting[..] { Some(only) } else { None };
        }
        match place {
            Some(place) => {
                listed[place] = Some(column);
                found += 1;
            }
            None if column.optional => {}
            None => lacking = lacking.or(Some(name.as_str())),
        }
    }
    if lacking.is_some() || found == 0 && !layout.columns.is_empty() {
        return Err((found, lacking.unwrap_or_default()));
    }
    let mut columns = Vec::new();
    for (header, listed) in headers.into_iter().zip(listed) {
        let role = if header.is_empty() { Role::Unused } else { layout.other_columns };
        let column = listed.cloned().unwrap_or(Column { role, ..Column::default() });
        columns.push(Column { header, optional: false, ..column });
    }
    Ok(columns)
}
