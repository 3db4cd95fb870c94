//! What the user says about the inputs, where the files themselves do not.

use serde::Deserialize;

use crate::{KM2_PER_MI2, Layouts, Role, Season};

/// How to read the inputs. The default guesses what can be guessed safely.
#[derive(Debug, Clone, Default)]
pub struct Options {
    /// The layouts to read every table by; None to guess them.
    pub layouts: Option<Layouts>,
    /// Columns that the user has named.
    pub columns: Vec<(Role, String)>,
    /// Further columns to keep from tables of peaks, whose other columns are not the station's.
    pub attributes: Vec<String>,
    /// Whether a table of stations, too, keeps only those of its other columns.
    pub skips_other_columns: bool,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// The order of day and month.
    pub date_order: Option<DateOrder>,
    /// A label such as `windows-1251`.
    pub encoding: Option<String>,
    /// The only sheet of a workbook to read.
    pub sheet: Option<String>,
    /// The unit of a bare `area` column.
    pub area_unit: Option<AreaUnit>,
    /// The month that water years start in; October if None.
    pub water_year_start: Option<u32>,
    /// What to do where a station has several peaks in many of its years.
    pub repeated_years: RepeatedYears,
    /// In place of its peak, a year has its largest mean of so many days in a row.
    pub duration_days: Option<u32>,
    /// Floods in these months have one cause, and the rest another.
    pub season: Option<Season>,
}

/// What to do where a station has several peaks in many of its years.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum RepeatedYears {
    /// Stop, since something else is likely to be in the table.
    #[default]
    Stop,
    /// Keep the largest of each year.
    Largest,
}

/// The mark between a number's whole part and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// How to read 01/02/2024.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
pub enum DateOrder {
    /// The first of February.
    #[serde(rename = "dmy")]
    DayFirst,
    /// The second of January.
    #[serde(rename = "mdy")]
    MonthFirst,
}

/// A unit of drainage area.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum AreaUnit {
    /// Square kilometres.
    Km2,
    /// Square miles.
    Mi2,
}

impl AreaUnit {
    pub(crate) fn km2(self) -> f64 {
        match self {
            Self::Km2 => 1.0,
            Self::Mi2 => KM2_PER_MI2,
        }
    }
}
