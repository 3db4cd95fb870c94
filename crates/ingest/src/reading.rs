//! What was understood of each file, sheet and layer.

use crate::Role;

/// One file, sheet or layer.
#[derive(Debug, Clone, Default)]
pub struct Reading {
    /// Its name.
    pub place: String,
    /// What it was taken for; empty if nothing.
    pub kind: &'static str,
    /// A table's headers, each with its role.
    pub columns: Vec<(String, Option<Role>)>,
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
