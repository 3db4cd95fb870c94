//! Regional skew studies: which gauges count, the methods and their errors, the choice between
//! them, and the estimate at a site.
//!
//! [`Gauge::assess`] screens a station. A [`ModelSpec`] fits one method to the [`Network`] of the
//! gauges that are used, and [`Comparison::run`] validates every candidate and adopts one. This crate
//! is a part of `skewmap` and changes with it: programs should depend on `skewmap`.

mod adoption;
mod advice;
mod assumptions;
mod candidate;
mod candidates;
mod causes;
mod comparison;
mod correlation;
mod correlation_fit;
mod covariance;
mod decay;
mod error;
mod exclusion;
mod fit_details;
mod fitted_model;
mod flag;
mod gauge;
#[cfg(test)]
mod known_truth;
mod methods;
mod model_spec;
mod network;
mod outline;
mod parameters;
mod record;
mod redundancy;
mod regions;
mod regression;
mod review;
mod sampling;
mod screening;
mod simulation;
mod site;
mod stated_errors;
mod statistics;
mod term;
mod validation;
mod variogram;
mod verdict;
mod weighting;

pub use adoption::Adoption;
pub use advice::{PoorFit, Shortfall, poor_fit, shortfalls};
pub use candidate::Candidate;
pub use candidates::{CandidateKind, Variant};
pub use causes::{CauseEstimate, Mixture};
pub use comparison::{Comparison, Criterion, Options};
pub use correlation::Correlation;
pub use correlation_fit::CorrelationFit;
pub use covariance::TYPICAL_OVERLAP;
use error::check_size;
pub use error::{Error, MAX_STATIONS, Unadoptable};
pub use exclusion::Exclusion;
pub use fit_details::{Field, FitDetails};
pub use fitted_model::{ErrorBasis, FittedModel};
pub use flag::{Effect, Flag, LEAST_REACH_KM};
pub use gauge::{Analysis, Gauge};
pub use methods::{Method, Properties, RegionalError};
pub use model_spec::{Covariates, FittedSurface, ModelSpec};
pub use network::{Covariate, Network};
pub use outline::Outline;
pub use parameters::{Parameters, Smooth};
pub use record::{GaugeRecord, RecordFacts};
pub use redundancy::redundant;
pub use regions::{Anova, PairTest, RegionStatistics, RegionTests};
pub use regression::{Coefficient, Equation, PseudoAnova};
pub use screening::{Location, Purpose, ScreeningRules, require_record_lengths, weigh};
pub use simulation::simulate_peaks;
pub use site::{LEAST_MSE, RegionalFrom, SiteEstimate, SiteGap, SiteRegional, specified_skew};
pub use stated_errors::Understated;
use statistics::{mean, t_test, variance};
pub use statistics::{mean_of_known, mean_square_error};
pub use term::{CovariateMap, Term};
pub use validation::RegionErrors;
pub use variogram::{VariogramBin, Variograms, variograms};
pub use verdict::{ModelChoice, NEARLY_CONSTANT, Reason, Verdict};
pub use weighting::{Bias, Weighting};
