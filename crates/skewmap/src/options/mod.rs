//! Settings as text, under the names that flags, `--config` and [`crate::Job`] share.
//!
//! Each option is defined once, in `table`: its name, its help, and its place in the settings.

mod choices;
mod config;
mod definition;
mod effect;
mod parse;
mod record;
mod table;
mod value;

pub(crate) use definition::{Definition, Paths, Repeats};
pub(crate) use parse::{check, settings_from};
pub(crate) use record::Record;
pub(crate) use table::{Command, INPUTS};
