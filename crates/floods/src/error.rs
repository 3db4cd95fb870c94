//! What can be wrong with a record or an analysis.

use std::ops::RangeInclusive;

/// Why a record has no floods. Peaks are counted from zero.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Error {
    #[error("there are {peaks} peaks but {found} {what}; give one for each peak")]
    Lengths { peaks: usize, what: &'static str, found: usize },
    #[error("peak {peak} is {value}, and must be from 0 to 1e30, or NaN for a year without one")]
    Flow { peak: usize, value: f64 },
    #[error("the year of peak {peak} is {year}, and must be from -9999 to 9999")]
    Year { peak: usize, year: i32 },
    #[error("{year} has more than one peak; give the largest of each water year")]
    RepeatedYear { year: i32 },
    #[error("peak {peak} has the code {code:?}, which is none of USGS's; correct or remove it")]
    Code { peak: usize, code: String },
    #[error("peak {peak} is historic, and says nothing without its year; give the years")]
    HistoricWithoutYears { peak: usize },
    #[error("the {what} is {value}, and must be from {least} to {most}")]
    Parameter { what: &'static str, value: f64, least: f64, most: f64 },
    #[error(
        "the record has {found} usable years, and {needed} are needed; give more, or lower min_years"
    )]
    ShortRecord { needed: usize, found: usize },
    #[error("the record cannot be fitted: {reason}")]
    Unfitted { reason: String },
}

impl Error {
    pub(crate) fn of_fit(error: skewmap_hydro::Error) -> Self {
        Self::Unfitted { reason: error.to_string() }
    }
}

pub(crate) fn check(
    what: &'static str,
    value: f64,
    limits: RangeInclusive<f64>,
) -> Result<(), Error> {
    if limits.contains(&value) {
        return Ok(());
    }
    Err(Error::Parameter { what, value, least: *limits.start(), most: *limits.end() })
}
