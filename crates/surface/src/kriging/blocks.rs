//! The blocks of stations whose likelihoods stand for that of a network.

use faer::{Col, Mat};
use rayon::prelude::*;

use super::likelihood::{Block, Change, Deviance};
use super::{FieldModel, KrigingProblem};
use crate::dense::Cholesky;
use crate::regression::Trend;
use crate::{Error, Samples, compact_groups};

/// A large network's parameters are estimated from at most so many blocks, of at most so many stations.
const MOST_BLOCKS: usize = 16;
const BLOCK: usize = 400;
/// A sketch has groups of at most so many stations, beside so many that are spread over the network.
const SKETCH_GROUP: usize = 128;
const SKETCH_SPREAD: usize = 64;

/// Blocks whose likelihoods are multiplied, as if they were independent (Stein 2013).
pub(super) struct Blocks {
    blocks: Vec<Block>,
    /// Stations that every block holds. They count once, and each block's others are taken as given
    /// them (Stein, Chi and Welty 2004).
    shared: Option<Block>,
}

impl Blocks {
    /// One for all the stations, unless the network is large.
    pub(super) fn of(problem: &KrigingProblem) -> Self {
        let count = problem.samples.count();
        let mut groups = sampled_blocks(problem.samples, problem.is_large);
        // In a dense network each compact block is too small to see a wide pattern, so one more is
        // spread over all of it.
        if problem.is_large && count > MOST_BLOCKS * BLOCK {
            groups.push((0..count).step_by(count.div_ceil(BLOCK)).collect());
        }
        let own = |stations: &Vec<usize>| {
            let mut block = block_of(problem, stations);
            // A covariate may be constant within one block of many.
            if problem.is_large && !has_trend(&block) {
                block.design = Trend(Vec::new()).design(&block.samples);
            }
            block
        };
        Self { blocks: groups.par_iter().map(own).collect(), shared: None }
    }

    /// A quick likeness of the one block's likelihood, which sees both the wide pattern and the close
    /// one. None if the spread stations cannot give the trend.
    pub(super) fn sketch(problem: &KrigingProblem) -> Option<Self> {
        let samples = problem.samples;
        let cells = compact_groups(samples, samples.count().div_ceil(SKETCH_SPREAD));
        let spread: Vec<usize> = cells.iter().map(|cell| cell[cell.len() / 2]).collect();
        let shared = Some(block_of(problem, &spread)).filter(has_trend)?;
        let own = |mut group: Vec<usize>| {
            group.retain(|station| !spread.contains(station));
            block_of(problem, &[&spread[..], &group].concat())
        };
        let blocks = compact_groups(samples, SKETCH_GROUP).into_par_iter().map(own).collect();
        Some(Self { blocks, shared: Some(shared) })
    }

    /// The mean variance of the stations' noise.
    pub(super) fn mean_noise(&self) -> f64 {
        let sum = |block: &Block| block.noise.diagonal().column_vector().sum();
        let stations: usize = self.blocks.iter().map(|block| block.samples.count()).sum();
        self.blocks.iter().map(sum).sum::<f64>() / stations as f64
    }

    pub(super) fn deviance(
        &self,
        model: FieldModel,
        changes: &[Change],
    ) -> Result<Deviance, Error> {
        let each = self.blocks.par_iter().chain(&self.shared);
        let mut each: Vec<Deviance> =
            each.map(|block| block.deviance(model, changes)).collect::<Result<_, _>>()?;
        let size = changes.len();
        let mut sum =
            Deviance { value: 0.0, gradient: Col::zeros(size), curvature: Mat::zeros(size, size) };
        if let Some(shared) = each.pop_if(|_| self.shared.is_some()) {
            each = each.into_iter().map(|own| own.given(&shared)).collect();
            sum = shared;
        }
        for own in &each {
            sum.add(own);
        }
        Ok(sum)
    }
}

fn block_of(problem: &KrigingProblem, stations: &[usize]) -> Block {
    let samples = problem.samples.subset(stations);
    let design = Trend(problem.columns.to_vec()).design(&samples);
    Block { samples, design, noise: problem.noise.among(stations) }
}

fn has_trend(block: &Block) -> bool {
    Cholesky::of_independent(block.design.transpose() * &block.design).is_some()
}

/// Compact groups of stations that are each few enough for a matrix; all stations, unless `is_large`.
pub fn sampled_blocks(samples: &Samples, is_large: bool) -> Vec<Vec<usize>> {
    if !is_large {
        return vec![Vec::from_iter(0..samples.count())];
    }
    let all = compact_groups(samples, BLOCK);
    let step = all.len().div_ceil(MOST_BLOCKS);
    // The groups come from halving, so an even step would always take the same corner.
    let pick = |(number, run): (usize, &[Vec<usize>])| run[number % run.len()].clone();
    all.chunks(step).enumerate().map(pick).collect()
}
