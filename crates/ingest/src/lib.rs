//! Station tables and peak files into checked records.
//!
//! [`read`] tells each file's kind from its content and joins the files by station id. A table is
//! read in three steps: its cells (`raw_table`), a `layout` that says what each row and column is,
//! and its `records`. The layout is the user's own, a stock one, or a `guess`. A value that is
//! missing leaves a gap for the caller to report; one that cannot be understood stops the
//! reading. This crate is a part of `skewmap` and changes with it: programs should depend on
//! `skewmap`.

mod advice;
mod catalogues;
mod causes;
mod cells;
mod checks;
mod choice;
mod content;
mod delimited;
mod durations;
mod error;
mod files;
mod gis;
mod guess;
mod hand_over;
mod hub_eau;
mod inventory;
mod join;
mod layout;
mod limits;
mod made_up_id;
mod options;
mod order;
mod peak_years;
mod raw_table;
mod reading;
mod records;
mod remarks;
mod season;
mod sheet;
mod side_files;
mod source;
mod spellings;
mod tables;
mod text;
mod uk;
mod usgs;
mod workbook;
mod zipped;

pub use cells::coordinate::{Axis, parse_degrees};
pub use cells::snake_case;
pub use error::Error;
pub use files::{inspect, inspect_bytes, read, read_bytes, read_text};
pub use gis::{Gis, NoGis};
pub use hand_over::{PsfFiles, PsfStation, write_psf, write_watstore};
pub use inventory::Inputs;
pub use layout::role::Role;
pub use layout::stock::is_stock_layer;
pub use layout::{Layouts, layouts_text};
pub use made_up_id::place_of_made_up_id;
pub use options::{AreaUnit, DateOrder, Decimal, Options, RepeatedYears};
pub use reading::{Outcome, ReadColumn, Reading};
pub use season::Season;
pub use sheet::{Shape, Sheet};
pub use side_files::{FETCHED_DAYS, UNFINISHED_FETCH};
pub use skewmap_hydro::{Attribute, KM2_PER_MI2, LonLat, Origin, Station};
