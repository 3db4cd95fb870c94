//! The weighted thin-plate smoothing spline through the stations.

mod band;
mod bending;
mod exact;
mod gcv;
mod reduced;
mod solution;

use rayon::prelude::*;

use crate::sites::{Sites, flat};
use bending::{FLAT_PLATE, ThinPlate};
pub use solution::Lambda;
use solution::Solution;

use crate::far_field::{add_directly, sum_on_tile};
use crate::nodes::Nodes;
use crate::space::{Position, Space};
use crate::tangent_plane::TangentPlane;
use crate::{Error, Samples, Surface, Target, Terrain, Tile, Weights};

/// Enough to fill the vector lanes many times over.
const SITES_AT_ONCE: usize = 256;

/// The surface Σ c r² ln r + d₀ + d₁x + d₂y, with r, x and y in km, where
/// (K + λ W⁻¹) c + T d = g and Tᵀc = 0 (Wahba 1990, section 2.4).
///
/// Beyond the stations it runs on as a plane, which can reach values that no station has.
pub struct Spline {
    samples: Samples,
    plane: TangentPlane,
    sites: Sites,
    solution: Solution,
}

impl Spline {
    /// Up to this many places, every one has a term; the time grows as its cube.
    pub const EXACT_LIMIT: usize = 5_000;
    /// The number of terms above [`Self::EXACT_LIMIT`].
    pub const KNOTS: usize = 1_500;
    /// The most stations taken.
    pub const LIMIT: usize = 500_000;

    /// Fits the spline: exactly where that is quick, else with [`Self::KNOTS`] terms.
    pub fn fit(samples: Samples, lambda: Lambda) -> Result<Self, Error> {
        let knots = (samples.count() > Self::EXACT_LIMIT).then_some(Self::KNOTS);
        Self::fit_with_knots(samples, lambda, knots)
    }

    /// Fits the spline with so many terms; None puts one at every place.
    pub fn fit_with_knots(
        samples: Samples,
        lambda: Lambda,
        knots: Option<usize>,
    ) -> Result<Self, Error> {
        let method = "the spline";
        if samples.count() > Self::LIMIT {
            return Err(Error::TooManyStations {
                method,
                limit: Self::LIMIT,
                found: samples.count(),
            });
        }
        let plane = TangentPlane::around(samples.space, &samples.positions());
        let sites = Sites::merge(&samples, &plane, 2e-4);
        if sites.count() < 3 {
            return Err(Error::TooFewStations { method, needed: 3, found: sites.count() });
        }
        let solution = match knots.filter(|&knots| knots < sites.count()) {
            Some(knots) => reduced::solve(&sites, lambda, knots)?,
            None => exact::solve(&sites, lambda)?,
        };
        Ok(Self { samples, plane, sites, solution })
    }

    /// The λ used.
    pub fn lambda(&self) -> f64 {
        self.solution.lambda
    }

    /// The effective degrees of freedom: 3 for a plane, the number of places for interpolation.
    pub fn degrees_of_freedom(&self) -> f64 {
        self.solution.leverages.iter().sum()
    }

    /// The number of terms, if it is less than the number of places.
    pub fn knots(&self) -> Option<usize> {
        Some(self.solution.terms.len()).filter(|&knots| knots < self.sites.count())
    }

    /// The groups of stations that were merged by weight for lying within a metre.
    pub fn merged(&self) -> impl Iterator<Item = &[usize]> {
        self.sites.merged()
    }

    fn place(&self, at: Position) -> Position {
        flat(self.plane.project(at))
    }

    fn with_plane(&self, at: Position, bent: f64) -> f64 {
        let [level, east, north] = self.solution.plane;
        bent + level + east * at[0] + north * at[1]
    }

    /// Splits a left-out station's prediction into the share of the other sites, and the weights
    /// of the stations that stay at its own.
    fn shares(&self, station: usize) -> (f64, Weights) {
        let site = self.sites.of_station[station];
        let partners = self.sites.members[site].iter().filter(|&&other| other != station);
        let leverage = self.solution.leverages[site].clamp(1e-300, 1.0);
        let mut weights: Weights = partners.map(|&i| (i, self.samples.weights[i])).collect();
        if weights.is_empty() {
            return (1.0, weights);
        }
        // The other sites count as one observation here, of this weight.
        let others = self.sites.weights[site] * (1.0 - leverage) / leverage;
        let total = others + weights.iter().map(|(_, weight)| weight).sum::<f64>();
        weights.iter_mut().for_each(|(_, weight)| *weight /= total);
        (others / total, weights)
    }
}

impl Surface for Spline {
    fn samples(&self) -> &Samples {
        &self.samples
    }

    fn predict(&self, site: Target) -> f64 {
        let at = self.place(self.samples.space.position(site.at));
        let mut bent = [[0.0]];
        add_directly(&FLAT_PLATE, &self.solution.terms, &[at], &mut bent);
        self.with_plane(at, bent[0][0])
    }

    fn predict_all(&self, sites: &[Target]) -> Vec<f64> {
        let of_chunk = |chunk: &[Target]| {
            let place = |site: &Target| self.place(self.samples.space.position(site.at));
            let positions: Vec<Position> = chunk.iter().map(place).collect();
            let mut sums = vec![[0.0]; chunk.len()];
            add_directly(&FLAT_PLATE, &self.solution.terms, &positions, &mut sums);
            positions.into_iter().zip(sums).map(|(at, [bent])| self.with_plane(at, bent))
        };
        sites.par_chunks(SITES_AT_ONCE).flat_map_iter(of_chunk).collect()
    }

    fn fill(&self, tile: &Tile, _: &dyn Terrain) -> Vec<f32> {
        let space = self.samples.space;
        let kernel = if space == Space::Sphere {
            ThinPlate { smooth_within_km: 15_000.0 }
        } else {
            FLAT_PLATE
        };
        let mut nodes = Nodes::of_tile(space, tile);
        nodes.positions.iter_mut().for_each(|at| *at = self.place(*at));
        let place = |col, row| self.place(space.position(tile.node(col, row)));
        let sums = sum_on_tile(&kernel, &self.solution.terms, &nodes, &place);
        nodes
            .positions
            .iter()
            .zip(sums)
            .map(|(&at, [bent])| self.with_plane(at, bent) as f32)
            .collect()
    }

    fn fitted(&self) -> Vec<f64> {
        self.sites.of_station.iter().map(|&site| self.solution.fitted[site]).collect()
    }

    fn left_out(&self) -> Vec<f64> {
        let predict = |(station, &site): (usize, &usize)| {
            let (share, partners) = self.shares(station);
            let own: f64 =
                partners.iter().map(|&(i, weight)| weight * self.samples.values[i]).sum();
            share * self.solution.left_out[site] + own
        };
        self.sites.of_station.iter().enumerate().map(predict).collect()
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        self.left_out_weights_of(&[station]).remove(0)
    }

    fn left_out_weights_of(&self, stations: &[usize]) -> Vec<Weights> {
        let Some(solver) = &self.solution.solver else {
            return vec![Weights::new(); stations.len()];
        };
        let sites: Vec<usize> =
            stations.iter().map(|&station| self.sites.of_station[station]).collect();
        let of_station = |((&station, &site), row): ((&usize, &usize), Vec<f64>)| {
            if !self.solution.left_out[site].is_finite() {
                return Weights::new();
            }
            let (share, mut weights) = self.shares(station);
            for (i, &other) in
                self.sites.of_station.iter().enumerate().filter(|&(_, &other)| other != site)
            {
                let within_site = self.samples.weights[i] / self.sites.weights[other];
                weights.push((i, -share * row[other] / row[site] * within_site));
            }
            weights
        };
        stations
            .iter()
            .zip(&sites)
            .zip(solver.residual_rows(&self.sites, &sites))
            .map(of_station)
            .collect()
    }
}
