//! What the commands return.

mod basin_table;
mod basins;
mod flood_table;
mod floods;
mod map;
mod station;

pub(crate) use basin_table::{
    BasinField, LISTED_AREA, OF_CHECKS, OF_GROUND, OF_OUTLET, OF_OUTLINE, OF_RIVER,
};
pub use basins::{Basin, Basins};
pub(crate) use floods::{ALL_CAUSES, Asked, COMBINED, FromMap, RETURN_PERIODS};
pub use floods::{Flood, Floods, ReviewFlag, Site};
pub use map::{Candidate, Contours, Map, Study, Summary};
pub use station::Station;
