//! What was understood of each file, sheet and layer.

use std::path::PathBuf;

use crate::layout::Layout;
use crate::layout::binding::Binding;
use crate::{Role, Sheet};

/// One file, sheet or layer.
#[derive(Debug, Clone, Default)]
pub struct Reading {
    /// Its name.
    pub place: String,
    /// What it was taken for; empty if nothing.
    pub kind: String,
    /// A table's columns.
    pub columns: Vec<ReadColumn>,
    /// What else its layout says, in a few words each.
    pub habits: Vec<String>,
    /// A table's rows of data.
    pub rows: usize,
    /// The stations that it names. Only [`inspect`](crate::inspect) counts them.
    pub stations: usize,
    /// The peaks that it gives, likewise.
    pub peaks: usize,
    /// What came of it.
    pub outcome: Outcome,
    /// The number of records that were there before its own.
    pub(crate) first_record: usize,
    /// The file that a table is in.
    pub path: PathBuf,
    /// Set for a table.
    pub(crate) layout: Option<Layout>,
}

/// One column of a table.
#[derive(Debug, Clone)]
pub struct ReadColumn {
    /// As it stands in the file.
    pub header: String,
    /// What it was taken for.
    pub role: Role,
    /// Its unit, its station and the like.
    pub details: Vec<String>,
}

/// What came of a file.
#[derive(Debug, Clone, Default, PartialEq)]
pub enum Outcome {
    /// It was read.
    #[default]
    Read,
    /// It holds no stations, for this reason.
    PassedOver(String),
    /// It would stop any other command, with this message.
    Refused(String),
}

impl Reading {
    pub(crate) fn describe(&mut self, binding: &Binding, sheet: &Sheet) {
        for column in &binding.columns {
            let mut details = Vec::from_iter(column.unit.map(|unit| format!("in {}", unit.name())));
            details.extend(column.station.as_ref().map(|id| format!("of station {id:?}")));
            details.extend(
                column.keep.as_ref().map(|values| format!("keeps the rows with {values:?}")),
            );
            if !column.prefer.is_empty() {
                details.push(format!("prefers the rows with {:?}, in that order", column.prefer));
            }
            for (is_so, words) in [
                (column.logarithm.is_some(), "as logarithms"),
                (column.spare, "as a second choice"),
                (column.fill_down, "filled down"),
                (column.packed, "as DDMMSS"),
                (column.west_or_south, "west or south"),
            ] {
                details.extend(is_so.then(|| words.to_owned()));
            }
            self.columns.push(ReadColumn {
                header: column.header.clone(),
                role: column.role,
                details,
            });
        }
        let mut layout = binding.as_found();
        for (role, pattern) in &layout.facts {
            self.habits.push(format!("The {} is taken from lines like {pattern:?}", role.name()));
        }
        for (role, label) in &layout.station_rows {
            self.habits.push(format!("Each station's {} is in the row {label:?}", role.name()));
        }
        if let Some(label) = &layout.end_before {
            self.habits.push(format!("The table ends above the row {label:?}"));
        }
        for (what, items) in [
            ("Rows that are no data", &layout.skip_rows),
            ("Marks for missing values", &layout.missing),
        ] {
            if !items.is_empty() {
                self.habits.push(format!(
                    "{what}: {}",
                    crate::error::list(items.iter().map(String::as_str))
                ));
            }
        }
        layout.files.clear();
        layout.delimiter = sheet.delimiter;
        layout.sheet = sheet.is_among_several(&self.path).then(|| sheet.title.clone());
        self.layout = Some(layout);
    }
}
