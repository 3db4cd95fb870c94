//! The inputs as stations with skews and weights, each used or left out for a reason.

mod amendments;
mod basins;
mod columns;
mod duration;
mod excluded;
mod extension;
mod load;
mod named;
mod places;
mod plain_points;
mod remarks;
mod set;

pub(crate) use basins::{Delineation, UNUSED, warn_of_flagged};
pub(crate) use columns::{
    Column, columns, extended_from, other_columns, own_values, peaks_left_out,
};
pub(crate) use duration::{DURATION, floods_of};
pub(crate) use load::Needs;
pub(crate) use set::Gauges;
