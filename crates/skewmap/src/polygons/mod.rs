//! Boundaries and regions, read from polygon layers.

mod boundary;
mod geometry;
mod selection;
mod shapes;

pub(crate) use boundary::{Boundary, is_area_name, may_hold_polygons};
pub(crate) use geometry::{as_polygons, has_polygons, rings_of};
pub(crate) use selection::Selection;
pub(crate) use shapes::{Polygons, crs_option};
