//! The map folder: written whole or not at all, checked when it is opened, and read at sites.
//!
//! A [`Draft`] replaces a folder's content. [`MapFolder`] opens what any release has stored, for its
//! values, and [`FolderToDraw`] for its figure. The `Stored` types are the format. This crate is a
//! part of `skewmap` and changes with it:
//! programs should depend on `skewmap`.

mod beyond;
mod check;
mod draft;
mod equation;
mod error;
mod figure_data;
mod flood_model;
mod layers;
mod left_out;
mod lock;
mod manifest;
mod model;
mod model_at_sites;
mod model_records;
mod open;
mod platform;
mod recovery;
mod regions;
mod replacement;
mod sampling;
mod settings_file;
mod single_files;
mod stored_cells;
mod summary;
mod support;
mod to_draw;

pub use beyond::BasinSkew;
pub use check::{Fault, FaultKind};
pub use draft::{Committed, Draft, abandon_and_exit};
pub use error::Error;
pub use figure_data::{
    FigureData, ListedStations, MOST_STATIONS, PICTURE_SIDE, StoredBoundary, StoredEditedLines,
    StoredErrorSurface, StoredFindings, StoredFloodFigures, StoredGround, StoredInfluence,
    StoredInput, StoredOutline, StoredOverlay, StoredQuadrangle, StoredRecord, StoredSample,
    StoredSideMap, StoredStation, StoredStorms, StoredSurface, StoredWords,
};
pub use flood_model::FolderFloods;
pub use left_out::LeftOutGauge;
pub use lock::Lock;
pub use manifest::{checksum, checksum_of};
pub use model::StoredModel;
pub use open::MapFolder;
pub use regions::{REGION_OUTLINES, StoredRegions};
pub use sampling::{MapSkew, RegionalMap, mean_over};
pub use settings_file::{LAYOUT, SETTINGS, settings_text, stored_path, stored_value};
pub use single_files::{write_file, write_files};
pub use summary::{
    Content, FORMAT_VERSION, StoredAnova, StoredCandidate, StoredCoefficient, StoredContours,
    StoredCorrelation, StoredCorrelationFit, StoredCriterion, StoredEquation, StoredErrorKind,
    StoredErrors, StoredField, StoredFit, StoredFloodEquation, StoredFloodScore, StoredFloods,
    StoredGrid, StoredMap, StoredPair, StoredPseudoAnova, StoredRegion, StoredRegionErrors,
    StoredScale, StoredSkipped, StoredStatistics, StoredStudy, StoredSummary, usual_levels,
};
pub use to_draw::FolderToDraw;

/// The regional skew, or whatever else is mapped.
pub const SKEW_RASTER: &str = "skew.tif";
/// Its mean square error, where that differs from place to place.
pub const MSE_RASTER: &str = "mse.tif";
/// The standard error of any other value, in its own unit.
pub const STD_ERROR_RASTER: &str = "std_error.tif";
/// The chance that the true value is above a threshold.
pub const EXCEEDANCE_RASTER: &str = "exceedance.tif";
/// The record length that it is worth.
pub const YEARS_RASTER: &str = "equivalent_years.tif";
/// The 100-year flood of a basin of one size.
pub const FLOOD_RASTER: &str = "q100.tif";
/// The means of one-degree quadrangles.
pub const QUADRANGLES: &str = "quadrangles.csv";
/// The vector layers, where they are one GeoPackage.
pub const PACKAGE: &str = "map.gpkg";
/// The water, borders, names and hatched area of the QGIS project.
pub const BASE_MAP: &str = "basemap.gpkg";
