//! Why a method could not be fitted.

/// The most stations for the methods that allow for correlated errors.
pub const MAX_STATIONS: usize = 50_000;

/// Why a method could not be fitted.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Error {
    #[error(transparent)]
    Surface(#[from] skewmap_surface::Error),
    #[error("in region {0:?}, {1}; merge it with a neighbour, or drop --by-region")]
    InRegion(String, Box<Error>),
    #[error("--adopt {name}: {problem}; give model, lowest, or one of {choices}")]
    CannotAdopt { name: String, problem: &'static str, choices: String },
    #[error("--adopt {0}: that candidate cannot be fitted to these stations; give another")]
    NotFitted(String),
    #[error(
        "{origin}: {text:?} in column {column:?} is not a number, as the covariate needs; correct it, or leave the cell empty"
    )]
    NotANumber { origin: String, text: String, column: String },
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
