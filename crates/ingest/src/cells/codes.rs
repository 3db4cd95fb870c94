//! A cell of USGS peak qualification codes.

use skewmap_hydro::Codes;
pub(crate) use skewmap_hydro::codes::written;

/// The codes, and the first word that is neither a code nor a mark for "none".
pub(crate) fn parse(cell: &str) -> (Codes, Option<&str>) {
    skewmap_hydro::codes::parse(cell, super::is_missing)
}
