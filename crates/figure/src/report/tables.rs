//! What the report's tables share.

use skewmap_folder::MOST_STATIONS;
use skewmap_report::{Block, Cell, Table};

pub(super) fn text(text: impl Into<String>) -> Cell {
    Cell::Text(text.into())
}

pub(super) fn number(value: Option<f64>) -> Cell {
    Cell::Number(value.unwrap_or(f64::NAN))
}

pub(super) fn count(count: usize) -> Cell {
    Cell::Count(count as f64)
}

/// Columns that are empty throughout are dropped, and so is a table without rows.
pub(super) fn table(
    caption: &str,
    header: &[&str],
    mut rows: Vec<Vec<Cell>>,
    marked: Option<usize>,
) -> Option<Block> {
    if rows.is_empty() {
        return None;
    }
    let mut caption = caption.to_owned();
    if rows.len() >= MOST_STATIONS {
        rows.truncate(MOST_STATIONS);
        caption +=
            &format!(" Only the first {MOST_STATIONS} are shown; the stations layer has all.");
    }
    let is_filled = |cell: &Cell| match cell {
        Cell::Text(text) | Cell::Link(text, _) => !text.is_empty(),
        Cell::Number(value)
        | Cell::Count(value)
        | Cell::Fixed(value, _)
        | Cell::Flow(value)
        | Cell::Exact(value) => value.is_finite(),
    };
    let kept: Vec<usize> = (0..header.len())
        .filter(|&column| rows.iter().any(|row| is_filled(&row[column])))
        .collect();
    for row in &mut rows {
        *row = kept.iter().map(|&column| row[column].clone()).collect();
    }
    let header = kept.iter().map(|&column| header[column].to_owned()).collect();
    Some(Block::Table(Table { caption, header, rows, marked }))
}
