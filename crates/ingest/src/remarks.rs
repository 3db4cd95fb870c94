//! Notes and warnings about the inputs, without endless repeats.

use std::collections::{BTreeMap, BTreeSet};

use skewmap_hydro::{FlowUnit, Origin, Station};

use crate::error::quoted;

/// Warnings of one kind that are given in full.
const SHOWN: usize = 10;

#[derive(Default)]
pub(crate) struct Remarks {
    notes: Vec<String>,
    /// Notes that may hold for many files: the text, the first file, and the others.
    shared_notes: Vec<(String, String, BTreeSet<String>)>,
    /// Each with its kind.
    warnings: Vec<(&'static str, String)>,
    counts: BTreeMap<&'static str, usize>,
    guessed_encodings: BTreeSet<String>,
    /// Those of the rows, beyond a long text's head, that were found to be no data.
    labels_of_rows: BTreeSet<String>,
}

impl Remarks {
    /// `kind` is a plural, for counting the warnings that are not shown.
    pub(crate) fn warn(&mut self, kind: &'static str, warning: String) {
        let count = self.counts.entry(kind).or_default();
        *count += 1;
        if *count <= SHOWN {
            self.warnings.push((kind, warning));
        }
    }

    pub(crate) fn note(&mut self, note: String) {
        if self.notes.len() < 100 * SHOWN {
            self.notes.push(note);
        }
    }

    /// A note that is given once for all the files that it holds for.
    pub(crate) fn note_on(&mut self, place: &str, note: String) {
        match self.shared_notes.iter_mut().find(|(known, ..)| *known == note) {
            Some((_, first, _)) if first == place => {}
            Some((.., others)) => _ = others.insert(place.to_owned()),
            None => self.shared_notes.push((note, place.to_owned(), BTreeSet::new())),
        }
    }

    /// Adds those of a later part of the same table.
    pub(crate) fn absorb(&mut self, later: Self) {
        for (kind, warning) in later.warnings {
            self.warn(kind, warning);
        }
        for (kind, count) in later.counts {
            *self.counts.entry(kind).or_default() += count.saturating_sub(SHOWN);
        }
        for note in later.notes {
            self.note(note);
        }
        self.labels_of_rows.extend(later.labels_of_rows);
    }

    pub(crate) fn warn_of_encoding(&mut self, file: &str, guessed: Option<&str>) {
        if let Some(guessed) = guessed.filter(|_| self.guessed_encodings.insert(file.to_owned())) {
            let warning = format!(
                "{file} is not UTF-8, and its encoding was guessed as {guessed}; if names look \
                 wrong, give --encoding"
            );
            self.warn("guessed encodings", warning);
        }
    }

    pub(crate) fn warn_of_one_page(&mut self, file: &str) {
        let warning = format!(
            "{file} is one page of a longer answer; give the other pages too, or ask the API for a \
             larger limit"
        );
        self.warn("partial downloads", warning);
    }

    pub(crate) fn tell_of_conversion(&mut self, station: &Station, from: FlowUnit, to: FlowUnit) {
        let warning = format!(
            "{}: station {} has flows in {} too, which are converted to {}",
            station.origin,
            quoted(&station.id),
            from.name(),
            to.name()
        );
        self.warn("records in two units", warning);
    }

    pub(crate) fn pass_over_row(&mut self, origin: Origin, label: &str) {
        if self.labels_of_rows.len() < 100 * SHOWN {
            self.labels_of_rows.insert(label.to_owned());
        }
        let warning =
            format!("{origin} ({}) is taken as a title, a total or a footer", quoted(label));
        self.warn("rows that are no data", warning);
    }

    pub(crate) fn take_labels_of_rows(&mut self) -> BTreeSet<String> {
        std::mem::take(&mut self.labels_of_rows)
    }

    /// The notes, and the warnings.
    pub(crate) fn finish(mut self) -> (Vec<String>, Vec<String>) {
        for (note, place, others) in self.shared_notes {
            let others = if others.is_empty() {
                String::new()
            } else {
                format!(" and {} more", others.len())
            };
            self.notes.push(format!("{place}{others}: {note}"));
        }
        let mut warnings = Vec::from_iter(self.warnings.into_iter().map(|(_, warning)| warning));
        for (kind, count) in self.counts {
            if count > SHOWN {
                warnings.push(format!("{} more {kind} are not shown", count - SHOWN));
            }
        }
        (self.notes, warnings)
    }
}
