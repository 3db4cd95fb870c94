//! Notes, warnings and progress, on standard error.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use skewmap_text::printable;

use crate::log::Event;

/// Shorter work shows no progress.
const PATIENCE: Duration = Duration::from_millis(800);

pub(super) struct Terminal {
    bar: ProgressBar,
    started: Instant,
    /// When the last line of progress was printed, from the start.
    shown: Mutex<Duration>,
}

impl Terminal {
    pub(super) fn new() -> Self {
        let style = ProgressStyle::with_template("{msg:28} {bar:30} {pos:>3}%")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(Some(100), ProgressDrawTarget::stderr())
            .with_style(style);
        Self { bar, started: Instant::now(), shown: Mutex::default() }
    }

    pub(super) fn show(&self, event: Event) {
        match event {
            Event::Note(note) => self.say(&format!("note: {note}")),
            Event::Warning(warning) => self.say(&format!("warning: {warning}")),
            Event::Progress { stage, done, total } => {
                self.progress(stage, 100 * done / total.max(1))
            }
        }
    }

    /// A line as it is. Control characters from a file must not reach the terminal.
    pub(super) fn say(&self, line: &str) {
        let line = printable(line);
        // Nothing can be done about a closed standard error.
        let print = || drop(writeln!(std::io::stderr(), "{line}"));
        if self.bar.position() > 0 { self.bar.suspend(print) } else { print() }
    }

    /// A bar on a terminal; elsewhere a line now and then, such as `progress: 40% gridding`.
    fn progress(&self, stage: &'static str, percent: usize) {
        if self.started.elapsed() <= PATIENCE {
            return;
        }
        let mut shown = self.shown.lock().unwrap_or_else(PoisonError::into_inner);
        if std::io::stderr().is_terminal() {
            self.bar.set_message(stage);
            self.bar.set_position(percent.max(1) as u64);
        } else if self.started.elapsed() > *shown + PATIENCE {
            *shown = self.started.elapsed();
            self.say(&format!("progress: {percent}% {stage}"));
        }
    }

    pub(super) fn end_progress(&self) {
        self.bar.finish_and_clear();
    }
}
