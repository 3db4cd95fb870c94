//! One of the methods that a study compares, with its errors.

use crate::validation::Losses;
use crate::{CandidateKind, FitDetails, ModelSpec, Properties, RegionErrors};

/// One method's results.
#[derive(Debug, Clone)]
pub struct Candidate {
    /// Unique in the study.
    pub kind: CandidateKind,
    /// None for the reference map.
    pub spec: Option<ModelSpec>,
    /// The parameters of its fit to all stations.
    pub parts: Vec<FitDetails>,
    /// That fit's estimate at each station.
    pub fitted: Vec<f64>,
    /// Whether its covariates are known between the stations.
    pub drawable: bool,
    /// Over all stations.
    pub errors: RegionErrors,
    /// Over each of the network's regions.
    pub by_region: Vec<RegionErrors>,
    /// Its error less that of the best that can be drawn, over the stations that both predict.
    pub difference: f64,
    /// The standard error of that difference.
    pub standard_error: f64,
    pub(crate) losses: Losses,
}

impl Candidate {
    /// Its method's name on the command line, or `reference`.
    pub fn method(&self) -> &'static str {
        self.spec.as_ref().map_or("reference", |spec| Properties::of(spec.method).name)
    }

    /// Each station predicted from the others, with parameters tuned without it.
    pub fn predictions(&self) -> &[f64] {
        &self.losses.predictions
    }
}
