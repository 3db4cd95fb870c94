//! Notes and warnings about the inputs, without endless repeats.

use std::collections::BTreeMap;

/// Warnings of one kind that are given in full.
const SHOWN: usize = 10;

#[derive(Default)]
pub(crate) struct Remarks {
    notes: Vec<String>,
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

    /// The notes, and the warnings.
    pub(crate) fn finish(mut self) -> (Vec<String>, Vec<String>) {
        for (kind, count) in self.counts {
            if count > SHOWN {
                self.warnings.push(format!("{} more {kind} are not shown", count - SHOWN));
            }
        }
        (self.notes, self.warnings)
    }
}
