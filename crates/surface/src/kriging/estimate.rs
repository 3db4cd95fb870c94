//! Weighs the models of the field by how well they explain the stations.
//!
//! The families are "no field"; a rough, round field at each of a few ranges; and fields that are
//! of another shape, stretched, or both. Each takes its most probable parameters, and is weighed by its
//! restricted likelihood integrated over them. So no small change in the data can flip the answer.

use rayon::prelude::*;

use super::field::{FieldMixture, FieldModel};
use super::likelihood::Block;
use super::prior::Prior;
use super::search::{Axis, Found, Search, Trial};
use super::shape::Shape;
use super::variogram::{Variogram, VariogramShape};
use crate::space::{mean_position, squared_chord};
use crate::{Error, Samples, mean_and_variance};

/// A less probable model changes no prediction enough to repay its cost.
const LEAST_PROBABILITY: f64 = 0.005;
/// Each model of a large network costs a matrix in every patch, so it must rival the likeliest.
const LEAST_ODDS_IN_PATCHES: f64 = 0.15;
/// The ranges of the plain fields, as multiples of the stations' RMS distance from their centre.
const RANGES: [f64; 4] = [0.1, 0.3, 1.0, 3.0];
/// From rough to smooth.
const SHAPES: [Shape; 6] = [
    Shape::Exponential,
    Shape::Matern(1.0),
    Shape::Matern(1.5),
    Shape::Matern(2.5),
    Shape::Matern(5.0),
    Shape::Gaussian,
];
/// Among more stations each shape costs seconds, and one that is nearly right predicts as well
/// (Stein 1999). So only these are tried.
const MOST_FOR_ALL_SHAPES: usize = 500;
const FEWER_SHAPES: [Shape; 4] = [SHAPES[0], SHAPES[1], SHAPES[3], SHAPES[5]];

/// Models with -2 ln of their evidence times their prior probability.
type Weighed = Vec<(f64, Trial)>;

/// All the models that may explain the stations; or the one most probable, if a variogram is `given`.
pub(super) fn estimate(
    samples: &Samples,
    blocks: Vec<Block>,
    given: Option<Variogram>,
) -> Result<FieldMixture, Error> {
    let search = search_for(samples, blocks, given.unwrap_or_default());
    let mut weighed = match given {
        Some(_) => of_given(&search)?,
        None => of_all(&search, samples.count() <= MOST_FOR_ALL_SHAPES)?,
    };
    if given.is_some() {
        weighed.sort_by(|a, b| a.0.total_cmp(&b.0));
        weighed.truncate(1);
    }
    let least = least_of(&weighed);
    let mut models: Vec<(f64, FieldModel)> = Vec::new();
    for (deviance, trial) in weighed {
        models.push(((0.5 * (least - deviance)).exp(), search.model(trial)));
    }
    let total = |models: &[(f64, FieldModel)]| models.iter().map(|(odds, _)| odds).sum::<f64>();
    let is_large = search.blocks.len() > 1;
    let floor = if is_large { LEAST_ODDS_IN_PATCHES } else { LEAST_PROBABILITY * total(&models) };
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

fn search_for(samples: &Samples, blocks: Vec<Block>, given: Variogram) -> Search {
    let (_, variance) = mean_and_variance(&samples.values);
    let positions = samples.positions();
    let centre = mean_position(positions.iter().copied());
    let squares: f64 = positions.iter().map(|&at| squared_chord(at, centre)).sum();
    let spread_km = (squares / samples.count() as f64).sqrt();
    let noise: f64 = blocks.iter().map(|block| block.noise.diagonal().column_vector().sum()).sum();
    let stations: usize = blocks.iter().map(|block| block.samples.count()).sum();
    let variance = if variance > 1e-60 { variance } else { 1e-12 };
    let prior = Prior::new(variance, noise / stations as f64, spread_km);
    Search { space: samples.space, centre: samples.centre(), blocks, prior, given }
}

/// Half of the prior is on "no field".
fn of_all(search: &Search, tries_all_shapes: bool) -> Result<Weighed, Error> {
    let (none, plain) = rayon::join(|| no_field(search), || plain_fields(search, SHAPES[0]));
    let mut weighed = none?;
    let plain = plain?;
    let odds = search.prior.odds_of_refinement;
    let other_shapes = odds * (1.0 + Prior::ODDS_OF_EACH_SHAPE * (SHAPES.len() - 1) as f64);
    let all_fields = penalty(1.0 / ((1.0 + odds) * (1.0 + other_shapes)));
    let each_range = all_fields + penalty(1.0 / RANGES.len() as f64);
    weighed.extend(plain.iter().map(|found| (found.deviance + each_range, found.trial)));
    if let Some(best) = best_of(&plain) {
        let shapes = if tries_all_shapes { &SHAPES[..] } else { &FEWER_SHAPES };
        let mut refinement =
            Refinement { search, shapes, penalty: all_fields, weighed: &mut weighed };
        let best = refinement.run(best);
        // The spherical is as rough as the exponential, but levels off sooner.
        if tries_all_shapes {
            refinement.add(Trial { shape: Some(Shape::Spherical), ..best.trial });
        }
    }
    Ok(weighed)
}

fn of_given(search: &Search) -> Result<Weighed, Error> {
    let given = search.given;
    let shapes = match (given.shape, given.smoothness) {
        (None, _) => &SHAPES[..],
        (Some(VariogramShape::Exponential), _) => &[Shape::Exponential],
        (Some(VariogramShape::Spherical), _) => &[Shape::Spherical],
        (Some(VariogramShape::Gaussian), _) => &[Shape::Gaussian],
        (Some(VariogramShape::Matern), Some(smoothness)) => &[Shape::Matern(smoothness)],
        (Some(VariogramShape::Matern), None) => &SHAPES[..SHAPES.len() - 1],
    };
    let plain = if given.sill == Some(0.0) { Vec::new() } else { plain_fields(search, shapes[0])? };
    let Some(plain) = best_of(&plain) else { return no_field(search) };
    let best = search.climb(plain.trial, None, f64::INFINITY)?;
    let mut weighed = vec![(best.deviance, best.trial)];
    Refinement { search, shapes, penalty: 0.0, weighed: &mut weighed }.run(best);
    Ok(weighed)
}

fn start(search: &Search, shape: Option<Shape>, reach_km: f64) -> Trial {
    let prior = &search.prior;
    let at = [prior.nugget.mean, prior.sill.mean, reach_km.ln(), 0.0, 0.0];
    Trial { shape, is_stretched: false, at }
}

fn no_field(search: &Search) -> Result<Weighed, Error> {
    let found = search.climb(start(search, None, 1.0), None, f64::INFINITY)?;
    Ok(vec![(found.deviance, found.trial)])
}

/// The best at each of the ranges. They are round, unless a stretch is given.
fn plain_fields(search: &Search, shape: Shape) -> Result<Vec<Found>, Error> {
    let Search { given, prior, .. } = search;
    let ranges = match given.range_km {
        Some(_) => &RANGES[..1],
        // Stations at one place can show no field.
        None if prior.spread_km < 1e-6 => &[],
        None => &RANGES,
    };
    let at_range = |multiple: &f64| {
        let mut trial = start(search, Some(shape), multiple * prior.spread_km);
        if given.ratio.map_or(given.azimuth.is_some(), |ratio| ratio > 1.0) {
            (trial, _) = search.stretched(trial);
        }
        search.climb(trial, Some(Axis::Reach), f64::INFINITY)
    };
    // A smooth field without a nugget may be solvable at the short ranges alone.
    let found: Vec<Result<Found, Error>> = ranges.par_iter().map(at_range).collect();
    if found.iter().any(Result::is_ok) {
        return Ok(found.into_iter().flatten().collect());
    }
    found.into_iter().collect()
}

/// Goes on from a rough field to smoother and stretched ones, as long as they gain.
struct Refinement<'a> {
    search: &'a Search,
    shapes: &'a [Shape],
    /// That of the prior probability which the rough field has.
    penalty: f64,
    weighed: &'a mut Weighed,
}

impl Refinement<'_> {
    /// Returns the best that it finds.
    fn run(&mut self, rough: Found) -> Found {
        let (place, best) = self.walk(rough, 0, 1);
        if best.trial.is_stretched || self.search.given.ratio.is_some() {
            return best;
        }
        let (trial, gain) = self.search.stretched(best.trial);
        // Freed, a stretch seldom gains three times what a trial of it does, and its two numbers cost.
        if best.deviance + 1.0 - 3.0 * gain.max(0.0) > self.wanted(trial) {
            return best;
        }
        let Some(stretched) = self.add(trial) else { return best };
        let (smoothest, mut stretched) = self.walk(stretched, place, 1);
        if smoothest == place {
            (_, stretched) = self.walk(stretched, place, -1);
        }
        if stretched.deviance < best.deviance { stretched } else { best }
    }

    /// Steps through the shapes from that at `place`. Returns the best, with its place.
    fn walk(&mut self, mut best: Found, mut place: usize, step: isize) -> (usize, Found) {
        while let Some(&shape) = self.shapes.get(place.wrapping_add_signed(step)) {
            match self.add(Trial { shape: Some(shape), ..best.trial }) {
                Some(next) if next.deviance < best.deviance => best = next,
                _ => break,
            }
            place = place.wrapping_add_signed(step);
        }
        (place, best)
    }

    /// None for a family whose equations cannot be solved.
    fn add(&mut self, start: Trial) -> Option<Found> {
        let found = self.search.climb(start, None, self.wanted(start)).ok()?;
        self.weighed.push((found.deviance + self.penalty_of(start), found.trial));
        Some(found)
    }

    /// The deviance above which a family would be too improbable to keep.
    fn wanted(&self, trial: Trial) -> f64 {
        least_of(self.weighed) + penalty(LEAST_PROBABILITY) - self.penalty_of(trial)
    }

    fn penalty_of(&self, trial: Trial) -> f64 {
        let Search { prior, given, .. } = self.search;
        let mut odds = 1.0;
        if trial.is_stretched && given.azimuth.or(given.ratio).is_none() {
            odds *= prior.odds_of_refinement;
        }
        if trial.shape != Some(self.shapes[0]) {
            odds *= prior.odds_of_refinement;
            if trial.shape != Some(Shape::Spherical) {
                odds *= Prior::ODDS_OF_EACH_SHAPE;
            }
        }
        self.penalty + penalty(odds)
    }
}

/// A probability as a deviance.
fn penalty(probability: f64) -> f64 {
    -2.0 * probability.ln()
}

fn least_of(weighed: &Weighed) -> f64 {
    weighed.iter().map(|(deviance, _)| *deviance).fold(f64::INFINITY, f64::min)
}

fn best_of(found: &[Found]) -> Option<Found> {
    found.iter().copied().min_by(|a, b| a.deviance.total_cmp(&b.deviance))
}
