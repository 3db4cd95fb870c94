//! The inputs as stations with skews and weights, each used or left out for a reason.

mod basins;
mod columns;
mod excluded;
mod load;
mod places;
mod remarks;
mod set;

pub(crate) use basins::{Delineation, UNUSED, warn_of_flagged};
pub(crate) use columns::{Column, columns, other_columns, own_values, peaks_left_out};
pub(crate) use load::Needs;
pub(crate) use set::Gauges;
