//! Every candidate validated and ranked.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use skewmap_surface::Progress;

use crate::adoption::{Adoption, Contest};
use crate::validation::{Losses, PairedTest, Trials};
use crate::{
    Candidate, CandidateKind, Error, FitDetails, ModelSpec, Network, Unadoptable, Verdict,
    candidates, check_size,
};

/// What a study is told beside its network.
pub struct Options<'a> {
    /// For the random partitions.
    pub seed: u64,
    /// Which candidate is mapped.
    pub adoption: Adoption,
    /// Whether kriging, too, is tried with the covariates.
    pub trend_covariates: bool,
    /// An existing map's value at each station; NaN where it has none.
    pub reference: Option<&'a [f64]>,
    /// Told how many of the fits are done.
    pub progress: Progress<'a>,
}

impl Options<'_> {
    /// With no reference map.
    pub fn new(seed: u64) -> Self {
        Self {
            seed,
            adoption: Adoption::Model,
            trend_covariates: false,
            reference: None,
            progress: &|_, _| (),
        }
    }
}

/// The error that a study ranks by.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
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
    pub verdict: Verdict,
    /// The candidates that could not be fitted.
    pub skipped: Vec<(CandidateKind, Error)>,
}

impl Comparison {
    /// Needs from 5 to [`crate::MAX_STATIONS`] stations.
    pub fn run(network: &Network, options: &Options) -> Result<Self, Error> {
        check_size("a study", network.count(), 5)?;
        let network = &*network.for_trials();
        let list = candidates::list(network, options.trend_covariates);
        check_name(&options.adoption, &list)?;
        let trials = Trials::new(network, options.seed);
        let done = AtomicUsize::new(0);
        let fits = list.len() * (trials.ticks() + 1);
        let tick = || (options.progress)(done.fetch_add(1, Ordering::Relaxed) + 1, fits);
        let everyone: Vec<usize> = (0..network.count()).collect();
        let regions = network.by_region();
        let candidate = |kind, spec, parts: Vec<FitDetails>, fitted, losses: Losses| Candidate {
            kind,
            spec,
            drawable: parts
                .iter()
                .flat_map(|part| &part.columns)
                .all(|&column| network.terms[column].drawable),
            parts,
            fitted,
            errors: losses.over(&everyone),
            by_region: regions.iter().map(|members| losses.over(members)).collect(),
            difference: f64::NAN,
            standard_error: f64::NAN,
            losses,
        };
        let validate = |&(kind, ref spec): &(CandidateKind, ModelSpec)| {
            let validated = spec.fit(network, &[]).and_then(|model| {
                let fitted = model.surface.fitted();
                let losses = trials.run(spec, &fitted, &tick)?;
                Ok(candidate(kind, Some(spec.clone()), model.parts, fitted, losses))
            });
            tick();
            validated.map_err(|error| (kind, error))
        };
        let mut candidates = Vec::new();
        let mut skipped = Vec::new();
        for validated in list.par_iter().with_max_len(1).map(validate).collect::<Vec<_>>() {
            match validated {
                Ok(candidate) => candidates.push(candidate),
                Err(failure) => skipped.push(failure),
            }
        }
        candidates.extend(options.reference.map(|map| {
            candidate(
                CandidateKind::Reference,
                None,
                Vec::new(),
                map.to_vec(),
                trials.run_fixed(map),
            )
        }));

        let corrected = network.correlation_model().is_some();
        let contest = Contest {
            candidates: &candidates,
            test: &PairedTest::new(&network.samples),
            corrected,
        };
        let (chosen, verdict) = contest.adopt(&options.adoption)?;
        let adopted = candidates[chosen].kind;
        let differences = contest.differences();
        for (candidate, difference) in candidates.iter_mut().zip(differences) {
            (candidate.difference, candidate.standard_error) = difference;
        }
        let key = |candidate: &Candidate| {
            if candidate.difference.is_nan() { f64::INFINITY } else { candidate.difference }
        };
        candidates.sort_by(|a, b| key(a).total_cmp(&key(b)));
        let adopted =
            candidates.iter().position(|candidate| candidate.kind == adopted).unwrap_or(0);
        Ok(Self {
            candidates,
            adopted,
            criterion: if corrected { Criterion::MseCorrected } else { Criterion::Mpress },
            verdict,
            skipped,
        })
    }
}

/// Refuses a name that cannot be adopted, before the work is done.
fn check_name(adoption: &Adoption, list: &[(CandidateKind, ModelSpec)]) -> Result<(), Error> {
    let Adoption::Named(name) = adoption else { return Ok(()) };
    let why = match list.iter().find(|(kind, _)| kind.name() == *name) {
        Some((_, spec)) if !spec.station_skews => return Ok(()),
        Some(_) => Unadoptable::Biased,
        None if *name == CandidateKind::Reference.name() => Unadoptable::Reference,
        None => Unadoptable::Unknown,
    };
    let choices = list.iter().filter(|(_, spec)| !spec.station_skews).map(|(kind, _)| *kind);
    Err(Error::CannotAdopt { name: name.clone(), why, choices: choices.collect() })
}
