//! Kriging of true values that are observed with known, correlated errors.

mod average;
mod estimate;
mod field;
mod left_out;
mod likelihood;
mod patched;
mod shared_trend;
mod single;
mod stretch;
mod variance;

pub use average::KrigingAverage;
pub use field::{FieldMixture, FieldModel};
pub use patched::PatchedKriging;
pub use single::Kriging;
pub use stretch::Stretch;
