//! Weighs the models of the field by how well they explain the stations.
//!
//! Each [`Family`] takes its most probable parameters, and is weighed by its restricted likelihood
//! integrated over them. So no small change in the data can flip the answer.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::blocks::Blocks;
use super::families::{Family, least_of, of_all, of_given, penalty, whole_trial};
use super::field::{FieldMixture, FieldModel};
use super::prior::Prior;
use super::problem::{KrigingProblem, Progress};
use super::search::{Found, Search};
use super::single::Kriging;
use super::variogram::Variogram;
use crate::space::{mean_position, squared_chord};
use crate::{Error, Samples, mean_and_variance};

/// A less probable model changes no prediction enough to repay its cost.
const LEAST_PROBABILITY: f64 = 0.005;
/// Up to so many stations, that is the only reason to drop one.
const MOST_FOR_ALL_MODELS: usize = 1_000;
/// Each model of a large network costs a matrix in every patch, so it must rival the likeliest.
const LEAST_ODDS_IN_PATCHES: f64 = 0.15;
/// Among more stations each shape costs seconds, and one that is nearly right predicts as well
/// (Stein 1999). So fewer are tried.
const MOST_FOR_ALL_SHAPES: usize = 500;

/// More stations are many. Unless they are in patches, the families are then searched on a sketch of
/// their likelihood, and only the probable ones on the likelihood itself.
const MOST_FOR_PLAIN_SEARCH: usize = 800;
/// The deviance by which a sketch may wrong a family.
const SKETCH_ERROR: f64 = 2.0;
/// Among more stations, all the models that rival the likeliest predict alike.
const MOST_FOR_AVERAGING: usize = 50_000;

/// All the models that may explain the stations; or the one most probable, if a variogram is `given`.
pub(super) fn estimate(
    problem: &KrigingProblem,
    given: Option<Variogram>,
) -> Result<FieldMixture, Error> {
    let count = problem.samples.count();
    let blocks = Blocks::of(problem);
    let search = search_for(problem.samples, &blocks, given.unwrap_or_default());
    if let Some(trial) = whole_trial(&search) {
        return Ok(FieldMixture(vec![(1.0, search.model(trial))]));
    }
    let floor = least_odds(problem);
    let sketch = (search.has_many && !problem.is_large).then(|| Blocks::sketch(problem)).flatten();
    let search_all = |search: &Search| match given {
        Some(_) => of_given(search, LEAST_PROBABILITY),
        None => of_all(search, count <= MOST_FOR_ALL_SHAPES, floor),
    };
    let mut families = Vec::new();
    if let Some(sketch) = &sketch {
        let sketched = search_all(&Search { blocks: sketch, ..search })?;
        let margin = if given.is_some() { 0.0 } else { penalty(floor) };
        families = finished(&search, sketched, margin, problem.progress);
    }
    if families.is_empty() {
        families = search_all(&search)?;
    }
    if given.is_some() || count > MOST_FOR_AVERAGING {
        families.sort_by(|a, b| a.deviance().total_cmp(&b.deviance()));
        families.truncate(1);
    }
    let least = least_of(&families);
    let mut models: Vec<(f64, FieldModel)> = Vec::new();
    for family in families {
        models.push(((0.5 * (least - family.deviance())).exp(), search.model(family.found.trial)));
    }
    let total = |models: &[(f64, FieldModel)]| models.iter().map(|(odds, _)| odds).sum::<f64>();
    let floor = LEAST_ODDS_IN_PATCHES.min(floor * total(&models));
    models.retain(|(odds, _)| *odds > floor);
    if models.is_empty() {
        return Err(Error::SingularCovariance);
    }
    // Near the floor a model fades out, and does not drop out.
    for (odds, _) in &mut models {
        *odds = odds.min(2.0 * (*odds - floor));
    }
    let kept = total(&models);
    Ok(FieldMixture(models.into_iter().map(|(odds, model)| (odds / kept, model)).collect()))
}

fn search_for<'a>(samples: &Samples, blocks: &'a Blocks, given: Variogram) -> Search<'a> {
    let (_, variance) = mean_and_variance(&samples.values);
    let positions = samples.positions();
    let centre = mean_position(positions.iter().copied());
    let squares: f64 = positions.iter().map(|&at| squared_chord(at, centre)).sum();
    let spread_km = (squares / samples.count() as f64).sqrt();
    let variance = if variance > 1e-60 { variance } else { 1e-12 };
    let prior = Prior::new(variance, blocks.mean_noise(), spread_km);
    let has_many = samples.count() > MOST_FOR_PLAIN_SEARCH;
    Search { space: samples.space, centre: samples.centre(), blocks, prior, given, has_many }
}

/// Searches again the `sketched` families that may come within a `margin` of the likeliest. That one
/// goes first, so that the others can be given up early. There are none if it cannot be solved for all
/// the stations, as a smooth field without a nugget may not.
fn finished(
    search: &Search,
    mut sketched: Vec<Family>,
    margin: f64,
    progress: Progress,
) -> Vec<Family> {
    let finish = |family: &Family, wanted: f64| {
        let Found { trial, held, .. } = family.found;
        Some(Family { found: search.climb(trial, held, wanted - family.penalty).ok()?, ..*family })
    };
    sketched.sort_by(|a, b| a.deviance().total_cmp(&b.deviance()));
    progress(0, 1);
    let Some((sketch, rest)) = sketched.split_first() else { return Vec::new() };
    let Some(first) = finish(sketch, f64::INFINITY) else { return Vec::new() };
    let limit = sketch.deviance() + margin + SKETCH_ERROR;
    let rivals = &rest[..rest.partition_point(|rival| rival.deviance() < limit)];
    let started = AtomicUsize::new(1);
    let finish_rival = |rival: &Family| {
        progress(started.fetch_add(1, Ordering::Relaxed), rivals.len() + 1);
        finish(rival, first.deviance() + margin)
    };
    let mut families = vec![first];
    families.par_extend(rivals.par_iter().with_max_len(1).filter_map(finish_rival));
    families
}

/// The odds against the likeliest that a model must have. Each costs the cube of the stations, and
/// the more they are, the less the models' maps differ. So it rises to that of patches.
fn least_odds(problem: &KrigingProblem) -> f64 {
    if problem.is_large {
        return LEAST_ODDS_IN_PATCHES;
    }
    let beyond = problem.samples.count().saturating_sub(MOST_FOR_ALL_MODELS);
    let share = beyond as f64 / (Kriging::LIMIT - MOST_FOR_ALL_MODELS) as f64;
    LEAST_PROBABILITY * (LEAST_ODDS_IN_PATCHES / LEAST_PROBABILITY).powf(share)
}
