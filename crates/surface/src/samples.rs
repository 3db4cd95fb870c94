//! The stations that a surface is fitted to.

use geo::Coord;

use crate::space::{Position, Space, mean_position};

/// Weighted values at places. Ties between stations go to the earlier one, so their order
/// should not depend on the order of a file's rows.
#[derive(Debug, Clone)]
pub struct Samples {
    /// The geometry of `points`.
    pub space: Space,
    /// Where the stations are.
    pub points: Vec<Coord>,
    /// What was measured; finite.
    pub values: Vec<f64>,
    /// How much each value counts; finite and positive.
    pub weights: Vec<f64>,
    /// Each station's region; empty when there are no regions.
    pub regions: Vec<Option<usize>>,
    /// Each station's covariates; empty when there are none.
    pub covariates: Vec<Vec<f64>>,
}

/// A place to predict at, with what is known about it.
#[derive(Debug, Clone, Copy)]
pub struct Target<'a> {
    /// Its coordinates.
    pub at: Coord,
    /// Its region.
    pub region: Option<usize>,
    /// Its covariates, in the stations' order of columns.
    pub covariates: &'a [f64],
}

impl Target<'_> {
    /// A site of which only the place is known.
    pub fn at(at: Coord) -> Self {
        Self { at, region: None, covariates: &[] }
    }
}

impl Samples {
    /// Stations without regions or covariates.
    pub fn new(space: Space, points: Vec<Coord>, values: Vec<f64>, weights: Vec<f64>) -> Self {
        assert!(points.len() == values.len() && points.len() == weights.len());
        Self { space, points, values, weights, regions: Vec::new(), covariates: Vec::new() }
    }

    /// The number of stations.
    pub fn count(&self) -> usize {
        self.points.len()
    }

    /// One station as a place to predict at.
    pub fn site(&self, station: usize) -> Target<'_> {
        Target {
            at: self.points[station],
            region: self.regions.get(station).copied().flatten(),
            covariates: self.covariates.get(station).map_or(&[], Vec::as_slice),
        }
    }

    pub(crate) fn sites(&self) -> Vec<Target<'_>> {
        (0..self.count()).map(|station| self.site(station)).collect()
    }

    /// The listed stations alone.
    pub fn subset(&self, stations: &[usize]) -> Self {
        fn pick<T: Clone>(all: &[T], stations: &[usize]) -> Vec<T> {
            stations.iter().filter_map(|&station| all.get(station).cloned()).collect()
        }
        Self {
            space: self.space,
            points: pick(&self.points, stations),
            values: pick(&self.values, stations),
            weights: pick(&self.weights, stations),
            regions: pick(&self.regions, stations),
            covariates: pick(&self.covariates, stations),
        }
    }

    /// The stations' centre of mass.
    pub fn centre(&self) -> Coord {
        self.space.coord(mean_position(self.positions().into_iter()))
    }

    pub(crate) fn positions(&self) -> Vec<Position> {
        self.points.iter().map(|&at| self.space.position(at)).collect()
    }
}

pub(crate) fn mean_and_variance(values: &[f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    (mean, values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / count)
}
