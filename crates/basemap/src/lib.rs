//! Coasts, lakes, rivers, borders, named areas and towns, from Natural Earth (public domain).
//!
//! All coordinates are degrees on WGS 84. This crate is a part of `skewmap` and changes with it:
//! programs should depend on `skewmap`.

mod areas;
mod clip;
mod file;
mod names;
mod window;

pub use areas::{NamedArea, area_names, has_area, named_area, states_near};
pub use names::{Feature, FeatureKind, features_within};
pub use window::BaseMap;
