//! Notes, warnings and progress, as they happen.

use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

/// What a command has to say while it runs. It may come from any thread.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// What was done without being asked.
    Note(&'a str),
    /// What should be checked. The result repeats those that concern the data.
    Warning(&'a str),
    /// How far one stage of the work has come.
    #[non_exhaustive]
    Progress {
        /// The stage, in a few words.
        stage: &'static str,
        /// The steps done.
        done: usize,
        /// The steps in all.
        total: usize,
    },
}

/// Passes events on, and keeps the warnings.
pub(crate) struct Log<'a> {
    on_event: &'a (dyn Fn(Event) + Sync),
    warnings: Mutex<Vec<String>>,
    /// What has been said, since the inputs are read again for each duration.
    said: Mutex<HashSet<String>>,
}

impl<'a> Log<'a> {
    pub(crate) fn new(on_event: &'a (dyn Fn(Event) + Sync)) -> Self {
        Self { on_event, warnings: Mutex::default(), said: Mutex::default() }
    }

    pub(crate) fn note(&self, note: impl AsRef<str>) {
        if self.is_new(note.as_ref()) {
            (self.on_event)(Event::Note(note.as_ref()));
        }
    }

    fn is_new(&self, text: &str) -> bool {
        self.said.lock().unwrap_or_else(PoisonError::into_inner).insert(text.to_owned())
    }

    /// A warning about the data or the result, which the summary and the report repeat.
    pub(crate) fn warn(&self, warning: impl Into<String>) {
        let warning = warning.into();
        if self.is_new(&warning) {
            (self.on_event)(Event::Warning(&warning));
            self.warnings.lock().unwrap_or_else(PoisonError::into_inner).push(warning);
        }
    }

    /// A warning about how the command was given, which is no part of the result.
    pub(crate) fn warn_of_usage(&self, warning: impl AsRef<str>) {
        if self.is_new(warning.as_ref()) {
            (self.on_event)(Event::Warning(warning.as_ref()));
        }
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn progress(&self, stage: &'static str, done: usize, total: usize) {
        (self.on_event)(Event::Progress { stage, done, total });
    }
}
