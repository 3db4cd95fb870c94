//! The reasons, flags and candidates that the lower crates give as types, each put into words once.

mod adoption;
mod exclusions;
mod fit_errors;
mod flags;
mod flood_methods;
mod methods;
mod methods_text;
mod references;

pub(crate) use adoption::{Naming, study_remarks, verdict_text};
pub(crate) use exclusions::{by_exclusion, gap_heading, gap_text, reason_of};
pub(crate) use fit_errors::{fit_error_text, shortfall_text};
pub(crate) use flags::{basin_flag_meaning, flag_kind, flag_text};
pub(crate) use methods::{candidate_title, candidate_titles, describe};
pub(crate) use methods_text::methods_text;
