//! What each row and column of a table is. A layout is a plain value: it is guessed, or is a stock
//! one for an agency's format, or is the user's own.

pub(crate) mod binding;
mod file;
pub(crate) mod pattern;
pub(crate) mod role;
pub(crate) mod stock;
mod written;

use std::collections::BTreeMap;

use serde::Deserialize;
use skewmap_hydro::FlowUnit;

pub use file::Layouts;
pub use written::layouts_text;

use crate::{DateOrder, Decimal, Role};

/// The fields are the keys of a `[[table]]` in a layout file. `keys.txt` explains them to users.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Layout {
    /// The format's name, as `inspect` shows it.
    pub(crate) name: Option<String>,
    pub(crate) files: Vec<String>,
    pub(crate) sheet: Option<String>,
    /// Texts that the top of the table must hold.
    pub(crate) marks: Vec<String>,
    pub(crate) read: bool,
    #[serde(deserialize_with = "file::delimiter")]
    pub(crate) delimiter: Option<char>,
    pub(crate) start_after: Option<String>,
    pub(crate) end_before: Option<String>,
    pub(crate) header_rows: usize,
    pub(crate) skip_rows: Vec<String>,
    pub(crate) missing: Vec<String>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) water_year_start: Option<u32>,
    pub(crate) two_digit_years_from: Option<i32>,
    pub(crate) id_in_file_name: Option<String>,
    /// For each role, the pattern of the lines that give its value.
    pub(crate) facts: BTreeMap<Role, String>,
    /// For each role, the first cell of the row that gives its value for each station's column.
    pub(crate) station_rows: BTreeMap<Role, String>,
    pub(crate) columns: Vec<Column>,
    /// The role of any column that is not listed.
    pub(crate) other_columns: Role,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            name: None,
            files: Vec::new(),
            sheet: None,
            marks: Vec::new(),
            read: true,
            delimiter: None,
            start_after: None,
            end_before: None,
            header_rows: 1,
            skip_rows: Vec::new(),
            missing: Vec::new(),
            decimal: None,
            date_order: None,
            water_year_start: None,
            two_digit_years_from: None,
            id_in_file_name: None,
            facts: BTreeMap::new(),
            station_rows: BTreeMap::new(),
            columns: Vec::new(),
            other_columns: Role::Undecided,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Column {
    pub(crate) header: String,
    pub(crate) role: Role,
    /// Whether the table may lack it.
    pub(crate) optional: bool,
    /// Tables side by side are numbered from 1. A column of block 0 serves them all.
    pub(crate) block: usize,
    pub(crate) fill_down: bool,
    /// Only the rows that hold one of these are read.
    pub(crate) keep: Option<Vec<String>>,
    /// As `keep`, and a later one serves only in the years that the earlier lack.
    pub(crate) prefer: Vec<String>,
    #[serde(deserialize_with = "file::unit")]
    pub(crate) unit: Option<FlowUnit>,
    pub(crate) logarithm: Option<Logarithm>,
    /// Whether its flows serve only in the years that the station's other columns lack.
    pub(crate) spare: bool,
    /// What holds for all its flows, where the header says it and no cell does.
    pub(crate) station: Option<String>,
    pub(crate) year: Option<i32>,
    pub(crate) month: Option<u32>,
    pub(crate) day: Option<u32>,
    /// Whether degrees, minutes and seconds are run together.
    pub(crate) packed: bool,
    pub(crate) west_or_south: bool,
    /// Why the guess gave it this role.
    #[serde(skip)]
    pub(crate) why: String,
}

impl Default for Column {
    fn default() -> Self {
        Self {
            header: String::new(),
            role: Role::Undecided,
            optional: false,
            block: 0,
            fill_down: false,
            keep: None,
            prefer: Vec::new(),
            unit: None,
            logarithm: None,
            spare: false,
            station: None,
            year: None,
            month: None,
            day: None,
            packed: false,
            west_or_south: false,
            why: String::new(),
        }
    }
}

/// The kind of logarithm that a column holds in place of flows.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Logarithm {
    Log10,
    Ln,
}
