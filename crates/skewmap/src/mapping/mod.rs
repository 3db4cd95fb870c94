//! From the inputs and settings to a fitted model on a grid.

mod area;
mod barriers;
mod correlation;
mod covariates;
mod fit;
mod fitted_map;
mod flood_gauges;
mod flood_units;
mod floods;
mod inputs;
mod placing;
mod screening;
mod terrain;
mod value_scale;

pub(crate) use covariates::{bind_raster, measure_on_rasters};
pub(crate) use fit::fit;
pub(crate) use fitted_map::FittedMap;
pub(crate) use floods::{FittedFloods, check_for_floods, fit_floods};
pub(crate) use inputs::MapInputs;
pub(crate) use terrain::AllOneRegion;
