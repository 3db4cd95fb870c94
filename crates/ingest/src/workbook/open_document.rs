//! The sheets of ods files.
//!
//! calamine is not used here: it fills the whole rectangle about a sheet's cells, so that one stray
//! cell in a far corner takes gigabytes, and it does not tell which cells are merged.

use std::collections::HashSet;
use std::error::Error;
use std::io::{BufReader, Cursor};

use quick_xml::events::Event;

use super::cells::{Cell, MAX_CELLS, Worksheet, sexagesimal, with_raised_part};
use super::xml::{Attributes, attributes, text_of};

#[derive(Default)]
struct Document {
    sheets: Vec<Worksheet>,
    hidden_styles: HashSet<String>,
    raised_styles: HashSet<String>,
    style: String,
    row: usize,
    row_repeats: usize,
    /// The filled cells of the row being read.
    cells: Vec<Cell>,
    col: usize,
    /// The attributes of the cell being read, and its runs of text so far, which may be raised.
    cell: Option<(Attributes, Vec<(String, bool)>)>,
    is_raised: bool,
    in_comment: bool,
    /// The memory that the cells take, about.
    bytes: usize,
}

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Worksheet>, Box<dyn Error>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes))?;
    let mut reader =
        quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml")?));
    reader.config_mut().expand_empty_elements = true;
    let (mut document, mut buffer) = (Document::default(), Vec::new());
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Start(tag) => document.start(tag.local_name().as_ref(), attributes(&tag)?),
            Event::End(tag) => document.end(tag.local_name().as_ref())?,
            Event::Eof => return Ok(document.sheets),
            other => document.add_text(&text_of(&other)?.unwrap_or_default()),
        }
        buffer.clear();
    }
}

fn count(attributes: &Attributes, name: &str) -> usize {
    attributes.get(name).and_then(|text| text.parse().ok()).unwrap_or(1).min(1 << 24)
}

impl Document {
    fn start(&mut self, name: &str, attributes: Attributes) {
        let get = |name: &str| attributes.get(name).cloned().unwrap_or_default();
        match name {
            "style" => self.style = get("name"),
            "table-properties" if get("display") == "false" => {
                _ = self.hidden_styles.insert(self.style.clone())
            }
            "text-properties"
                if get("text-position").starts_with(['s', '3'])
                    && !get("text-position").starts_with("sub") =>
            {
                _ = self.raised_styles.insert(self.style.clone())
            }
            "span" => self.is_raised = self.raised_styles.contains(&get("style-name")),
            "table" => {
                let is_shown = !self.hidden_styles.contains(&get("style-name"));
                self.sheets.push(Worksheet {
                    title: get("name"),
                    is_shown,
                    ..Worksheet::default()
                });
                self.row = 0;
            }
            "table-row" => {
                (self.col, self.row_repeats) = (0, count(&attributes, "number-rows-repeated"))
            }
            "table-cell" | "covered-table-cell" => self.cell = Some((attributes, Vec::new())),
            "annotation" => self.in_comment = true,
            "p" | "s" | "tab" | "line-break" => self.add_text(" "),
            _ => {}
        }
    }

    fn add_text(&mut self, more: &str) {
        if let Some((_, runs)) = self.cell.as_mut().filter(|_| !self.in_comment) {
            match runs.last_mut() {
                Some((text, is_raised)) if *is_raised == self.is_raised => text.push_str(more),
                _ => runs.push((more.to_owned(), self.is_raised)),
            }
        }
    }

    fn end(&mut self, name: &str) -> Result<(), &'static str> {
        match name {
            "annotation" => self.in_comment = false,
            "span" => self.is_raised = false,
            "table-cell" | "covered-table-cell" => self.end_cell()?,
            "table-row" => {
                let cells = std::mem::take(&mut self.cells);
                self.reserve(
                    cells.iter().map(size_of_cell).sum(),
                    self.row_repeats.saturating_sub(1),
                )?;
                if let Some(sheet) = self.sheets.last_mut().filter(|_| !cells.is_empty()) {
                    for row in self.row..self.row + self.row_repeats {
                        sheet.cells.extend(cells.iter().map(|cell| Cell { row, ..cell.clone() }));
                    }
                }
                self.row += self.row_repeats;
            }
            _ => {}
        }
        Ok(())
    }

    fn end_cell(&mut self) -> Result<(), &'static str> {
        let Some((attributes, runs)) = self.cell.take() else { return Ok(()) };
        let shown =
            with_raised_part(&runs).unwrap_or_else(|| runs.into_iter().map(|run| run.0).collect());
        let shown = shown.trim();
        let is_padded = shown.starts_with('0') && shown.bytes().all(|byte| byte.is_ascii_digit());
        let number = attributes.get("value").and_then(|text| text.parse::<f64>().ok());
        let time = attributes.get("time-value").and_then(|text| hours(text)).map(sexagesimal);
        let stored =
            ["date-value", "boolean-value"].iter().find_map(|name| attributes.get(*name).cloned());
        let text = number
            .filter(|&number| !is_padded || shown.parse() != Ok(number))
            .map(|number| number.to_string())
            .or(time)
            .or(stored)
            .unwrap_or_else(|| shown.to_owned());
        let (first, repeats) = (self.col, count(&attributes, "number-columns-repeated"));
        self.col += repeats;
        if text.is_empty() {
            return Ok(());
        }
        let cell =
            Cell { row: self.row, col: first, text: text.into(), is_number: number.is_some() };
        self.reserve(size_of_cell(&cell), repeats)?;
        self.cells.extend((first..self.col).map(|col| Cell { col, ..cell.clone() }));
        let spanned = count(&attributes, "number-rows-spanned");
        if let Some(sheet) = self.sheets.last_mut().filter(|_| spanned > 1) {
            sheet.merged.insert((self.row, first), self.row + spanned - 1);
        }
        Ok(())
    }

    /// A few bytes can ask for a cell to be repeated without end.
    fn reserve(&mut self, bytes: usize, times: usize) -> Result<(), &'static str> {
        self.bytes = self.bytes.saturating_add(bytes.saturating_mul(times));
        let is_flood = times > 1 && bytes.saturating_mul(times) > 50 << 20;
        if is_flood || self.bytes > 50 * MAX_CELLS { Err("it has too many cells") } else { Ok(()) }
    }
}

fn size_of_cell(cell: &Cell) -> usize {
    size_of::<Cell>() + cell.text.len()
}

/// From a duration such as `-PT89H30M00S`.
fn hours(duration: &str) -> Option<f64> {
    let (hours, rest) = duration.trim_start_matches('-').strip_prefix("PT")?.split_once('H')?;
    let (minutes, seconds) = rest.strip_suffix('S')?.split_once('M')?;
    let length = hours.parse::<f64>().ok()?
        + minutes.parse::<f64>().ok()? / 60.0
        + seconds.parse::<f64>().ok()? / 3600.0;
    Some(if duration.starts_with('-') { -length } else { length })
}
