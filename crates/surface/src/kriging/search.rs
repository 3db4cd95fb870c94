//! Finds the most probable model of one family, by Newton's method.

use geo::Coord;
use rayon::prelude::*;

use super::blocks::Blocks;
use super::field::FieldModel;
use super::likelihood::{Change, Deviance};
use super::prior::{Belief, Prior};
use super::shape::Shape;
use super::stretch::Stretch;
use super::variogram::Variogram;
use crate::dense::Cholesky;
use crate::{Error, Space};

/// The search ends when a further step would gain less deviance than this.
const TOLERANCE: f64 = 0.01;
/// Among many stations, a step that would gain less than this is taken on trust, and is the last.
const TRUSTED_GAIN: f64 = 0.5;
const MOST_STEPS: usize = 40;
/// The step of a derivative that is taken by difference.
const SMALL_STEP: f64 = 1e-5;
/// The directions that are tried before a stretch is searched for, and their ratio.
const AZIMUTHS: [f64; 6] = [0.0, 30.0, 60.0, 90.0, 120.0, 150.0];
const TRIAL_RATIO: f64 = 2.0;

/// A parameter that is searched. The azimuth is in radians, and the others are logarithms.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Axis {
    Nugget,
    Sill,
    /// The range of the exponential that reaches as far, between the long and the short axis.
    Reach,
    Azimuth,
    Ratio,
}

/// A place in the search. The numbers that the user gives override its own.
#[derive(Clone, Copy)]
pub(super) struct Trial {
    /// None for no field.
    pub(super) shape: Option<Shape>,
    pub(super) is_stretched: bool,
    /// By [`Axis`].
    pub(super) at: [f64; 5],
}

/// The best of a family.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub(super) trial: Trial,
    /// The axis that makes it a family of its own, and is not searched.
    pub(super) held: Option<Axis>,
    /// -2 ln of the evidence for the family.
    pub(super) deviance: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub(super) space: Space,
    /// Where a stretch's direction holds.
    pub(super) centre: Coord,
    pub(super) blocks: &'a Blocks,
    pub(super) prior: Prior,
    pub(super) given: Variogram,
    /// Whether the stations are so many that each trial is costly, and the deviance nearly a parabola.
    pub(super) has_many: bool,
}

impl Search<'_> {
    pub(super) fn model(&self, trial: Trial) -> FieldModel {
        let given = &self.given;
        let [nugget, sill, reach, azimuth, ratio] = trial.at;
        let nugget = given.nugget.unwrap_or(nugget.exp());
        let Some(shape) = trial.shape else { return FieldModel::exponential(0.0, 1.0, nugget) };
        let mut azimuth = given.azimuth.unwrap_or(azimuth.to_degrees());
        let mut ratio = if trial.is_stretched { given.ratio.unwrap_or(ratio.exp()) } else { 1.0 };
        if ratio < 1.0 {
            ratio = ratio.recip();
            azimuth += 90.0;
        }
        let range_km = match given.range_km {
            Some(long) => long / ratio.sqrt(),
            None => reach.exp() * shape.like_unit_range(),
        };
        let stretch = (ratio > 1.0)
            .then(|| Stretch::new(self.space, self.centre, azimuth.rem_euclid(180.0), ratio));
        FieldModel { shape, sill: given.sill.unwrap_or(sill.exp()), range_km, nugget, stretch }
    }

    /// The `round` trial, stretched in the best of a few directions; and the deviance that this gains.
    pub(super) fn stretched(&self, round: Trial) -> (Trial, f64) {
        let deviance = |trial: Trial| {
            self.blocks.deviance(self.model(trial), &[]).map_or(f64::INFINITY, |found| found.value)
        };
        let in_direction = |&azimuth: &f64| {
            let mut trial = Trial { is_stretched: true, ..round };
            trial.at[Axis::Azimuth as usize] = azimuth.to_radians();
            trial.at[Axis::Ratio as usize] = TRIAL_RATIO.ln();
            (trial, deviance(trial))
        };
        let azimuths = if self.given.azimuth.is_some() { &AZIMUTHS[..1] } else { &AZIMUTHS };
        let tried: Vec<(Trial, f64)> = azimuths.par_iter().map(in_direction).collect();
        let mut best = tried[0];
        for other in tried {
            if other.1 < best.1 {
                best = other;
            }
        }
        (best.0, deviance(round) - best.1)
    }

    /// Moves all that is not given, but for any `held` axis. It stops early once it cannot hope to
    /// come below the deviance `wanted`.
    pub(super) fn climb(
        &self,
        start: Trial,
        held: Option<Axis>,
        wanted: f64,
    ) -> Result<Found, Error> {
        let mut free = self.free_axes(start);
        free.retain(|(axis, _)| Some(*axis) != held);
        if free.is_empty() {
            let deviance = self.blocks.deviance(self.model(start), &[])?.value;
            return Ok(Found { trial: start, held, deviance });
        }
        let widths: f64 = free.iter().map(|(_, prior)| (0.5 * prior.scale.powi(2)).ln()).sum();
        let mut trial = start;
        let mut here = self.posterior(trial, &free)?;
        let mut deviance = f64::INFINITY;
        let mut stride = 1.5;
        for _ in 0..MOST_STEPS {
            let curvature =
                Cholesky::new(here.curvature.clone()).ok_or(Error::SingularCovariance)?;
            // Laplace's method: the posterior's width over the prior's.
            deviance = here.value + curvature.log_determinant() + widths;
            let step = curvature.solve(here.gradient.as_ref());
            // Twice what a parabola would gain.
            let promise = step.transpose() * &here.gradient;
            if promise < TOLERANCE || stride < 0.01 || deviance - 2.0 * promise > wanted {
                break;
            }
            let length = step.norm_max().min(stride);
            let mut next = trial;
            for ((axis, _), part) in free.iter().zip(step.iter()) {
                next.at[*axis as usize] -= part * length / step.norm_max();
            }
            self.keep_in_bounds(&mut next);
            if self.has_many && 0.5 * promise < TRUSTED_GAIN && step.norm_max() <= stride {
                return Ok(Found { trial: next, held, deviance: deviance - 0.5 * promise });
            }
            match self.posterior(next, &free) {
                Ok(there) if there.value < here.value => {
                    trial = next;
                    here = there;
                    stride = 1.5f64.min(2.0 * stride);
                }
                _ => stride = length / 3.0,
            }
        }
        Ok(Found { trial, held, deviance })
    }

    fn keep_in_bounds(&self, trial: &mut Trial) {
        // A smaller nugget would leave a smooth field's equations to rounding error.
        const LEAST_NUGGET_SHARE: f64 = 1e-8;
        let least_nugget = (LEAST_NUGGET_SHARE * self.model(*trial).sill).ln();
        let [nugget, _, _, _, ratio] = &mut trial.at;
        *nugget = nugget.max(least_nugget);
        if self.given.azimuth.is_some() {
            *ratio = ratio.max(0.0);
        }
    }

    fn free_axes(&self, trial: Trial) -> Vec<(Axis, Belief)> {
        let Self { given, prior, .. } = self;
        let has_field = trial.shape.is_some();
        let direction = Belief::normal(trial.at[Axis::Azimuth as usize], Prior::AZIMUTH_SD);
        let mut free = Vec::new();
        for (axis, prior, applies, given) in [
            (Axis::Nugget, prior.nugget, true, given.nugget),
            (Axis::Sill, prior.sill, has_field, given.sill),
            (Axis::Reach, prior.reach, has_field, given.range_km),
            (Axis::Azimuth, direction, trial.is_stretched, given.azimuth),
            (Axis::Ratio, Prior::RATIO, trial.is_stretched, given.ratio),
        ] {
            if applies && given.is_none() {
                free.push((axis, prior));
            }
        }
        free
    }

    fn posterior(&self, trial: Trial, free: &[(Axis, Belief)]) -> Result<Deviance, Error> {
        let mut changes = Vec::new();
        for &(axis, _) in free {
            let mut nearby = trial;
            nearby.at[axis as usize] += SMALL_STEP;
            changes.push(match axis {
                Axis::Nugget => Change::Nugget,
                Axis::Sill => Change::Sill,
                _ => Change::Towards(self.model(nearby), SMALL_STEP),
            });
        }
        let mut sum = self.blocks.deviance(self.model(trial), &changes)?;
        for (i, (axis, prior)) in free.iter().enumerate() {
            let [value, slope, curvature] = prior.deviance(trial.at[*axis as usize]);
            sum.value += value;
            sum.gradient[i] += slope;
            sum.curvature[(i, i)] += curvature;
        }
        Ok(sum)
    }
}
