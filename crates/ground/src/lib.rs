//! The ground that a map lies on: its stations' places and basins, its grid, boundary, mask, regions and barriers, and
//! its raster cut into the parts that are traced.
//!
//! Making a map and drawing one both stand on it. This crate is a part of `skewmap` and changes
//! with it: programs should depend on `skewmap`.

mod barriers;
mod boundary;
mod date_line;
mod delineation;
mod drawn_skews;
mod edited_lines;
mod error;
mod far;
mod fill;
mod grid_choice;
mod kept;
mod layer_polygons;
mod overlay;
mod parts;
mod polygons;
mod projection;
mod regions;
mod selection;
mod station_layers;
mod station_places;
mod template;
mod terrain_model;
mod tracing;

pub use barriers::read_barriers;
pub use boundary::{Boundary, is_area_name, may_hold_polygons};
pub use date_line::cut_at_date_line;
pub use delineation::{BasinSite, Delineated};
pub use drawn_skews::{DrawnSkew, DrawnSkews, Undrawn};
pub use edited_lines::read_edited_lines;
pub use error::Error;
pub use far::FarArea;
pub use fill::{Fill, blank_outside, fill_rows, grid_of, raster_for_contours, touched_cells};
pub use grid_choice::{choose_grid, is_far_from_all, middle_longitude, space_of};
pub use kept::KeptGround;
pub use layer_polygons::as_polygons;
use layer_polygons::has_polygons;
pub use overlay::{Destination, Overlay, OverlayLabel};
pub use parts::{CutSurface, Part};
pub use polygons::Polygons;
pub use projection::{Projection, distortion, to_lon_lat};
pub use regions::{RegionShape, Regions};
pub use selection::Selection;
pub use station_layers::StationLayers;
pub use station_places::{has_degrees, locate};
pub use template::grid_like;
pub use terrain_model::{ElevationUnit, TerrainKind, TerrainModel};
pub use tracing::{Traced, Tracing};
