//! What a map folder stores, and a style, into its pictures, its report and its QGIS project.
//!
//! A [`Figure`] knows no input file and no model, so a folder can be drawn again without them.
//! [`FloodPage`] is the page of design floods. This crate is a part of `skewmap` and changes with
//! it: programs should depend on `skewmap`.

mod backdrop;
mod decoration;
mod details;
mod drawing;
mod error;
mod exports;
mod flood_page;
mod flood_plot;
mod flood_record;
mod flood_sheet;
mod georeference;
mod hollows;
mod layers;
mod legend;
mod package;
mod pictures;
mod project;
mod regions;
mod report;
mod stated_error;
mod stations;
mod style;
mod subject;
mod ungauged_sheet;

pub use backdrop::reach_of;
pub use details::{FigureDetails, OverlayStyle, PlaceNames, Ticks};
pub use drawing::{Figure, PICTURE};
pub use error::Error;
pub use exports::Export;
pub use flood_page::{FloodPage, ShownFlag, ShownFlood, ShownSite};
pub use layers::NewLayers;
pub use project::PROJECT;
pub use report::{Methods, REPORT};
pub use style::{FigureStyle, Wanted};
pub use subject::{Subject, accuracy_text};
pub use ungauged_sheet::ShownRegion;
