//! The misses in small groups of neighbours, and how well a pattern of error explains them.

use std::collections::BTreeSet;

use faer::{Col, Mat};
use rayon::prelude::*;
use skewmap_interrupt::checkpoint;

use super::Miss;
use crate::dense::Cholesky;
use crate::{Neighbourhood, Samples, StationIndex, compact_groups};

/// Neighbours share one value of g, in up to twice so many groups.
const GROUPS: usize = 64;
/// The misses follow Student's t, but for a share of wild ones that say nothing of their place. So no
/// one station blots its neighbourhood.
const FREEDOM: f64 = 10.0;
const WILD_SHARE: f64 = 0.04;
/// The squared scale of that t which best fits a standard normal, and its density at zero.
const T_SCALE: f64 = 0.84;
const T_PEAK: f64 = 0.4246;

pub(super) struct Groups {
    pub(super) centres: Samples,
    misses: Vec<Vec<Miss>>,
    /// For each group, the share of its stations in each region, less that of all.
    pub(super) region_shares: Mat<f64>,
    /// How many stations are worth one that is independent.
    dependence: f64,
}

impl Groups {
    pub(super) fn of(samples: &Samples, misses: &[Miss]) -> Self {
        let groups = compact_groups(samples, samples.count().div_ceil(GROUPS).max(3));
        let centres = groups.iter().map(|group| samples.subset(group).centre()).collect();
        let blank = vec![0.0; groups.len()];
        Self {
            centres: Samples::new(samples.space, centres, blank.clone(), blank),
            misses: groups.iter().map(|group| group.iter().map(|&i| misses[i]).collect()).collect(),
            region_shares: region_shares(samples, &groups),
            dependence: dependence(samples, misses),
        }
    }

    /// The logarithm of the evidence for a `covariance` of g, and the a of the most probable g.
    pub(super) fn fit(&self, covariance: Mat<f64>) -> Option<(f64, Col<f64>)> {
        const MOST_STEPS: usize = 50;
        // The level of all the errors is free, since only their pattern is wanted.
        const LEVEL_VARIANCE: f64 = 4.0;
        let count = self.misses.len();
        let prior = covariance + Mat::full(count, count, LEVEL_VARIANCE);
        let mut charges = Col::zeros(count);
        let mut evidence = f64::NAN;
        for _ in 0..MOST_STEPS {
            checkpoint();
            let logs = &prior * &charges;
            let terms: Vec<[f64; 3]> = (0..count).map(|i| self.likelihood(i, logs[i])).collect();
            let roots = Col::from_fn(count, |i| terms[i][2].sqrt());
            let factor = Cholesky::new(Mat::from_fn(count, count, |i, j| {
                f64::from(u8::from(i == j)) + roots[i] * prior[(i, j)] * roots[j]
            }))?;
            let misfit = charges.transpose() * &logs + factor.log_determinant();
            evidence = terms.iter().map(|term| term[0]).sum::<f64>() - 0.5 * misfit;

            let pull = Col::from_fn(count, |i| terms[i][2] * logs[i] + terms[i][1]);
            let held = factor.solve((roots.as_diagonal() * (&prior * &pull)).as_ref());
            let step = pull - roots.as_diagonal() * held - &charges;
            let largest = (&prior * &step).norm_max();
            if largest < 1e-4 {
                break;
            }
            charges += step / largest.max(1.0);
        }
        evidence.is_finite().then_some((evidence, charges))
    }

    /// The logarithm of a group's likelihood at g, its slope, and Fisher's information.
    fn likelihood(&self, group: usize, g: f64) -> [f64; 3] {
        let factor = g.exp();
        let mut sums = [0.0; 3];
        for miss in &self.misses[group] {
            let variance = factor * miss.stated + miss.noise.max(0.0);
            let share = factor * miss.stated / variance;
            let squared = miss.residual.powi(2) / (FREEDOM * T_SCALE * variance);
            let tame = T_PEAK / ((1.0 + squared).powi(FREEDOM as i32 + 1) * variance).sqrt();
            let density = (1.0 - WILD_SHARE) * tame + WILD_SHARE * wild_density(miss);
            let slope = 0.5 * share * ((FREEDOM + 1.0) * squared / (1.0 + squared) - 1.0);
            sums[0] += density.ln();
            sums[1] += slope * (1.0 - WILD_SHARE) * tame / density;
            sums[2] += 0.5 * share * share * FREEDOM / (FREEDOM + 3.0);
        }
        sums.map(|sum| sum / self.dependence)
    }
}

fn region_shares(samples: &Samples, groups: &[Vec<usize>]) -> Mat<f64> {
    let region_of = |station: usize| samples.regions.get(station).copied().flatten();
    let regions = Vec::from_iter(BTreeSet::from_iter((0..samples.count()).filter_map(region_of)));
    let share = |stations: &[usize], region: usize| {
        let inside = stations.iter().filter(|&&station| region_of(station) == Some(region));
        inside.count() as f64 / stations.len() as f64
    };
    let everyone = groups.concat();
    let overall: Vec<f64> = regions.iter().map(|&region| share(&everyone, region)).collect();
    Mat::from_fn(groups.len(), regions.len(), |i, j| share(&groups[i], regions[j]) - overall[j])
}

/// Cauchy's, on three times the deviation that the map states.
fn wild_density(miss: &Miss) -> f64 {
    let scale = 3.0 * (miss.stated + miss.noise.max(0.0)).sqrt();
    scale / (std::f64::consts::PI * (scale.powi(2) + miss.residual.powi(2)))
}

/// Where residuals have a correlation ρ, their squares have ρ². So this is 1 + Σ ρ² over a station's
/// first, second and further neighbours.
fn dependence(samples: &Samples, misses: &[Miss]) -> f64 {
    const NEIGHBOURS: usize = 12;
    let index = StationIndex::new(samples.space, &samples.points);
    let nearest = Neighbourhood { count: Some(NEIGHBOURS), radius_km: None };
    let standard = |miss: &Miss| miss.residual / (miss.stated + miss.noise.max(0.0)).sqrt();
    let mut products = [0.0; NEIGHBOURS];
    let neighbours_of =
        |station: usize| index.neighbours(index.positions[station], nearest, Some(station));
    let all: Vec<_> = (0..misses.len()).into_par_iter().map(neighbours_of).collect();
    for (miss, neighbours) in misses.iter().zip(all) {
        for (product, near) in products.iter_mut().zip(neighbours) {
            *product += standard(miss) * standard(&misses[near.station]);
        }
    }
    let squares: f64 = misses.iter().map(|miss| standard(miss).powi(2)).sum();
    1.0 + products.iter().map(|product| (product / squares).powi(2)).sum::<f64>()
}
