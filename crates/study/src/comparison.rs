//! Every candidate validated and ranked.

use rayon::prelude::*;
use serde::Serialize;

use crate::validation::{Losses, Trials};
use crate::{Candidate, Error, FitDetails, ModelSpec, Network, adoption, candidates, check_size};

/// What a study is told beside its network.
pub struct Options<'a> {
    /// For the random partitions.
    pub seed: u64,
    /// False for other values, to which Bayesian regression's prior does not apply.
    pub is_skew: bool,
    /// Whether kriging, too, is tried with the covariates.
    pub trend_covariates: bool,
    /// An existing map's value at each station; NaN where it has none.
    pub reference: Option<&'a [f64]>,
    /// Called with the number of candidates each time one is done.
    pub progress: &'a (dyn Fn(usize) + Sync),
}

impl Options<'_> {
    /// For a study of skews, with no reference map.
    pub fn new(seed: u64) -> Self {
        Self { seed, is_skew: true, trend_covariates: false, reference: None, progress: &|_| () }
    }
}

/// The error that a study ranks by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Criterion {
    /// Against the true skew, where the sampling covariance is known.
    MseCorrected,
    /// Of each station predicted from the others.
    Mpress,
}

/// The result of a study.
#[derive(Debug, Clone)]
pub struct Comparison {
    /// The best first.
    pub candidates: Vec<Candidate>,
    /// The place of the adopted one, which always has a spec.
    pub adopted: usize,
    /// The error that they are ranked by.
    pub criterion: Criterion,
    /// Why that one is adopted.
    pub reason: String,
    /// The candidates that could not be fitted.
    pub skipped: Vec<(&'static str, Error)>,
}

impl Comparison {
    /// Needs from 5 to [`crate::MAX_STATIONS`] stations.
    pub fn run(network: &Network, options: &Options) -> Result<Self, Error> {
        check_size("a study", network.count(), 5)?;
        let trials = Trials::new(network, options.seed);
        let (everyone, regions): (Vec<usize>, _) =
            ((0..network.count()).collect(), network.by_region());
        let candidate = |name, spec, parts: Vec<FitDetails>, losses: Losses| Candidate {
            name,
            spec,
            drawable: parts
                .iter()
                .flat_map(|part| &part.columns)
                .all(|&column| network.terms[column].drawable),
            parts,
            errors: losses.over(&everyone),
            by_region: regions.iter().map(|members| losses.over(members)).collect(),
            difference: f64::NAN,
            standard_error: f64::NAN,
            losses,
        };
        let list = candidates::list(network, options.is_skew, options.trend_covariates);
        let validate = |(name, spec): &(&'static str, ModelSpec)| {
            let validated = spec.fit(network, &[]).and_then(|model| {
                let losses = trials.run(spec, &model.surface.fitted())?;
                Ok(candidate(name, Some(spec.clone()), model.parts, losses))
            });
            (options.progress)(list.len());
            validated.map_err(|error| (*name, error))
        };
        let (mut candidates, mut skipped) = (Vec::new(), Vec::new());
        for validated in list.par_iter().with_max_len(1).map(validate).collect::<Vec<_>>() {
            match validated {
                Ok(candidate) => candidates.push(candidate),
                Err(failure) => skipped.push(failure),
            }
        }
        candidates.extend(
            options
                .reference
                .map(|map| candidate("reference", None, Vec::new(), trials.run_fixed(map))),
        );

        let corrected = network.correlation_model().is_some();
        let (adopted, reason) = adoption::rank_and_adopt(&mut candidates, corrected);
        Ok(Self {
            candidates,
            adopted,
            criterion: if corrected { Criterion::MseCorrected } else { Criterion::Mpress },
            reason,
            skipped,
        })
    }
}
