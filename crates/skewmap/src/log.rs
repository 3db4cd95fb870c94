//! Notes, warnings and progress, on standard error.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Shorter work shows no progress.
const PATIENCE: Duration = Duration::from_millis(800);

pub(crate) struct Log {
    /// None prints nothing.
    bar: Option<ProgressBar>,
    started: Instant,
    warnings: Mutex<Vec<String>>,
    /// When the last line of progress was printed, from the start.
    shown: Mutex<Duration>,
}

impl Log {
    pub(crate) fn silent() -> Self {
        Self {
            bar: None,
            started: Instant::now(),
            warnings: Mutex::default(),
            shown: Mutex::default(),
        }
    }

    pub(crate) fn to_stderr() -> Self {
        let style = ProgressStyle::with_template("{msg:28} {bar:30} {pos:>3}%")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self {
            bar: Some(
                ProgressBar::with_draw_target(Some(100), ProgressDrawTarget::stderr())
                    .with_style(style),
            ),
            ..Self::silent()
        }
    }

    /// A line as it is. Control characters from a file must not reach the terminal.
    pub(crate) fn say(&self, line: &str) {
        let Some(bar) = &self.bar else { return };
        let line = line.replace(|c: char| c.is_control() && c != '\n', " ");
        // Nothing can be done about a closed standard error.
        let print = || drop(writeln!(std::io::stderr(), "{line}"));
        if bar.position() > 0 { bar.suspend(print) } else { print() }
    }

    pub(crate) fn note(&self, note: impl AsRef<str>) {
        self.say(&format!("note: {}", note.as_ref()));
    }

    /// A warning about the data or the result, which the summary and the report repeat.
    pub(crate) fn warn(&self, warning: impl Into<String>) {
        let warning = warning.into();
        self.warn_of_usage(&warning);
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).push(warning);
    }

    /// A warning about how the command was given, which is no part of the result.
    pub(crate) fn warn_of_usage(&self, warning: impl AsRef<str>) {
        self.say(&format!("warning: {}", warning.as_ref()));
    }

    pub(crate) fn warnings(&self) -> Vec<String> {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// A bar on a terminal; elsewhere a line now and then, such as `progress: 40% gridding`.
    pub(crate) fn progress(&self, stage: &'static str, done: usize, total: usize) {
        let Some(bar) = self.bar.as_ref().filter(|_| self.started.elapsed() > PATIENCE) else {
            return;
        };
        let percent = (100 * done / total.max(1)) as u64;
        let mut shown = self.shown.lock().unwrap_or_else(PoisonError::into_inner);
        if std::io::stderr().is_terminal() {
            bar.set_message(stage);
            bar.set_position(percent.max(1));
        } else if self.started.elapsed() > *shown + PATIENCE {
            *shown = self.started.elapsed();
            self.say(&format!("progress: {percent}% {stage}"));
        }
    }

    pub(crate) fn end_progress(&self) {
        self.bar.iter().for_each(ProgressBar::finish_and_clear);
    }
}

/// "1 station" or "2 stations".
pub(crate) fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// The first few of a list, and how many more there are.
pub(crate) fn first_few(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 5;
    let more = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).collect::<Vec<_>>().join("; ");
    if more > 0 { format!("{shown}; and {more} more") } else { shown }
}
