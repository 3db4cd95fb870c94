//! Why a station is left out.

use std::fmt;

use skewmap_hydro::Omission;

/// Shown as a heading that stations share, with any particulars after it in brackets.
#[derive(Debug, Clone, PartialEq)]
#[allow(missing_docs, reason = "the headings describe the variants")]
pub enum Exclusion {
    ByName,
    /// An input marks it as not used, for this reason.
    Marked(String),
    SmallBasin {
        area_km2: f64,
    },
    LargeBasin {
        area_km2: f64,
    },
    NoSkew,
    NoValue,
    NoWeight,
    NoRecord,
    NoRecordLength,
    ShortRecord {
        least: u32,
        years: Option<f64>,
    },
    ShortEffectiveRecord {
        least: f64,
        years: f64,
    },
    NoUsablePeaks {
        count: usize,
        last: Omission,
    },
    Unfitted(skewmap_hydro::Error),
    NoCoordinates,
    BeyondGridSystem,
    InNoRegion,
    NoCovariate(String),
    Redundant {
        twin: String,
    },
}

impl Exclusion {
    /// The reason without its particulars.
    pub fn heading(&self) -> String {
        match self {
            Self::ByName => "excluded by name".into(),
            // The cell of a table that skewmap wrote has particulars of its own.
            Self::Marked(cell) => {
                cell.split_once(" (").map_or(cell.as_str(), |(start, _)| start).into()
            }
            Self::SmallBasin { .. } => "basin smaller than --min-area".into(),
            Self::LargeBasin { .. } => "basin larger than --max-area".into(),
            Self::NoSkew => "no skew and no peaks".into(),
            Self::NoValue => "no value".into(),
            Self::NoWeight => "no weight".into(),
            Self::NoRecord => "no record".into(),
            Self::NoRecordLength => "no record length".into(),
            Self::ShortRecord { least, .. } => format!("fewer than {least} years"),
            Self::ShortEffectiveRecord { least, .. } => {
                format!("fewer than {least} effective years")
            }
            Self::NoUsablePeaks { .. } => "no usable peaks".into(),
            Self::Unfitted(error) => format!("cannot be fitted: {error}"),
            Self::NoCoordinates => "no coordinates".into(),
            Self::BeyondGridSystem => "beyond the reach of the grid's coordinate system".into(),
            Self::InNoRegion => "in no region".into(),
            Self::NoCovariate(term) => format!("no value of {term}"),
            Self::Redundant { .. } => "redundant".into(),
        }
    }
}

impl fmt::Display for Exclusion {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let heading = self.heading();
        match self {
            Self::Marked(cell) => write!(f, "{cell}"),
            Self::SmallBasin { area_km2 } | Self::LargeBasin { area_km2 } => {
                write!(f, "{heading} ({area_km2:.1} km2)")
            }
            Self::ShortRecord { years: Some(years), .. } => write!(f, "{heading} ({years})"),
            Self::ShortEffectiveRecord { years, .. } => {
                write!(f, "{heading} ({:.1})", (years * 10.0).floor() / 10.0)
            }
            Self::NoUsablePeaks { count, last } => {
                write!(f, "{heading} ({count} left out, the last as {last})")
            }
            Self::Redundant { twin } => write!(f, "{heading} (nested with {twin})"),
            _ => write!(f, "{heading}"),
        }
    }
}
