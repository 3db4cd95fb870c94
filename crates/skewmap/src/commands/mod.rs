//! The library's functions: one for each command.

mod apply;
mod basins;
mod contour;
mod draw;
mod fetch;
mod inspect;
mod map;
mod run;
mod side_files;
mod skews;
mod stations;
mod study;

pub use apply::apply;
pub use basins::basins;
pub use contour::contour;
pub use draw::{Drawing, draw};
pub use fetch::{Fetched, fetch};
pub use inspect::{Inspection, inspect};
pub use map::map;
pub use skews::{Skews, skews};
pub use stations::{Stations, stations};
pub use study::study;
