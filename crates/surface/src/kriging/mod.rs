//! Kriging of true values that are observed with known, correlated errors.

mod average;
mod estimate;
mod field;
mod left_out;
mod single;
mod stretch;
mod variance;

pub use average::KrigingAverage;
pub use field::{FieldMixture, FieldModel};
pub use single::Kriging;
pub use stretch::Stretch;
