//! Stores a surface in a map folder. `map`, `study` and `contour` share [`FolderWriter`].

mod basin_layer;
pub(crate) mod figure;
mod figure_data;
mod findings;
mod flood_map;
mod floods;
mod folder_writer;
mod for_apply;
mod gridding;
mod map;
mod parts;
mod pattern;
mod rasters;
mod summary;
mod tables;

pub(crate) use basin_layer::{BasinLayer, format_of};
pub(crate) use folder_writer::{FolderWriter, commit};
pub(crate) use map::write_map;
