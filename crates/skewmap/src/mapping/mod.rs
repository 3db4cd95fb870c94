//! From the inputs and settings to a fitted model on a grid.

mod correlation;
mod covariates;
mod fit;
mod fitted_map;
mod grid_choice;
mod inputs;
mod mask;
mod template;
mod terrain;

pub(crate) use fit::fit;
pub(crate) use fitted_map::FittedMap;
pub(crate) use grid_choice::space_of;
pub(crate) use inputs::MapInputs;
pub(crate) use terrain::{AllOneRegion, Regions};
