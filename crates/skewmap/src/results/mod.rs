//! What the commands return.

mod flood_table;
mod floods;
mod map;
mod station;

pub(crate) use floods::RETURN_PERIODS;
pub use floods::{Flood, Floods, ReviewFlag, Site};
pub use map::{Candidate, Contours, Map, Study, Summary};
pub use station::Station;
