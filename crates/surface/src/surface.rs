//! The one shape that every estimator has.

use geo::Coord;
use rayon::prelude::*;
use skewmap_interrupt::checkpoint;

use crate::{Samples, Target, Tile};

/// The fewest sites that a thread takes at once.
const TOGETHER: usize = 32;

/// A prediction as a sum over stations: pairs of a station and its coefficient.
/// Empty where there is no prediction.
pub type Weights = Vec<(usize, f64)>;

/// What is known about the places between the stations.
pub trait Terrain: Sync {
    /// The region that a place lies in.
    fn region(&self, _at: Coord) -> Option<usize> {
        None
    }

    /// The covariates at a place; NaN for those not known there.
    fn covariates(&self, _at: Coord) -> Vec<f64> {
        Vec::new()
    }
}

/// Terrain without regions or covariates.
pub struct Featureless;

impl Terrain for Featureless {}

/// A fitted estimator. NaN stands for "no estimate here" throughout.
pub trait Surface: Send + Sync {
    /// The stations it was fitted to.
    fn samples(&self) -> &Samples;

    /// The estimate at one site.
    fn predict(&self, site: Target) -> f64;

    /// The same at many.
    fn predict_all(&self, sites: &[Target]) -> Vec<f64> {
        predict_each(self, sites)
    }

    /// The variance of prediction of the true value at new sites, if the method has one for each place.
    fn variances(&self, _sites: &[Target]) -> Option<Vec<f64>> {
        None
    }

    /// The same at the stations' own places.
    fn variances_at_stations(&self) -> Option<Vec<f64>> {
        self.variances(&self.samples().sites())
    }

    /// The same for each of [`Self::left_out`], if the method knows them without its weights.
    fn left_out_variances(&self) -> Option<Vec<f64>> {
        None
    }

    /// False for a place beyond the ground that it was made for. Only a smoothed surface has such.
    fn reaches(&self, _at: Coord) -> bool {
        true
    }

    /// How the other stations' values make up a station's prediction when it is left out.
    fn left_out_weights(&self, station: usize) -> Weights;

    /// The same for several stations, which some methods do faster together.
    fn left_out_weights_of(&self, stations: &[usize]) -> Vec<Weights> {
        stations.iter().map(|&station| self.left_out_weights(station)).collect()
    }

    /// The estimates at a tile's cell centres, row by row from the north.
    fn fill(&self, tile: &Tile, terrain: &dyn Terrain) -> Vec<f32> {
        let estimate = |at| {
            self.predict(Target { at, region: None, covariates: &terrain.covariates(at) }) as f32
        };
        tile.centres().map(estimate).collect()
    }

    /// The variances at a tile's cell centres.
    fn fill_variance(&self, _tile: &Tile, _terrain: &dyn Terrain) -> Option<Vec<f32>> {
        None
    }

    /// The estimate at each station.
    fn fitted(&self) -> Vec<f64> {
        self.predict_all(&self.samples().sites())
    }

    /// Each station predicted from the others, with the parameters of the whole fit.
    fn left_out(&self) -> Vec<f64> {
        let values = &self.samples().values;
        (0..values.len())
            .into_par_iter()
            .with_min_len(TOGETHER)
            .inspect(|_| checkpoint())
            .map(|i| apply(&self.left_out_weights(i), values))
            .collect()
    }
}

/// One site at a time, on all threads.
pub(crate) fn predict_each(surface: &(impl Surface + ?Sized), sites: &[Target]) -> Vec<f64> {
    sites
        .par_iter()
        .with_min_len(TOGETHER)
        .inspect(|_| checkpoint())
        .map(|&site| surface.predict(site))
        .collect()
}

pub(crate) fn apply(weights: &Weights, values: &[f64]) -> f64 {
    if weights.is_empty() {
        return f64::NAN;
    }
    weights.iter().map(|&(station, weight)| weight * values[station]).sum()
}

/// Scales weights to sum to one.
pub(crate) fn normalised(mut weights: Weights) -> Weights {
    let total: f64 = weights.iter().map(|&(_, weight)| weight).sum();
    weights.iter_mut().for_each(|(_, weight)| *weight /= total);
    weights
}
