//! Kriging of true values that are observed with known, correlated errors.

mod average;
mod block_form;
mod blocks;
mod estimate;
mod families;
mod field;
mod left_out;
mod likelihood;
mod patched;
mod prior;
mod problem;
mod search;
mod shape;
mod shared_trend;
mod single;
mod stretch;
mod true_error;
mod variance;
mod variogram;

pub use average::KrigingAverage;
pub use blocks::sampled_blocks;
pub(crate) use field::FieldSum;
pub use field::{FieldMixture, FieldModel};
pub use patched::PatchedKriging;
pub use problem::{IndependentNoise, KrigingProblem, Noise, Progress};
pub use shape::Shape;
pub use single::Kriging;
pub use stretch::Stretch;
pub use true_error::ExpectedMiss;
pub use variogram::{InvalidVariogram, Variogram, VariogramShape, check_variogram};
