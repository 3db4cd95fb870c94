//! All that the inputs say about one station.

use std::fmt;
use std::sync::Arc;

use skewmap_hydro::{Peak, Specification};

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
    pub(crate) source: Arc<str>,
    pub(crate) number: usize,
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

/// One station, joined from every file that names it.
#[derive(Debug, Clone, Default)]
pub struct Station {
    /// Always text.
    pub id: String,
    /// Where it was first seen.
    pub origin: Origin,
    /// Its name.
    pub name: Option<String>,
    /// Its region.
    pub region: Option<String>,
    /// The gauge's place.
    pub gauge: Option<LonLat>,
    /// The gauge's place in a coordinate system that the user must name.
    pub xy: Option<(f64, f64)>,
    /// The centroid of its basin.
    pub centroid: Option<LonLat>,
    /// The number that the layer reader gave its basin's polygon.
    pub basin: Option<usize>,
    /// Drainage area.
    pub area_km2: Option<f64>,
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
    /// The content of the value column.
    pub value: Option<f64>,
    /// The content of the weight column.
    pub weight: Option<f64>,
    /// Why a table marks it as not used.
    pub unused: Option<String>,
    /// Other columns, by their number in [`crate::Inputs::attribute_names`].
    pub attributes: Vec<(usize, Attribute)>,
    /// At most one a year, in order.
    pub peaks: Vec<Peak>,
    /// Whether it was first seen in a table of peaks, where its id may stand on many rows.
    pub among_peaks: bool,
    /// The years that had further, smaller peaks.
    pub repeated_years: Vec<i32>,
    /// What a PeakFQ specification or an I card says.
    pub specification: Option<Box<Specification>>,
}

impl Station {
    pub(crate) fn new(id: &str, origin: Origin) -> Self {
        Self { id: id.to_owned(), origin, ..Self::default() }
    }

    /// The value of one of the other columns.
    pub fn attribute(&self, number: usize) -> Option<&Attribute> {
        self.attributes.iter().find(|(column, _)| *column == number).map(|(_, value)| value)
    }

    /// Fills this record's gaps from another, and names the first field on which they disagree.
    pub(crate) fn absorb(&mut self, other: Self) -> Option<&'static str> {
        fn fill<T>(own: &mut Option<T>, other: Option<T>, same: impl Fn(&T, &T) -> bool) -> bool {
            let differs = own.as_ref().zip(other.as_ref()).is_some_and(|(a, b)| !same(a, b));
            *own = own.take().or(other);
            differs
        }
        // Agencies' lists round a gauge's place differently, and to other datums.
        let near = |a: &LonLat, b: &LonLat| (a.lon - b.lon).abs().max((a.lat - b.lat).abs()) < 0.02;
        let fields = [
            ("name", fill(&mut self.name, other.name, |_, _| true)),
            (
                "region",
                fill(&mut self.region, other.region, |a, b| a.to_lowercase() == b.to_lowercase()),
            ),
            (
                "place",
                fill(&mut self.gauge, other.gauge, near)
                    | fill(&mut self.xy, other.xy, PartialEq::eq),
            ),
            (
                "basin",
                fill(&mut self.centroid, other.centroid, near)
                    | fill(&mut self.basin, other.basin, |_, _| true),
            ),
            ("area", fill(&mut self.area_km2, other.area_km2, |a, b| (a / b - 1.0).abs() < 0.1)),
            ("skew", fill(&mut self.skew, other.skew, f64::eq)),
            ("unbiased skew", fill(&mut self.unbiased_skew, other.unbiased_skew, f64::eq)),
            ("skew's MSE", fill(&mut self.skew_mse, other.skew_mse, f64::eq)),
            ("record length", fill(&mut self.years, other.years, f64::eq)),
            ("effective years", fill(&mut self.effective_years, other.effective_years, f64::eq)),
            ("first year", fill(&mut self.first_year, other.first_year, i32::eq)),
            ("last year", fill(&mut self.last_year, other.last_year, i32::eq)),
            ("value", fill(&mut self.value, other.value, f64::eq)),
            ("weight", fill(&mut self.weight, other.weight, f64::eq)),
            ("use", fill(&mut self.unused, other.unused, |_, _| true)),
            ("specification", fill(&mut self.specification, other.specification, PartialEq::eq)),
        ];
        for (column, value) in other.attributes {
            if self.attribute(column).is_none() {
                self.attributes.push((column, value));
            }
        }
        self.peaks.extend(other.peaks);
        fields.into_iter().find_map(|(field, differs)| differs.then_some(field))
    }
}
