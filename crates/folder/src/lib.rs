//! The map folder: written whole or not at all, opened, and read at sites.
//!
//! A [`Draft`] replaces a folder's content. [`MapFolder`] opens what any release has stored, and
//! [`StoredSummary`] is its `summary.json`. This crate is a part of `skewmap` and changes with it:
//! programs should depend on `skewmap`.

mod draft;
mod equation;
mod error;
mod held_files;
mod left_out;
mod lock;
mod manifest;
mod open;
mod regions;
mod replacement;
mod sampling;
mod summary;
mod support;

pub use draft::{Draft, abandon_and_exit, write_file, write_files};
pub use error::Error;
pub use left_out::LeftOutGauge;
pub use lock::Lock;
pub use manifest::{checksum, checksum_of};
pub use open::MapFolder;
pub use regions::{REGION_OUTLINES, StoredRegions};
pub use sampling::{MapSkew, RegionalMap};
pub use summary::{
    Content, FORMAT_VERSION, StoredCandidate, StoredContours, StoredErrors, StoredFit, StoredGrid,
    StoredMap, StoredRegion, StoredRegionErrors, StoredSkipped, StoredStudy, StoredSummary,
};

/// The regional skew, or whatever else is mapped.
pub const SKEW_RASTER: &str = "skew.tif";
/// Its mean square error, where that differs from place to place.
pub const MSE_RASTER: &str = "mse.tif";
