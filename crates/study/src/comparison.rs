//! Every candidate validated and ranked.

use rayon::prelude::*;

use crate::validation::{Losses, Trials};
use crate::{Details, Error, Network, Recipe, RegionErrors, adoption, candidates, check_size};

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

/// One method's results.
#[derive(Debug, Clone)]
pub struct Candidate {
    /// Unique in the study.
    pub name: &'static str,
    /// None for the reference map.
    pub recipe: Option<Recipe>,
    /// The parameters of its fit to all stations.
    pub parts: Vec<Details>,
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
        self.recipe.as_ref().map_or("reference", |recipe| recipe.method.name())
    }

    /// Each station predicted from the others, with parameters tuned without it.
    pub fn predictions(&self) -> &[f64] {
        &self.losses.predictions
    }
}

/// The outcome of a study.
#[derive(Debug, Clone)]
pub struct Comparison {
    /// The best first.
    pub candidates: Vec<Candidate>,
    /// The place of the adopted one, which always has a recipe.
    pub adopted: usize,
    /// The error that they are ranked by: `mse_corrected` or `mpress`.
    pub criterion: &'static str,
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
        let candidate = |name, recipe, parts: Vec<Details>, losses: Losses| Candidate {
            name,
            recipe,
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
        let validate = |(name, recipe): &(&'static str, Recipe)| {
            let validated = recipe.fit(network, &[]).and_then(|model| {
                let losses = trials.run(recipe, &model.surface.fitted())?;
                Ok(candidate(name, Some(recipe.clone()), model.parts, losses))
            });
            (options.progress)(list.len());
            validated.map_err(|error| (*name, error))
        };
        let (mut candidates, mut skipped) = (Vec::new(), Vec::new());
        for outcome in list.par_iter().with_max_len(1).map(validate).collect::<Vec<_>>() {
            outcome.map_or_else(
                |failure| skipped.push(failure),
                |candidate| candidates.push(candidate),
            );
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
            criterion: if corrected { "mse_corrected" } else { "mpress" },
            reason,
            skipped,
        })
    }
}
