//! What the commands return.

mod flood_table;
mod floods;
mod map;
mod station;

pub use floods::{Flood, Floods, ReviewFlag, Site};
pub(crate) use floods::{FromMap, RETURN_PERIODS};
pub use map::{Candidate, Contours, Map, Study, Summary};
pub use station::Station;
