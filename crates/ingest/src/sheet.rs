//! Rows of cells, before any meaning is given to them.

use std::path::Path;
use std::sync::Arc;

use serde_json::Value;
use unicode_normalization::UnicodeNormalization;

use crate::{LonLat, Origin};

/// The geometry of a layer's feature.
#[derive(Debug, Clone, Copy)]
pub enum Shape {
    /// A gauge.
    Point(LonLat),
    /// A gauge in a layer that has no coordinate system.
    Unreferenced(f64, f64),
    /// A drainage basin.
    Basin {
        /// Its centroid.
        centroid: LonLat,
        /// Its area.
        area_km2: f64,
        /// The caller's number for its polygon.
        number: usize,
    },
}

/// The cells of a text file, a worksheet or a layer, trimmed and in one buffer.
#[derive(Debug, Default)]
pub struct Sheet {
    pub(crate) name: String,
    /// A worksheet's or a layer's own name.
    pub title: String,
    source: Arc<String>,
    /// The separator, if the cells came from text.
    pub(crate) delimiter: Option<char>,
    /// Set for a layer, whose first row is surely its header.
    pub(crate) shapes: Option<Vec<Option<Shape>>>,
    text: String,
    /// Each cell's end in `text`.
    cells: Vec<usize>,
    /// Whether each cell was stored as a number.
    are_numbers: Vec<bool>,
    rows: Vec<RowStart>,
}

#[derive(Debug, Clone, Copy)]
struct RowStart {
    number: usize,
    first_cell: usize,
    comment: bool,
}

impl Sheet {
    /// `unit` is what messages count rows in: line, row or feature.
    pub(crate) fn new(name: String, unit: &str) -> Self {
        Self { source: format!("{name}, {unit}").into(), name, ..Self::default() }
    }

    /// Starts the table of a layer with these fields.
    pub fn of_layer<'a>(name: String, fields: impl IntoIterator<Item = &'a str>) -> Self {
        let mut sheet = Self { shapes: Some(vec![None]), ..Self::new(name, "feature") };
        sheet.start_row(0, false);
        fields.into_iter().for_each(|field| sheet.push(field, false));
        sheet
    }

    /// Starts the next feature of a layer.
    pub fn start_feature(&mut self, shape: Option<Shape>) {
        self.start_row(self.rows.len(), false);
        self.shapes.get_or_insert_default().push(shape);
    }

    pub(crate) fn start_row(&mut self, number: usize, comment: bool) {
        self.rows.push(RowStart { number, first_cell: self.cells.len(), comment });
    }

    /// Adds a cell to the last row. A number's decimal mark is a point whatever the others use.
    #[inline]
    pub fn push(&mut self, cell: &str, is_number: bool) {
        let is_plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
        let cell = if is_plain(cell.as_bytes().first()) && is_plain(cell.as_bytes().last()) {
            cell
        } else {
            cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{200b}'))
        };
        if cell.is_ascii() {
            self.text.push_str(cell);
        } else {
            self.text.extend(
                cell.nfc().map(|c| if matches!(c, '\u{a0}' | '\u{202f}') { ' ' } else { c }),
            );
        }
        self.cells.push(self.text.len());
        self.are_numbers.push(is_number);
    }

    /// The items of a list are parted by commas.
    pub(crate) fn push_json(&mut self, value: &Value) {
        fn text(value: &Value) -> String {
            match value {
                Value::Null => String::new(),
                Value::String(text) => text.clone(),
                Value::Array(items) => items.iter().map(text).collect::<Vec<_>>().join(","),
                other => other.to_string(),
            }
        }
        // A service may write a number as text, to keep its digits, but its mark is still a point.
        self.push(&text(value), true);
    }

    /// Only among several of the `file`'s is a sheet or a layer known by its own name.
    pub(crate) fn is_among_several(&self, file: &Path) -> bool {
        self.name != file.display().to_string()
    }

    pub(crate) fn has_basins(&self) -> bool {
        self.shapes.iter().flatten().any(|shape| matches!(shape, Some(Shape::Basin { .. })))
    }

    pub(crate) fn row(&self, index: usize) -> Row<'_> {
        Row { sheet: self, index }
    }

    pub(crate) fn rows(
        &self,
    ) -> impl DoubleEndedIterator<Item = Row<'_>> + ExactSizeIterator + Clone {
        (0..self.rows.len()).map(|index| Row { sheet: self, index })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Row<'a> {
    sheet: &'a Sheet,
    pub(crate) index: usize,
}

impl<'a> Row<'a> {
    #[inline]
    fn range(self) -> std::ops::Range<usize> {
        let Sheet { rows, cells, .. } = self.sheet;
        rows[self.index].first_cell
            ..rows.get(self.index + 1).map_or(cells.len(), |next| next.first_cell)
    }

    #[inline]
    pub(crate) fn width(self) -> usize {
        self.range().len()
    }

    /// Empty beyond the row's end.
    #[inline]
    pub(crate) fn cell(self, column: usize) -> &'a str {
        let Sheet { text, cells, .. } = self.sheet;
        let start = |cell: usize| cell.checked_sub(1).map_or(0, |before| cells[before]);
        self.range().nth(column).map_or("", |cell| &text[start(cell)..cells[cell]])
    }

    pub(crate) fn is_number(self, column: usize) -> bool {
        self.range().nth(column).is_some_and(|cell| self.sheet.are_numbers[cell])
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    pub(crate) fn filled(self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    pub(crate) fn is_comment(self) -> bool {
        self.sheet.rows[self.index].comment
    }

    pub(crate) fn shape(self) -> Option<Shape> {
        *self.sheet.shapes.as_ref()?.get(self.index)?
    }

    /// Its cells as one line, with single spaces and without a comment's mark.
    pub(crate) fn words(self) -> String {
        let words: Vec<&str> = self.cells().flat_map(str::split_whitespace).take(200).collect();
        words.join(" ").trim_start_matches(['#', ' ']).to_owned()
    }

    /// The line, row or feature that it is in its file.
    pub(crate) fn number(self) -> usize {
        self.sheet.rows[self.index].number
    }

    pub(crate) fn origin(self) -> Origin {
        Origin { source: self.sheet.source.clone(), number: self.number() }
    }
}
