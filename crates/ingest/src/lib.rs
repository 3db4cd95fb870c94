//! Station tables and peak files into checked records.
//!
//! [`read`] tells each file's kind from its content and joins the files by station id. A value
//! that is missing leaves a gap for the caller to report; one that cannot be understood stops the
//! reading. This crate is a part of `skewmap` and changes with it: programs should depend on
//! `skewmap`.

mod cells;
mod checks;
mod content;
mod delimited;
mod error;
mod files;
mod gis;
mod hand_over;
mod inventory;
mod join;
mod options;
mod order;
mod peak_years;
mod reading;
mod remarks;
mod sheet;
mod side_files;
mod table;
mod text;
mod uk;
mod usgs;
mod workbook;

pub use cells::coordinate::{Axis, parse_degrees};
pub use error::Error;
pub use files::{MAX_FILE_BYTES, inspect, read, read_bytes, read_text};
pub use gis::{Gis, NoGis};
pub use hand_over::{PsfFiles, PsfStation, write_psf, write_watstore};
pub use inventory::{Inputs, MAX_STATIONS};
pub use options::{AreaUnit, DateOrder, Decimal, Options, RepeatedYears};
pub use reading::{Outcome, Reading};
pub use sheet::{Shape, Sheet};
pub use side_files::UNFINISHED_FETCH;
pub use skewmap_hydro::{Attribute, KM2_PER_MI2, LonLat, Origin, Station};
pub use table::roles::{Role, snake_case};
