//! Writes what PeakFQ needs to repeat an analysis: a specification, and a file of peaks.

mod block;
mod cards;
mod specification;
mod station;

pub use cards::write_watstore;
pub use specification::{PsfFiles, write_psf};
pub use station::PsfStation;
