//! Why a figure cannot be drawn.

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Each has the message of its cause.
#[derive(Debug, thiserror::Error)]
#[allow(missing_docs, reason = "each is named after its cause")]
pub enum Error {
    #[error(transparent)]
    Folder(#[from] skewmap_folder::Error),
    #[error(transparent)]
    Gis(#[from] skewmap_gis::Error),
    #[error(transparent)]
    Ground(#[from] skewmap_ground::Error),
    #[error(transparent)]
    Raster(#[from] skewmap_isolines::Error),
    #[error(transparent)]
    Render(#[from] skewmap_report::RenderError),
}
