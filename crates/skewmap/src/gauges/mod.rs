//! The inputs as stations with skews and weights, each used or left out for a reason.

mod columns;
mod excluded;
mod load;
mod places;
mod remarks;
mod set;

pub(crate) use columns::{Column, columns, own_values, peaks_left_out};
pub(crate) use load::Needs;
pub(crate) use set::Gauges;
