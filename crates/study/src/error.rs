//! Why a method could not be fitted.

use crate::CandidateKind;

/// The most stations for the methods that allow for correlated errors.
pub const MAX_STATIONS: usize = 50_000;

/// Why a method could not be fitted. The caller knows the remedy.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Error {
    #[error(transparent)]
    Surface(#[from] skewmap_surface::Error),
    #[error("in region {0:?}, {1}")]
    InRegion(String, Box<Error>),
    #[error("{name} cannot be adopted")]
    CannotAdopt { name: String, why: Unadoptable, choices: Vec<CandidateKind> },
    #[error("{0} cannot be fitted to these stations")]
    NotFitted(String),
    #[error("{origin}: {text:?} in column {column:?} is not a number, as the covariate needs")]
    NotANumber { origin: String, text: String, column: String },
}

/// Why a name cannot be adopted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unadoptable {
    /// Its candidate leaves the bias in.
    Biased,
    /// It is the reference map's.
    Reference,
    /// These data have no such candidate.
    Unknown,
}

pub(crate) fn check_size(method: &'static str, found: usize, needed: usize) -> Result<(), Error> {
    use skewmap_surface::Error::{TooFewStations, TooManyStations};
    match found {
        _ if found < needed => Err(TooFewStations { method, needed, found }.into()),
        _ if found > MAX_STATIONS => {
            Err(TooManyStations { method, limit: MAX_STATIONS, found }.into())
        }
        _ => Ok(()),
    }
}
