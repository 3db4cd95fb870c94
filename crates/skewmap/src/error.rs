//! Why a command stopped.

use std::fmt::Display;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;

use crate::words::fit_error_text;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why the work failed. Its message names the file, the line, the value and a remedy.
///
/// The message is whole: a [`source`](std::error::Error::source) adds a type to look at, not words.
///
/// # Example
///
/// ```
/// use skewmap::{ErrorKind, Settings};
///
/// let error = skewmap::stations(&Settings::new(["missing.csv"]), |_| {}).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Input);
/// assert!(error.to_string().starts_with("missing.csv: no such file"));
/// ```
#[derive(Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    source: Option<Box<dyn std::error::Error + Send + Sync>>,
}

// An error is never changed once it is made, so a panic cannot leave it half changed.
impl UnwindSafe for Error {}
impl RefUnwindSafe for Error {}

/// What is at fault.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The settings, whatever the data.
    Usage,
    /// An input: it is missing, or cannot be understood.
    Input,
    /// The data and the settings together: too few stations, say, or too many cells.
    Analysis,
    /// An output: it cannot be written.
    Output,
    /// The machine: it gives no threads, say.
    System,
    /// The web service, or the way to it.
    Network,
}

impl Error {
    /// What is at fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Whether the options were wrong, rather than the data; the command then exits with status 2.
    pub fn is_usage(&self) -> bool {
        self.kind == ErrorKind::Usage
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), source: None }
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    pub(crate) fn unknown_state(typed: &str) -> Self {
        Self::usage(format!(
            "--state {typed:?} is not a US state or territory; give its postal code, as in MI"
        ))
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    pub(crate) fn analysis(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Analysis, message)
    }

    pub(crate) fn in_file(path: &Path, problem: impl Display) -> Self {
        Self::input(format!("{}: {problem}", path.display()))
    }

    pub(crate) fn writing(path: &Path, source: std::io::Error) -> Self {
        skewmap_folder::Error::Writing { path: path.to_owned(), source }.into()
    }

    pub(crate) fn caused_by(self, source: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self { source: Some(Box::new(source)), ..self }
    }

    /// With the message of its source.
    pub(crate) fn wrapping(
        kind: ErrorKind,
        source: impl std::error::Error + Send + Sync + 'static,
    ) -> Self {
        Self::new(kind, source.to_string()).caused_by(source)
    }
}

#[doc(hidden)]
impl From<skewmap_ingest::Error> for Error {
    fn from(error: skewmap_ingest::Error) -> Self {
        Self::wrapping(ErrorKind::Input, error)
    }
}

#[doc(hidden)]
impl From<skewmap_study::Error> for Error {
    fn from(error: skewmap_study::Error) -> Self {
        let kind = match error {
            skewmap_study::Error::NotANumber { .. } => ErrorKind::Input,
            skewmap_study::Error::CannotAdopt { .. } => ErrorKind::Usage,
            _ => ErrorKind::Analysis,
        };
        Self::new(kind, fit_error_text(&error)).caused_by(error)
    }
}

#[doc(hidden)]
impl From<skewmap_gis::Error> for Error {
    fn from(error: skewmap_gis::Error) -> Self {
        let is_of_output = matches!(error, skewmap_gis::Error::Writing { .. });
        Self::wrapping(if is_of_output { ErrorKind::Output } else { ErrorKind::Input }, error)
    }
}

#[doc(hidden)]
impl From<skewmap_folder::Error> for Error {
    fn from(error: skewmap_folder::Error) -> Self {
        Self::wrapping(
            if error.is_of_output() { ErrorKind::Output } else { ErrorKind::Input },
            error,
        )
    }
}

#[doc(hidden)]
impl From<skewmap_ground::Error> for Error {
    fn from(error: skewmap_ground::Error) -> Self {
        match error {
            skewmap_ground::Error::Usage(message) => Self::usage(message),
            skewmap_ground::Error::Input(message) => Self::input(message),
            skewmap_ground::Error::Analysis(message) => Self::analysis(message),
            skewmap_ground::Error::Gis(cause) => cause.into(),
            skewmap_ground::Error::Raster(cause) => cause.into(),
        }
    }
}

#[doc(hidden)]
impl From<skewmap_figure::Error> for Error {
    fn from(error: skewmap_figure::Error) -> Self {
        match error {
            skewmap_figure::Error::Folder(cause) => cause.into(),
            skewmap_figure::Error::Gis(cause) => cause.into(),
            skewmap_figure::Error::Ground(cause) => cause.into(),
            skewmap_figure::Error::Raster(cause) => cause.into(),
            skewmap_figure::Error::Render(cause) => cause.into(),
        }
    }
}

#[doc(hidden)]
impl From<skewmap_report::RenderError> for Error {
    fn from(error: skewmap_report::RenderError) -> Self {
        Self::wrapping(ErrorKind::Output, error)
    }
}

#[doc(hidden)]
impl From<skewmap_isolines::Error> for Error {
    fn from(error: skewmap_isolines::Error) -> Self {
        let remedy = match error {
            skewmap_isolines::Error::TooManyLevels { .. } => "; give a larger --interval",
            skewmap_isolines::Error::TooManyVertices(_) => {
                "; give a larger --interval or fewer --levels, or use a coarser or smoother grid"
            }
            skewmap_isolines::Error::TooManyListed => "; give fewer --levels",
            _ => "",
        };
        Self::analysis(format!("{error}{remedy}")).caused_by(error)
    }
}

#[doc(hidden)]
impl From<skewmap_fetch::Error> for Error {
    fn from(error: skewmap_fetch::Error) -> Self {
        let kind = match error {
            skewmap_fetch::Error::Address => ErrorKind::Usage,
            skewmap_fetch::Error::Writing { .. } => ErrorKind::Output,
            _ => ErrorKind::Network,
        };
        Self::wrapping(kind, error)
    }
}
