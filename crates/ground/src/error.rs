//! Why a map has no ground to lie on.

use std::fmt::Display;
use std::path::Path;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Each message names the fault and a remedy.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The settings are wrong, whatever the data.
    #[error("{0}")]
    Usage(String),
    /// A file cannot serve.
    #[error("{0}")]
    Input(String),
    /// The data and the settings do not go together.
    #[error("{0}")]
    Analysis(String),
    /// A file or a coordinate system cannot be read.
    #[error(transparent)]
    Gis(#[from] skewmap_gis::Error),
    /// A raster cannot be made or traced.
    #[error(transparent)]
    Raster(#[from] skewmap_isolines::Error),
}

impl Error {
    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::Usage(message.into())
    }

    pub(crate) fn analysis(message: impl Into<String>) -> Self {
        Self::Analysis(message.into())
    }

    pub(crate) fn in_file(path: &Path, problem: impl Display) -> Self {
        Self::Input(format!("{}: {problem}", path.display()))
    }
}
