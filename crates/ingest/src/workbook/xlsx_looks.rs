//! How the cells of an xlsx file look, where that changes what they say: leading zeros that a
//! format adds, and footnote marks that are raised. calamine tells neither.

use std::collections::HashMap;
use std::error::Error;
use std::io::{BufReader, Cursor};

use quick_xml::events::Event;

use super::cells::with_raised_part;
use super::xml::{Attributes, attributes, text_of};

type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;
type Outcome<T> = Result<T, Box<dyn Error>>;

#[derive(Clone)]
pub(super) enum Look {
    /// The number is filled with zeros to this many digits.
    Padded(usize),
    Text(String),
}

pub(super) struct Looks<'a> {
    archive: Archive<'a>,
    /// For each style that pads, its digits.
    padding: HashMap<usize, usize>,
    /// The shared texts that have a raised part, by their number.
    raised: HashMap<usize, String>,
    /// The part of the archive that holds each sheet.
    parts: HashMap<String, String>,
}

/// What a part's XML is made of.
enum Piece<'a> {
    Start(&'a str, &'a Attributes),
    End(&'a str),
    Text(&'a str),
}

/// The text of a cell, from runs that may be raised.
#[derive(Default)]
struct RichText {
    runs: Vec<(String, bool)>,
    is_raised: bool,
    in_text: bool,
}

impl RichText {
    fn take_in(&mut self, piece: &Piece) {
        match *piece {
            Piece::Start("r", _) => self.is_raised = false,
            Piece::Start("vertAlign", own) => {
                self.is_raised = own.get("val").is_some_and(|way| way == "superscript")
            }
            Piece::Start("t", _) => self.in_text = true,
            Piece::End("t") => self.in_text = false,
            Piece::Text(text) if self.in_text => self.runs.push((text.to_owned(), self.is_raised)),
            _ => {}
        }
    }

    /// None unless a part is raised.
    fn finish(&mut self) -> Option<String> {
        with_raised_part(&std::mem::take(self).runs)
    }
}

impl<'a> Looks<'a> {
    /// None where every cell looks as it is stored.
    pub(super) fn of(bytes: &'a [u8], has_raised_text: bool) -> Option<Self> {
        let archive = zip::ZipArchive::new(Cursor::new(bytes)).ok()?;
        let mut looks = Self {
            archive,
            padding: HashMap::new(),
            raised: HashMap::new(),
            parts: HashMap::new(),
        };
        // A workbook need not have styles or shared texts.
        let _ = looks.read_styles();
        if has_raised_text {
            let _ = looks.read_shared_texts();
        } else if looks.padding.is_empty() {
            return None;
        }
        looks.read_parts().ok()?;
        Some(looks)
    }

    fn read_styles(&mut self) -> Outcome<()> {
        let mut formats = HashMap::new();
        let mut style = None;
        walk(&mut self.archive, "xl/styles.xml", |piece| match piece {
            Piece::Start("numFmt", own) => {
                let pads = |code: &&String| {
                    code.len() > 1
                        && code.trim_start_matches('0').trim_start_matches('#').is_empty()
                        && code.starts_with('0')
                };
                formats.extend(
                    own.get("numFmtId")
                        .cloned()
                        .zip(own.get("formatCode").filter(pads).map(String::len)),
                );
            }
            Piece::Start("cellXfs", _) => style = Some(0),
            Piece::End("cellXfs") => style = None,
            Piece::Start("xf", own) => {
                self.padding
                    .extend(style.zip(own.get("numFmtId").and_then(|id| formats.get(id)).copied()));
                style = style.map(|number| number + 1);
            }
            _ => {}
        })
    }

    fn read_shared_texts(&mut self) -> Outcome<()> {
        let mut text = RichText::default();
        let mut number = 0;
        walk(&mut self.archive, "xl/sharedStrings.xml", |piece| {
            text.take_in(&piece);
            if let Piece::End("si") = piece {
                self.raised.extend(text.finish().map(|text| (number, text)));
                number += 1;
            }
        })
    }

    fn read_parts(&mut self) -> Outcome<()> {
        let mut targets = HashMap::new();
        walk(&mut self.archive, "xl/_rels/workbook.xml.rels", |piece| {
            if let Piece::Start("Relationship", own) = piece {
                targets.extend(own.get("Id").cloned().zip(own.get("Target").cloned()));
            }
        })?;
        walk(&mut self.archive, "xl/workbook.xml", |piece| {
            if let Piece::Start("sheet", own) = piece
                && let Some(target) = own.get("id").and_then(|id| targets.get(id))
            {
                let part = target.strip_prefix('/').map_or(format!("xl/{target}"), str::to_owned);
                self.parts.extend(own.get("name").map(|name| (name.clone(), part)));
            }
        })
    }

    /// By row and column, from zero.
    pub(super) fn of_sheet(&mut self, title: &str) -> Outcome<HashMap<(u32, u32), Look>> {
        let mut looks = HashMap::new();
        let Some(part) = self.parts.get(title) else { return Ok(looks) };
        let mut place = (0, 0);
        let mut text = RichText::default();
        let mut is_shared = false;
        let mut in_value = false;
        walk(&mut self.archive, part, |piece| {
            text.take_in(&piece);
            match piece {
                Piece::Start("row", own) => {
                    let stated = own.get("r").and_then(|row| row.parse::<u32>().ok());
                    place = (stated.map_or(place.0, |row| row.saturating_sub(1)), 0);
                }
                Piece::End("row") => place.0 = place.0.saturating_add(1),
                Piece::Start("c", own) => {
                    place.1 = own.get("r").and_then(|name| column_of(name)).unwrap_or(place.1);
                    is_shared = own.get("t").is_some_and(|kind| kind == "s");
                    let digits =
                        own.get("s").and_then(|style| self.padding.get(&style.parse().ok()?));
                    looks.extend(digits.map(|&digits| (place, Look::Padded(digits.min(30)))));
                }
                Piece::Start("v", _) => in_value = true,
                Piece::End("v") => in_value = false,
                Piece::Text(number) if in_value && is_shared => {
                    let raised =
                        number.parse().ok().and_then(|number: usize| self.raised.get(&number));
                    looks.extend(raised.map(|text| (place, Look::Text(text.clone()))));
                }
                Piece::End("c") => {
                    looks.extend(text.finish().map(|text| (place, Look::Text(text))));
                    place.1 = place.1.saturating_add(1);
                }
                _ => {}
            }
        })?;
        Ok(looks)
    }
}

/// B7 is in column 1.
fn column_of(name: &str) -> Option<u32> {
    let letters = name.bytes().take_while(u8::is_ascii_uppercase).take(4);
    letters.fold(0, |column, letter| 26 * column + u32::from(letter - b'A') + 1).checked_sub(1)
}

fn walk(archive: &mut Archive, part: &str, mut take: impl FnMut(Piece)) -> Outcome<()> {
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(archive.by_name(part)?));
    reader.config_mut().expand_empty_elements = true;
    let mut buffer = Vec::new();
    loop {
        match reader.read_event_into(&mut buffer)? {
            Event::Start(tag) => take(Piece::Start(tag.local_name().as_ref(), &attributes(&tag)?)),
            Event::End(tag) => take(Piece::End(tag.local_name().as_ref())),
            Event::Eof => return Ok(()),
            other => {
                if let Some(text) = text_of(&other)? {
                    take(Piece::Text(&text));
                }
            }
        }
        buffer.clear();
    }
}
