//! Text that several of skewmap's crates write alike: the parts of sentences, and CSV.
//!
//! This crate is a part of `skewmap` and changes with it: programs should depend on `skewmap`.

mod numbers;
mod phrases;
mod spreadsheet;

pub use numbers::{finite, length_text, number, percent, range_text, short, significant};
pub use phrases::{closest, counted, first_few, printable, year_runs};
pub use spreadsheet::{CsvText, unguarded};
