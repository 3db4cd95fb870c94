//! Weighs the models of the field by how well they explain the stations.
//!
//! The models are "no field", and a field at each of a few ranges. Each takes the sill and nugget of
//! greatest posterior density, and is weighed by its restricted likelihood (Harville 1977) integrated
//! over those two by Laplace's method. So no small change in the data can flip the answer.

use faer::{Col, Mat, MatRef};
use geo::Coord;
use rayon::prelude::*;

use super::field::{FieldMixture, FieldModel};
use super::likelihood::Block;
use super::single::check_size;
use super::stretch::Stretch;
use crate::dense::Cholesky;
use crate::regression::Trend;
use crate::space::{Space, mean_position, squared_chord};
use crate::{Error, Samples};

/// A less probable model changes no prediction enough to repay its cost.
const LEAST_PROBABILITY: f64 = 0.005;
/// Each model of a large network costs a matrix in every patch, so it must rival the likeliest.
const LEAST_ODDS_IN_PATCHES: f64 = 0.15;
/// The search ends when a further step would gain less deviance than this.
const TOLERANCE: f64 = 0.01;
const MOST_STEPS: usize = 40;
/// The directions that a field may be stretched in, and how far.
const AZIMUTHS: [f64; 4] = [0.0, 45.0, 90.0, 135.0];
const STRETCH: f64 = 2.5;
/// A direction is tried at every range only if it comes within this deviance of the best round field.
const PROMISING: f64 = 2.0;
/// Fewer stations cannot tell one direction from another.
const FEWEST_FOR_DIRECTIONS: usize = 30;

/// A log-normal prior on a variance, as a share of the values' variance.
#[derive(Clone, Copy)]
struct Share {
    median: f64,
    log_sd: f64,
}

/// Half of the prior is on "no field", and the rest is spread evenly over the ranges.
struct Prior {
    nugget: Share,
    sill: Share,
    /// As multiples of the stations' RMS distance from their centre.
    ranges: &'static [f64],
}

/// For values that are mostly noise of a known size, as skews are.
const WITH_NOISE: Prior = Prior {
    nugget: Share { median: 0.12, log_sd: 1.0 },
    sill: Share { median: 0.15, log_sd: 1.0 },
    ranges: &[0.1, 0.3, 1.0, 3.0],
};
/// For values of which nothing is known: they may be all noise, or have none.
const WITHOUT_NOISE: Prior = Prior {
    nugget: Share { median: 0.12, log_sd: 2.5 },
    sill: Share { median: 0.4, log_sd: 1.5 },
    ranges: &[0.1, 0.3, 1.0, 3.0, 10.0],
};

impl FieldMixture {
    /// The models that may explain the stations, given the covariance of their errors.
    pub fn estimate(
        samples: &Samples,
        columns: &[usize],
        noise: MatRef<f64>,
    ) -> Result<Self, Error> {
        check_size(samples, &Trend(columns.to_vec()))?;
        Self::estimate_on_blocks(samples, columns, &[(samples.clone(), noise.to_owned())])
    }

    /// The same from `blocks` of the stations, each with its errors' covariance and a trend
    /// of its own. Their likelihoods are multiplied, as if they were independent (Stein 2013).
    pub fn estimate_on_blocks(
        samples: &Samples,
        columns: &[usize],
        blocks: &[(Samples, Mat<f64>)],
    ) -> Result<Self, Error> {
        let count = samples.count() as f64;
        let mean = samples.values.iter().sum::<f64>() / count;
        let variance =
            samples.values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / count;
        let positions = samples.positions();
        let centre = mean_position(positions.iter().copied());
        let spread_km =
            (positions.iter().map(|&at| squared_chord(at, centre)).sum::<f64>() / count).sqrt();

        let mean_noise =
            blocks.iter().map(|(_, noise)| noise.diagonal().column_vector().sum()).sum::<f64>()
                / blocks.iter().map(|(own, _)| own.count()).sum::<usize>() as f64;
        let prior = if mean_noise > 0.1 * variance { WITH_NOISE } else { WITHOUT_NOISE };
        let mut prepared = Vec::new();
        for (own, noise) in blocks {
            let mut design = Trend(columns.to_vec()).design(own);
            // A covariate may be constant within one block of many.
            if blocks.len() > 1 && Cholesky::of_independent(design.transpose() * &design).is_none()
            {
                design = Trend(Vec::new()).design(own);
            }
            prepared.push(Block { samples: own, design, noise: noise.as_ref() });
        }
        let search = Search {
            space: samples.space,
            blocks: prepared,
            prior: &prior,
            variance: variance.max(1e-12),
        };
        let mut ranges = vec![None];
        // Stations at one place can show no field.
        if spread_km > 1e-3 {
            ranges.extend(prior.ranges.iter().map(|multiple| Some(multiple * spread_km)));
        }
        let mut found: Vec<(f64, FieldModel)> = ranges
            .par_iter()
            .map(|&range| search.best_at(range, None))
            .collect::<Result<_, _>>()?;
        // Skews are too noisy to show a direction.
        let has_directions = mean_noise == 0.0 && samples.count() >= FEWEST_FOR_DIRECTIONS;
        if has_directions {
            let stretched = search.stretched(&found, samples.space.coord(centre))?;
            found.extend(stretched);
        }

        let least = found.iter().map(|(deviance, _)| *deviance).fold(f64::INFINITY, f64::min);
        for (weight, model) in &mut found {
            let mut share_of_prior = 1.0;
            if model.sill > 0.0 {
                share_of_prior /=
                    prior.ranges.len() as f64 * if has_directions { 2.0 } else { 1.0 };
            }
            if model.stretch.is_some() {
                share_of_prior /= AZIMUTHS.len() as f64;
            }
            *weight = share_of_prior * (0.5 * (least - *weight)).exp();
        }
        let total =
            |models: &[(f64, FieldModel)]| models.iter().map(|(weight, _)| weight).sum::<f64>();
        let likeliest = found.iter().map(|(weight, _)| *weight).fold(0.0, f64::max);
        let floor = if blocks.len() > 1 {
            LEAST_ODDS_IN_PATCHES * likeliest
        } else {
            LEAST_PROBABILITY * total(&found)
        };
        found.retain(|(weight, _)| *weight > floor);
        let kept = total(&found);
        if found.is_empty() {
            return Err(Error::SingularCovariance);
        }
        Ok(Self(found.into_iter().map(|(weight, model)| (weight / kept, model)).collect()))
    }
}

struct Search<'a> {
    space: Space,
    blocks: Vec<Block<'a>>,
    prior: &'a Prior,
    variance: f64,
}

/// -2 ln of the posterior density of the logarithms of the nugget and any sill, with its slope and curvature.
struct Deviance {
    value: f64,
    gradient: Col<f64>,
    curvature: Cholesky,
}

impl Search<'_> {
    /// Stretched fields at the ranges of the `round` ones. They take half of the fields' prior.
    fn stretched(
        &self,
        round: &[(f64, FieldModel)],
        centre: Coord,
    ) -> Result<Vec<(f64, FieldModel)>, Error> {
        let mut round: Vec<_> = round.iter().filter(|(_, model)| model.sill > 0.0).collect();
        round.sort_by(|a, b| a.0.total_cmp(&b.0));
        let in_direction = |&azimuth: &f64| {
            let stretch = Some(Stretch::new(self.space, centre, azimuth, STRETCH));
            let mut found: Vec<(f64, FieldModel)> = Vec::new();
            for (_, model) in &round {
                if found.first().is_none_or(|first| first.0 < round[0].0 + PROMISING) {
                    found.push(self.best_at(Some(model.range_km), stretch)?);
                }
            }
            Ok(found)
        };
        Ok(AZIMUTHS.par_iter().map(in_direction).collect::<Result<Vec<_>, Error>>()?.concat())
    }

    /// The best model of a range, or without a field, and -2 ln of the evidence for it.
    fn best_at(
        &self,
        range_km: Option<f64>,
        stretch: Option<Stretch>,
    ) -> Result<(f64, FieldModel), Error> {
        let unit = FieldModel {
            sill: if range_km.is_some() { 1.0 } else { 0.0 },
            range_km: range_km.unwrap_or(1.0),
            nugget: 0.0,
            stretch,
        };
        let correlation: Vec<_> =
            self.blocks.iter().map(|block| unit.field_covariance(block.samples)).collect();
        let shares =
            &[self.prior.nugget, self.prior.sill][..if range_km.is_some() { 2 } else { 1 }];
        let mut logs = Col::from_fn(shares.len(), |i| (shares[i].median * self.variance).ln());
        let mut here = self.deviance(&correlation, shares, &logs)?;
        let mut reach = 1.5;
        for _ in 0..MOST_STEPS {
            let step = here.curvature.solve(here.gradient.as_ref());
            if step.transpose() * &here.gradient < TOLERANCE || reach < 0.01 {
                break;
            }
            let length = step.norm_max().min(reach);
            let next = &logs - &step * (length / step.norm_max());
            match self.deviance(&correlation, shares, &next) {
                Ok(there) if there.value < here.value => (logs, here) = (next, there),
                _ => reach = length / 3.0,
            }
        }
        // Laplace's method: the posterior's width over the prior's.
        let widths: f64 = shares.iter().map(|share| (0.5 * share.log_sd.powi(2)).ln()).sum();
        let sill = if range_km.is_some() { logs[1].exp() } else { 0.0 };
        Ok((
            here.value + here.curvature.log_determinant() + widths,
            FieldModel { sill, nugget: logs[0].exp(), ..unit },
        ))
    }

    fn deviance(
        &self,
        correlations: &[Mat<f64>],
        shares: &[Share],
        logs: &Col<f64>,
    ) -> Result<Deviance, Error> {
        let of_block = |(block, correlation): (&Block, _)| block.likelihood(correlation, logs);
        let terms: Vec<_> =
            self.blocks.par_iter().zip(correlations).map(of_block).collect::<Result<_, _>>()?;
        let (mut value, mut gradient, mut curvature) =
            (0.0, Col::zeros(shares.len()), Mat::zeros(shares.len(), shares.len()));
        for (own_value, own_gradient, own_curvature) in terms {
            value += own_value;
            gradient += own_gradient;
            curvature += own_curvature;
        }
        for (i, share) in shares.iter().enumerate() {
            let away = (logs[i] - (share.median * self.variance).ln()) / share.log_sd;
            value += away * away;
            gradient[i] += 2.0 * away / share.log_sd;
            curvature[(i, i)] += 2.0 / share.log_sd.powi(2);
        }
        Ok(Deviance {
            value,
            gradient,
            curvature: Cholesky::new(curvature).ok_or(Error::SingularCovariance)?,
        })
    }
}
