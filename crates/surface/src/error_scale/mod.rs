//! How a map's error grows and shrinks from place to place.
//!
//! A station that is left out misses by r, of variance e^g m + n: m is the error that the map states, n
//! the station's own noise, and g a smooth field of mean zero. A few such fields are weighed against
//! g = 0, each by Laplace's method (Rasmussen and Williams 2006, section 3.4), and averaged.

mod average;
mod groups;

use geo::Coord;
use groups::Groups;
use rayon::prelude::*;

use crate::kriging::FieldSum;
use crate::{FieldModel, Samples, Shape, Space, Tile};

/// Fewer cannot show that one part of a map is worse than another.
const FEWEST_STATIONS: usize = 20;
/// More are thinned.
const MOST_STATIONS: usize = 10_000;

/// How a station that is left out is missed.
#[derive(Debug, Clone, Copy)]
pub struct Miss {
    /// Its value less its prediction.
    pub residual: f64,
    /// The mean square error that the map states for that prediction.
    pub stated: f64,
    /// What the station's own noise adds to the mean square of the residual.
    pub noise: f64,
}

/// A factor on the stated mean square error, which leaves its mean over the stations as it is.
#[derive(Debug, Clone, PartialEq)]
pub struct ErrorScale {
    /// The geometry of the centres.
    pub space: Space,
    /// Those of the groups of stations.
    pub centres: Vec<Coord>,
    /// The logarithm of the factor far from them all.
    pub constant: f64,
    /// Ranges in km, each with the charge of every centre on a Matérn kernel of smoothness 1.5.
    pub terms: Vec<(f64, Vec<f64>)>,
}

impl ErrorScale {
    /// None where the `misses`, one for each station, do not show an uneven error.
    pub fn fit(samples: &Samples, misses: &[Miss]) -> Option<Self> {
        let is_known = |miss: &Miss| miss.stated > 0.0 && (miss.residual + miss.noise).is_finite();
        let all = (0..misses.len()).step_by(misses.len().div_ceil(MOST_STATIONS).max(1));
        let stations: Vec<usize> = all.filter(|&station| is_known(&misses[station])).collect();
        if stations.len() < FEWEST_STATIONS {
            return None;
        }
        let samples = samples.subset(&stations);
        let misses: Vec<Miss> = stations.iter().map(|&station| misses[station]).collect();
        let mut this = Groups::of(&samples, &misses).average()?;

        let factors = this.at(&samples.points);
        let stated: f64 = misses.iter().map(|miss| miss.stated).sum();
        let scaled: f64 =
            misses.iter().zip(factors).map(|(miss, factor)| miss.stated * factor).sum();
        this.constant = (stated / scaled).ln();
        this.constant.is_finite().then_some(this)
    }

    /// The factor at each place.
    pub fn at(&self, places: &[Coord]) -> Vec<f64> {
        let sums: Vec<FieldSum> = self.sums().collect();
        let of_chunk = |chunk: &[Coord]| {
            let mut logs = vec![self.constant; chunk.len()];
            for sum in &sums {
                for (log, term) in logs.iter_mut().zip(sum.at(chunk)) {
                    *log += term;
                }
            }
            logs.into_iter().map(f64::exp)
        };
        places.par_chunks(1024).flat_map_iter(of_chunk).collect()
    }

    /// Multiplies the `errors` of a tile's cells by it.
    pub fn apply(&self, tile: &Tile, errors: &mut [f32]) {
        let mut logs = vec![self.constant; errors.len()];
        for sum in self.sums() {
            sum.add_on_tile(tile, 1.0, &mut logs);
        }
        for (error, log) in errors.iter_mut().zip(logs) {
            *error *= log.exp() as f32;
        }
    }

    fn sums(&self) -> impl Iterator<Item = FieldSum> {
        self.terms.iter().map(|(range_km, charges)| {
            FieldSum::new(self.space, field_of(*range_km), &self.centres, charges.iter().copied())
        })
    }
}

fn field_of(range_km: f64) -> FieldModel {
    FieldModel { shape: Shape::Matern(1.5), ..FieldModel::exponential(1.0, range_km, 0.0) }
}
