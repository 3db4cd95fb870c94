//! What can go wrong with a file or a coordinate system.

use std::fmt::Display;
use std::path::{Path, PathBuf};

/// A fault in a file or a coordinate system. The message names it, and a remedy.
#[derive(Debug, Clone, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Error {
    #[error("{}: {problem}", path.display())]
    Reading { path: PathBuf, problem: String },
    #[error(
        "cannot write {} ({cause}); check the disk's free space",
        path.file_name().unwrap_or_default().display()
    )]
    Writing { path: PathBuf, cause: String },
    #[error("{0}")]
    Crs(String),
}

impl Error {
    pub(crate) fn in_file(path: &Path, problem: impl Display) -> Self {
        Self::Reading { path: path.to_owned(), problem: problem.to_string() }
    }

    pub(crate) fn writing(path: &Path, cause: impl Display) -> Self {
        Self::Writing { path: path.to_owned(), cause: cause.to_string() }
    }

    /// The message without the name of the file that was being read.
    pub fn problem(&self) -> String {
        match self {
            Self::Reading { problem, .. } => problem.clone(),
            Self::Writing { .. } | Self::Crs(_) => self.to_string(),
        }
    }
}
