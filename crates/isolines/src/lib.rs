//! A raster into isolines and filled bands, clipped.
//!
//! [`Rings::trace`] finds closed rings that run a little past the data. They can be moved to
//! another coordinate system, and are then cut to a [`Domain`] as lines or as bands. This crate is
//! a part of `skewmap` and changes with it: programs should depend on `skewmap`.

mod bands;
mod domain;
mod levels;
mod lines;
mod mask;
mod raster;
mod rings;
mod tiles;

pub use bands::Band;
pub use domain::Domain;
pub use levels::{Classes, Levels, MAX_LEVELS, clean, round_step};
pub use lines::Isoline;
pub use mask::Mask;
pub use raster::Raster;
pub use rings::Rings;

/// Why a raster could not be contoured.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Error {
    #[error(
        "values from {min} to {max} at an interval of {interval} make more than {MAX_LEVELS} \
         levels; give a larger --interval"
    )]
    TooManyLevels { min: f32, max: f32, interval: f64 },
    #[error("more than {MAX_LEVELS} levels are listed; give fewer --levels")]
    TooManyListed,
    #[error("tracing failed: {0}")]
    Tracing(String),
}
