//! Elevations or flow directions into drainage basins.
//!
//! A [`Drainage`] gives each cell one downstream neighbour (D8). It finds each site's [`Outlet`] on a
//! stream, and each outlet's [`Catchment`]. Places are fractional columns and rows. This crate is a
//! part of `skewmap` and changes with it: programs should depend on `skewmap`.

mod catchment;
mod cells;
mod coding;
mod depressions;
mod directions;
mod drainage;
mod flats;
mod holes;
mod labels;
mod outlet;
mod outline;
mod survey;

pub use catchment::Catchment;
pub use cells::CellSize;
pub use coding::Coding;
pub use drainage::Drainage;
pub use outlet::Outlet;
