//! Why a folder cannot be written or opened.

use std::path::{Path, PathBuf};

use crate::Fault;

const NOT_A_MAP: &str = "give a folder made by `skewmap map` or `skewmap study`; `apply` takes a raster as --regional-skew";

/// A fault at one file or folder.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Error {
    #[error("{}: cannot be written ({source}); check the disk's free space and the folder's permissions", path.display())]
    Writing { path: PathBuf, source: std::io::Error },
    #[error("{}: cannot be replaced ({source}), and is left as it was; close it in QGIS, Excel or any other program, or check its permissions", path.display())]
    InUse { path: PathBuf, source: std::io::Error },
    #[error("{}: this is a file; give --out a folder", .0.display())]
    NotAFolder(PathBuf),
    #[error("{}: another skewmap is writing this folder; wait for it, or give another --out", .0.display())]
    Locked(PathBuf),
    #[error("{}: this input is a part of the folder that would be replaced; give another --out", .0.display())]
    WouldReplaceInput(PathBuf),
    #[error("{}: skewmap did not write this, and will not replace it; move it, or give another --out", .0.display())]
    WouldReplaceForeign(PathBuf),
    #[error("{}: cannot be read ({source}); {NOT_A_MAP}", path.display())]
    Reading { path: PathBuf, source: std::io::Error },
    #[error("{}: it is damaged ({source}); make the map again", path.display())]
    Damaged { path: PathBuf, source: Box<dyn std::error::Error + Send + Sync> },
    #[error("{}: format version {version} is newer than this skewmap reads; upgrade it", path.display())]
    Newer { path: PathBuf, version: i64 },
    #[error("{}: this is not the summary of a map; {NOT_A_MAP}", .0.display())]
    NotAMap(PathBuf),
    #[error("{}: the folder has no skew.tif; make it again with raster among --outputs, and a raster of each covariate", .0.display())]
    NoSurface(PathBuf),
    #[error(
        "{}; restore the folder from a copy, or make the map again. To use a raster of your own, give `apply` --regional-skew and --regional-mse",
        .0.iter().map(Fault::to_string).collect::<Vec<_>>().join("; ")
    )]
    Unsound(Vec<Fault>),
    #[error("{}: the folder has no raster or layer to draw from; make it again", .0.display())]
    NothingToDraw(PathBuf),
    #[error(
        "{}: the folder lacks the cells to trace other levels from; give them to `skewmap {command} --config {}`",
        path.display(),
        path.join(crate::SETTINGS).display()
    )]
    NoCells { path: PathBuf, command: String },
    #[error(transparent)]
    Ground(#[from] skewmap_ground::Error),
    #[error(transparent)]
    Raster(#[from] skewmap_isolines::Error),
    #[error(transparent)]
    Gis(#[from] skewmap_gis::Error),
}

impl Error {
    pub(crate) fn writing(path: &Path, source: std::io::Error) -> Self {
        Self::Writing { path: path.to_owned(), source }
    }

    pub(crate) fn damaged(
        path: &Path,
        source: impl std::error::Error + Send + Sync + 'static,
    ) -> Self {
        Self::Damaged { path: path.to_owned(), source: Box::new(source) }
    }

    /// Whether it arose in writing, rather than in opening.
    pub fn is_of_output(&self) -> bool {
        match self {
            Self::Writing { .. }
            | Self::InUse { .. }
            | Self::NotAFolder(_)
            | Self::Locked(_)
            | Self::WouldReplaceInput(_)
            | Self::WouldReplaceForeign(_) => true,
            Self::Reading { .. }
            | Self::Damaged { .. }
            | Self::Newer { .. }
            | Self::NotAMap(_)
            | Self::NoSurface(_)
            | Self::Unsound(_)
            | Self::NothingToDraw(_)
            | Self::NoCells { .. }
            | Self::Ground(_)
            | Self::Raster(_)
            | Self::Gis(_) => false,
        }
    }
}
