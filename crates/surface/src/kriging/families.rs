//! The families of the field that are searched, and in what order.
//!
//! They are "no field"; a rough, round field at each of a few ranges; and fields that are of another
//! shape, stretched, or both.

use rayon::prelude::*;

use super::prior::Prior;
use super::search::{Axis, Found, Search, Trial};
use super::shape::Shape;
use super::variogram::{Variogram, VariogramShape};
use crate::Error;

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
const FEWER_SHAPES: [Shape; 4] = [SHAPES[0], SHAPES[1], SHAPES[3], SHAPES[5]];

/// The best of a family, with its prior probability as a deviance.
#[derive(Clone, Copy)]
pub(super) struct Family {
    pub(super) found: Found,
    pub(super) penalty: f64,
}

impl Family {
    /// -2 ln of its evidence times its prior probability.
    pub(super) fn deviance(&self) -> f64 {
        self.found.deviance + self.penalty
    }
}

/// Half of the prior is on "no field". A family whose odds are below the `floor` is not pursued.
pub(super) fn of_all(
    search: &Search,
    tries_all_shapes: bool,
    floor: f64,
) -> Result<Vec<Family>, Error> {
    let odds = search.prior.odds_of_refinement;
    let other_shapes = odds * (1.0 + Prior::ODDS_OF_EACH_SHAPE * (SHAPES.len() - 1) as f64);
    let all_fields = penalty(1.0 / ((1.0 + odds) * (1.0 + other_shapes)));
    let each_range = all_fields + penalty(1.0 / RANGES.len() as f64);
    let plain = plain_fields(search, SHAPES[0], penalty(floor))?;
    let best = best_of(&plain);
    let wanted = best.map_or(f64::INFINITY, |best| best.deviance + each_range + penalty(floor));
    let mut families = vec![no_field(search, wanted)?];
    families.extend(plain.iter().map(|&found| Family { found, penalty: each_range }));
    if let Some(best) = best {
        let shapes = if tries_all_shapes { &SHAPES[..] } else { &FEWER_SHAPES };
        let mut refinement =
            Refinement { search, shapes, penalty: all_fields, floor, families: &mut families };
        let best = refinement.run(best);
        // The spherical is as rough as the exponential, but levels off sooner.
        if tries_all_shapes {
            refinement.add(Trial { shape: Some(Shape::Spherical), ..best.trial });
        }
    }
    Ok(families)
}

fn shapes_of(given: Variogram) -> Vec<Shape> {
    match (given.shape, given.smoothness) {
        (None, _) => SHAPES.to_vec(),
        (Some(VariogramShape::Exponential), _) => vec![Shape::Exponential],
        (Some(VariogramShape::Spherical), _) => vec![Shape::Spherical],
        (Some(VariogramShape::Gaussian), _) => vec![Shape::Gaussian],
        (Some(VariogramShape::Matern), Some(smoothness)) => vec![Shape::Matern(smoothness)],
        (Some(VariogramShape::Matern), None) => SHAPES[..SHAPES.len() - 1].to_vec(),
    }
}

/// Those that complete a given variogram.
pub(super) fn of_given(search: &Search, floor: f64) -> Result<Vec<Family>, Error> {
    let shapes = &shapes_of(search.given);
    let has_field = search.given.sill != Some(0.0);
    let plain = if has_field { plain_fields(search, shapes[0], 0.0)? } else { Vec::new() };
    let Some(plain) = best_of(&plain) else { return Ok(vec![no_field(search, f64::INFINITY)?]) };
    let best = search.climb(plain.trial, None, f64::INFINITY)?;
    let mut families = vec![Family { found: best, penalty: 0.0 }];
    Refinement { search, shapes, penalty: 0.0, floor, families: &mut families }.run(best);
    Ok(families)
}

/// None unless the variogram is given whole, so that there is nothing to search.
pub(super) fn whole_trial(search: &Search) -> Option<Trial> {
    let given = search.given;
    let &[shape] = &shapes_of(given)[..] else { return None };
    let is_stretched = given.ratio? > 1.0;
    let is_whole = given.nugget.is_some()
        && given.sill? > 0.0
        && given.range_km.is_some()
        && (given.azimuth.is_some() || !is_stretched);
    is_whole.then_some(Trial { shape: Some(shape), is_stretched, at: [0.0; 5] })
}

fn start(search: &Search, shape: Option<Shape>, reach_km: f64) -> Trial {
    let prior = &search.prior;
    let at = [prior.nugget.mean, prior.sill.mean, reach_km.ln(), 0.0, 0.0];
    Trial { shape, is_stretched: false, at }
}

fn no_field(search: &Search, wanted: f64) -> Result<Family, Error> {
    Ok(Family { found: search.climb(start(search, None, 1.0), None, wanted)?, penalty: 0.0 })
}

/// The best at each of the ranges. They are round, unless a stretch is given. Among many stations,
/// each range starts where the last ended, and those that fall a `margin` behind are given up.
fn plain_fields(search: &Search, shape: Shape, margin: f64) -> Result<Vec<Found>, Error> {
    let Search { given, prior, .. } = search;
    let ranges = match given.range_km {
        Some(_) => &RANGES[..1],
        // Stations at one place can show no field.
        None if prior.spread_km < 1e-6 => &[],
        None => &RANGES,
    };
    let at_range = |multiple: f64, last: Option<Found>, wanted: f64| {
        let mut trial = start(search, Some(shape), multiple * prior.spread_km);
        if let Some(last) = last {
            trial.at[..2].copy_from_slice(&last.trial.at[..2]);
        }
        if given.ratio.map_or(given.azimuth.is_some(), |ratio| ratio > 1.0) {
            (trial, _) = search.stretched(trial);
        }
        search.climb(trial, Some(Axis::Reach), wanted)
    };
    let mut found: Vec<Result<Found, Error>> = Vec::new();
    if search.has_many {
        let (mut last, mut wanted) = (None, f64::INFINITY);
        for &multiple in ranges {
            found.push(at_range(multiple, last, wanted));
            let Some(Ok(own)) = found.last() else { continue };
            if own.deviance > wanted {
                break;
            }
            (last, wanted) = (Some(*own), wanted.min(own.deviance + margin));
        }
    } else {
        found =
            ranges.par_iter().map(|&multiple| at_range(multiple, None, f64::INFINITY)).collect();
    }
    // A smooth field without a nugget may be solvable at the short ranges alone.
    if found.iter().any(Result::is_ok) {
        return Ok(found.into_iter().flatten().collect());
    }
    found.into_iter().collect()
}

/// Goes on from a rough field to smoother and stretched ones, as long as they gain.
struct Refinement<'a> {
    search: &'a Search<'a>,
    shapes: &'a [Shape],
    /// That of the prior probability which the rough field has.
    penalty: f64,
    /// The least odds of a family that is kept.
    floor: f64,
    families: &'a mut Vec<Family>,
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
        self.families.push(Family { found, penalty: self.penalty_of(start) });
        Some(found)
    }

    /// The deviance above which a family would be too improbable to keep.
    fn wanted(&self, trial: Trial) -> f64 {
        least_of(self.families) + penalty(self.floor) - self.penalty_of(trial)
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
pub(super) fn penalty(probability: f64) -> f64 {
    -2.0 * probability.ln()
}

pub(super) fn least_of(families: &[Family]) -> f64 {
    families.iter().map(Family::deviance).fold(f64::INFINITY, f64::min)
}

fn best_of(found: &[Found]) -> Option<Found> {
    found.iter().copied().min_by(|a, b| a.deviance.total_cmp(&b.deviance))
}
