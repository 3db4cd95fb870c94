//! Notes and warnings about the inputs, without endless repeats.

use std::collections::BTreeMap;

/// Warnings of one kind that are given in full.
const SHOWN: usize = 10;

#[derive(Default)]
pub(crate) struct Remarks {
    notes: Vec<String>,
    /// Notes that may hold for many files: the text, the first file, and how many others.
    shared_notes: Vec<(String, String, usize)>,
    warnings: Vec<String>,
    counts: BTreeMap<&'static str, usize>,
}

impl Remarks {
    /// `kind` is a plural, for counting the warnings that are not shown.
    pub(crate) fn warn(&mut self, kind: &'static str, warning: String) {
        let count = self.counts.entry(kind).or_default();
        *count += 1;
        if *count <= SHOWN {
            self.warnings.push(warning);
        }
    }

    pub(crate) fn note(&mut self, note: String) {
        self.notes.push(note);
    }

    /// A note that is given once for all the files that it holds for.
    pub(crate) fn note_on(&mut self, place: &str, note: String) {
        match self.shared_notes.iter_mut().find(|(known, ..)| *known == note) {
            Some((.., others)) => *others += 1,
            None => self.shared_notes.push((note, place.to_owned(), 0)),
        }
    }

    /// The notes, and the warnings.
    pub(crate) fn finish(mut self) -> (Vec<String>, Vec<String>) {
        for (note, place, others) in self.shared_notes {
            let others = if others > 0 { format!(" and {others} more") } else { String::new() };
            self.notes.push(format!("{place}{others}: {note}"));
        }
        for (kind, count) in self.counts {
            if count > SHOWN {
                self.warnings.push(format!("{} more {kind} are not shown", count - SHOWN));
            }
        }
        (self.notes, self.warnings)
    }
}
