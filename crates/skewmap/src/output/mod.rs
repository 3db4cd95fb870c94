//! Draws a surface into a map folder. `map`, `study` and `contour` share [`FolderWriter`].

mod backdrop;
mod backdrop_layers;
mod contours;
mod decoration;
mod far;
mod fill;
pub(crate) mod flood_report;
mod folder_writer;
mod for_apply;
mod layers;
mod legend;
mod map;
mod parts;
pub(crate) mod pictures;
mod rasters;
mod regions;
mod report;
mod results;
mod summary;
mod tables;

pub(crate) use backdrop::Backdrop;
pub(crate) use contours::ContourPart;
pub(crate) use fill::CONTOUR_MARGIN;
pub(crate) use folder_writer::{FolderWriter, MapContent};
pub(crate) use layers::ContourLayers;
pub(crate) use legend::Legend;
pub(crate) use map::write_map;
