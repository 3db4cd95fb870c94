//! Settings as text, under the names that flags, `--config` and [`crate::Job`] share.
//!
//! Each option is defined once, in `table`: its name, its help, its limits, the methods that use
//! it, and its place in the settings.

mod check;
mod choices;
mod config;
mod definition;
mod field;
pub(crate) mod figure_table;
mod gauge_tables;
mod page_values;
mod record;
mod record_values;
mod stored;
mod table;
mod value;
mod variogram;

pub(crate) use check::check;
pub(crate) use config::settings_from;
pub(crate) use definition::{Definition, Paths, Repeats};
pub(crate) use record::Record;
pub(crate) use stored::StoredSettings;
pub(crate) use table::INPUTS;
