//! Regional skew studies: the methods by name, their errors, and the choice between them.
//!
//! A [`Recipe`] fits one method to a [`Network`] of gauges. [`Comparison::run`] validates every
//! candidate and adopts one. This crate is a part of `skewmap` and changes with it: programs should
//! depend on `skewmap`.

mod adoption;
mod advice;
mod candidates;
mod comparison;
mod correlation;
mod covariance;
mod model;
mod network;
mod recipe;
mod redundancy;
mod regions;
mod regression;
mod simulation;
mod tuning;
mod validation;

pub use advice::bulletin_advice;
pub use comparison::{Candidate, Comparison, Options};
pub use correlation::{Correlation, CorrelationFit};
pub use model::{Details, Field, Model};
pub use network::{Bias, Gauge, Network, Term, Weighting};
pub use recipe::{Covariates, Method, Recipe, Smooth};
pub use redundancy::redundant;
pub use regions::{Anova, PairTest, RegionStatistics, Regions, quantile};
pub use regression::{Coefficient, Equation};
pub use simulation::simulate_peaks;
pub use validation::{RegionErrors, mean_square_error};

/// The most stations for the methods that keep a covariance between every two.
pub const MAX_STATIONS: usize = skewmap_surface::Kriging::LIMIT;

/// Why a method could not be fitted.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Error {
    #[error(transparent)]
    Surface(#[from] skewmap_surface::Error),
    #[error("in region {0:?}, {1}; merge it with a neighbour, or drop --by-region")]
    InRegion(String, Box<Error>),
}

fn check_size(method: &'static str, found: usize, needed: usize) -> Result<(), Error> {
    use skewmap_surface::Error::{TooFewStations, TooManyStations};
    match found {
        _ if found < needed => Err(TooFewStations { method, needed, found }.into()),
        _ if found > MAX_STATIONS => {
            Err(TooManyStations { method, limit: MAX_STATIONS, found }.into())
        }
        _ => Ok(()),
    }
}

/// NaN if there are no values.
fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// The sample variance; NaN for fewer than two values.
fn variance(values: &[f64]) -> f64 {
    let centre = mean(values.iter().copied());
    values.iter().map(|value| (value - centre).powi(2)).sum::<f64>()
        / values.len().saturating_sub(1) as f64
}

/// The two-sided p-value of Student's t; None without freedom.
fn t_test(t: f64, freedom: f64) -> Option<f64> {
    use statrs::distribution::{ContinuousCDF, StudentsT};
    StudentsT::new(0.0, 1.0, freedom)
        .ok()
        .filter(|_| !t.is_nan())
        .map(|student| 2.0 * student.sf(t.abs().min(1e100)))
}
