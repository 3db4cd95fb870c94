//! What can be wrong with a raster or its levels.

/// The most levels drawn.
pub(crate) const MAX_LEVELS: usize = 1_000;
/// The most vertices traced. With their bands they take about 150 bytes each.
pub(crate) const MAX_VERTICES: usize = 25_000_000;

/// Why a raster could not be made or contoured.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Error {
    #[error("{values} values do not fill one or more whole rows of {cols}")]
    Shape { values: usize, cols: usize },
    #[error(
        "the geotransform {0:?} gives the cells no size, or none that can be told from their place"
    )]
    Geotransform([f64; 6]),
    #[error("a level must be a finite number, and an interval above zero too; {0} is given")]
    Level(f64),
    #[error(
        "values from {min} to {max} at an interval of {interval} make more than {MAX_LEVELS} levels"
    )]
    TooManyLevels { min: f32, max: f32, interval: f64 },
    #[error("more than {MAX_LEVELS} levels are listed")]
    TooManyListed,
    #[error("the isolines would have about {0} vertices, and the limit is {MAX_VERTICES}")]
    TooManyVertices(usize),
    #[error("tracing failed: {0}")]
    Tracing(String),
}
