//! What the commands return.

mod basin_table;
mod basins;
mod flood_study;
mod flood_table;
mod floods;
mod from_region;
mod map;
mod site;
mod station;

pub(crate) use basin_table::{
    BasinField, LISTED_AREA, OF_CHECKS, OF_GROUND, OF_OUTLET, OF_OUTLINE, OF_RIVER,
};
pub use basins::{Basin, Basins};
pub use flood_study::{FloodEquation, FloodScore, FloodStudy};
pub use flood_table::Floods;
pub(crate) use floods::{Asked, FromMap, RETURN_PERIODS};
pub use floods::{Flood, ReviewFlag};
pub use from_region::FloodsFrom;
pub(crate) use from_region::{FromRegion, STREAM_GAUGE};
pub use map::{Candidate, Contours, Map, Study, Summary};
pub use site::Site;
pub(crate) use site::{ALL_CAUSES, COMBINED};
pub use station::Station;
