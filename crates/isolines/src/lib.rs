//! A raster into isolines and filled bands, clipped.
//!
//! [`Rings::trace`] finds closed rings that run a little past the data. They can be moved to
//! another coordinate system, and are then cut to a [`Domain`] as lines or as bands. This crate is
//! a part of `skewmap` and changes with it: programs should depend on `skewmap`.

mod bands;
mod breaks;
mod contours;
mod domain;
mod error;
mod level_finder;
mod levels;
mod lines;
mod patterns;
mod raster;
mod refine;
mod resample;
mod rings;
mod strips;
mod touched_cells;

pub use bands::{Band, band};
pub use domain::Domain;
pub use error::Error;
pub use levels::{Classes, Levels, clean, round_step};
pub use lines::{Isoline, isoline};
pub use raster::{Raster, value_range};
pub use resample::{coarsen, crop};
pub use rings::{Finish, Rings};
pub use touched_cells::TouchedCells;
