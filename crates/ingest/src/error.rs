//! What is wrong with an input, and where.

use std::fmt;

use crate::Role;

/// A fault in an input. The message names the file, the line, the value and a remedy.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{place}: {problem}")]
pub struct Error {
    place: String,
    problem: String,
    fault: Fault,
    /// What might settle it. The message names only that which has been tried.
    pub(crate) advice: Vec<Advice>,
}

/// An option that might settle a fault in a table.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Advice {
    /// The column of this header has this role.
    Column(Role, String),
    LargestOfEachYear,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Fault {
    /// A file of stations or peaks that cannot be trusted.
    Content,
    /// A file of no known kind or shape, which within a folder is passed over.
    Foreign,
    /// A file without rows, which is passed over beside any other.
    Empty,
}

impl Error {
    pub(crate) fn new(place: impl fmt::Display, problem: impl Into<String>) -> Self {
        Self {
            place: place.to_string(),
            problem: problem.into(),
            fault: Fault::Content,
            advice: Vec::new(),
        }
    }

    pub(crate) fn foreign(place: impl fmt::Display, problem: impl Into<String>) -> Self {
        Self { fault: Fault::Foreign, ..Self::new(place, problem) }
    }

    pub(crate) fn empty(place: impl fmt::Display, problem: impl Into<String>) -> Self {
        Self { fault: Fault::Empty, ..Self::new(place, problem) }
    }

    pub(crate) fn advising(mut self, advice: impl IntoIterator<Item = Advice>) -> Self {
        self.advice.extend(advice);
        self
    }

    pub(crate) fn with_remedy(mut self, remedy: &str) -> Self {
        self.problem = format!("{}; {remedy}", self.problem);
        self
    }

    /// For a doubt that no option can settle.
    pub(crate) fn without_advice(self) -> Self {
        Self { advice: Vec::new(), ..self }
    }

    /// As a fault that a folder passes over.
    pub(crate) fn passable(self) -> Self {
        Self { fault: Fault::Foreign, ..self }
    }

    pub(crate) fn is_foreign(&self) -> bool {
        self.fault != Fault::Content
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.fault == Fault::Empty
    }
}

/// A value as a message shows it: quoted, short, and with control characters spelt out.
pub(crate) fn quoted(value: &str) -> String {
    const LONGEST: usize = 60;
    let spell =
        |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    let shown: String = value.chars().take(LONGEST).map(spell).collect();
    format!("\"{shown}{}\"", if value.chars().nth(LONGEST).is_some() { "…" } else { "" })
}

/// The first of some names, quoted.
pub(crate) fn list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    names.into_iter().take(25).map(quoted).collect::<Vec<_>>().join(", ")
}
