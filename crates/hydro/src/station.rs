//! All that the inputs say about one station.

use std::fmt;
use std::sync::{Arc, LazyLock};

use compact_str::CompactString;

use crate::{BasinFlag, Extension, FlowUnit, Peak, Sparse, Specification};

/// The international foot.
pub const METRES_PER_FOOT: f64 = 0.3048;
/// Square kilometres in a square mile.
pub const KM2_PER_MI2: f64 = 2.589_988_110_336;

/// Degrees east and north.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LonLat {
    /// From -180 to 180.
    pub lon: f64,
    /// From -90 to 90.
    pub lat: f64,
}

/// A place in an input, for messages.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Origin {
    /// The file, and what it is counted in, such as `a.csv, line`.
    pub source: Arc<String>,
    /// The line, row or feature.
    pub number: usize,
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {}", self.source, self.number)
    }
}

/// The value of a column that has no role of its own.
#[derive(Debug, Clone, PartialEq)]
pub enum Attribute {
    /// A finite number.
    Number(f64),
    /// Anything else, and digits whose leading zero marks them as a code.
    Text(String),
}

/// Why a value of an input did not become a peak.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Unread {
    #[error("repeated, the largest kept")]
    Repeated,
    #[error("no date, on lines")]
    Undated,
    #[error("part year")]
    PartYear,
    #[error("rejected by the archive")]
    Rejected,
    #[error("marked as not used")]
    Marked,
}

/// The peaks of one kind of flood, such as snowmelt.
#[derive(Debug, Clone, PartialEq)]
pub struct Cause {
    /// As the inputs or the season name it; empty for the peaks whose cause is not known.
    pub name: String,
    /// At most one a year, in order.
    pub peaks: Vec<Peak>,
}

/// One station, joined from every file that names it.
///
/// Its [`StationDetails`] take no memory until one is written, which lets a
/// million plain points fit in a small machine.
#[derive(Debug, Clone, Default)]
pub struct Station {
    /// Always text.
    pub id: CompactString,
    /// Where it was first seen.
    pub origin: Origin,
    /// The gauge's place.
    pub gauge: Option<LonLat>,
    /// The gauge's place in a coordinate system that the user must name.
    pub xy: Option<(f64, f64)>,
    /// The content of the value column.
    pub value: Option<f64>,
    /// The content of the weight column.
    pub weight: Option<f64>,
    /// All the rest.
    pub details: Sparse<StationDetails>,
}

/// What is known of a station beyond a place and a value.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct StationDetails {
    /// Its name.
    pub name: Option<String>,
    /// Its region.
    pub region: Option<String>,
    /// Its place on a national grid, until the reader has turned that into degrees.
    pub grid_reference: Option<Box<str>>,
    /// The centroid of its basin.
    pub centroid: Option<LonLat>,
    /// The number that the layer reader gave its basin's polygon.
    pub basin: Option<usize>,
    /// Why a basin that was found for it is not used.
    pub basin_flags: Vec<BasinFlag>,
    /// Drainage area.
    pub area_km2: Option<f64>,
    /// Whether skewmap measured that area on its basin, so that a listed one goes before it.
    pub is_area_measured: bool,
    /// The sample skew.
    pub skew: Option<f64>,
    /// The skew with its bias already removed.
    pub unbiased_skew: Option<f64>,
    /// The mean square error of the sample skew.
    pub skew_mse: Option<f64>,
    /// Record length.
    pub years: Option<f64>,
    /// The record length that the skew is worth.
    pub effective_years: Option<f64>,
    /// The first year of the record.
    pub first_year: Option<i32>,
    /// The last year of the record.
    pub last_year: Option<i32>,
    /// Why a table marks it as not used.
    pub unused: Option<String>,
    /// Other columns, by their number among the inputs' other columns.
    pub attributes: Vec<(usize, Attribute)>,
    /// At most one a year, in order.
    pub peaks: Vec<Peak>,
    /// Peaks' years, each with the year since which an input says that it is the highest.
    pub highest_since: Vec<(i32, i32)>,
    /// Its floods by cause, if that is asked for. `peaks` are then the largest of any.
    pub causes: Vec<Cause>,
    /// The id of the gauge that its record is extended from, and what that adds to `peaks`.
    pub extension: Option<Box<(String, Extension)>>,
    /// The unit of its peaks, if an input states it.
    pub flow_unit: Option<FlowUnit>,
    /// Whether only a side table names it, with no place, value or peak.
    pub is_aside: bool,
    /// Whether it was first seen in a table of peaks, where its id may stand on many rows.
    pub among_peaks: bool,
    /// What the inputs hold beside `peaks`: why it is not among them, and its year or else its line.
    pub unread: Vec<(Unread, i32)>,
    /// What a PeakFQ specification, an I card or an option says.
    pub specification: Option<Box<Specification>>,
}

impl Station {
    /// A station of which nothing more is known yet.
    pub fn new(id: &str, origin: Origin) -> Self {
        let details = Sparse::default();
        Self { id: id.into(), origin, gauge: None, xy: None, value: None, weight: None, details }
    }

    /// What is known beyond its place and value; blank for a plain point.
    #[inline]
    pub fn details(&self) -> &StationDetails {
        static BLANK: LazyLock<StationDetails> = LazyLock::new(StationDetails::default);
        self.details.get().unwrap_or_else(|| &BLANK)
    }

    /// The same, to be changed. This takes its memory.
    pub fn details_mut(&mut self) -> &mut StationDetails {
        self.details.filled()
    }

    /// The value of one of the other columns.
    pub fn attribute(&self, number: usize) -> Option<&Attribute> {
        self.details()
            .attributes
            .iter()
            .find(|(column, _)| *column == number)
            .map(|(_, value)| value)
    }
}
