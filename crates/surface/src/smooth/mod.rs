//! Thin-plate smoothing of a local mean, with exact leave-one-out.

mod blend;
mod block_blend;
mod cells;
mod filter;
mod lattice;
mod sampling;

use std::sync::OnceLock;

pub(crate) use blend::Blend;
pub(crate) use block_blend::BlockBlend;
pub use cells::smooth_cells;
pub(crate) use filter::Stencil;
use geo::Coord;
pub(crate) use lattice::Lattice;
pub use lattice::Smoothing;
use rayon::prelude::*;
use sampling::Sampling;

use crate::nodes::Nodes;
use crate::space::Position;
use crate::{Error, Samples, Surface, Target, Terrain, Tile, Weights};

/// A surface that is a weighted mean of nearby stations at each place.
pub trait LocalMean: Surface {
    /// Whether some places have no estimate.
    fn has_holes(&self) -> bool;

    /// Gives the blend of each of a rectangle of positions, by its number. Holes are filled.
    fn blends(&self, cols: usize, positions: Vec<[f64; 3]>, visit: &mut dyn FnMut(usize, &Blend));

    /// The quicker way to the same blends, if it has one.
    fn by_blocks(&self) -> Option<&dyn BlockMean> {
        None
    }
}

/// A local mean in which every place has a station to spare.
pub trait BlockMean {
    /// Gives the blends of a rectangle of positions, a small block at a time.
    fn block_blends(
        &self,
        cols: usize,
        positions: Vec<[f64; 3]>,
        visit: &mut dyn FnMut(&BlockBlend),
    );
}

/// A local mean sampled on a lattice, smoothed, and masked again where it had no estimate.
pub struct Smoothed {
    raw: Box<dyn LocalMean>,
    lattice: Lattice,
    coefficients: Vec<f64>,
    response: Vec<f64>,
    stations: Vec<Stencil>,
    /// How the smoothed value at each station moves when the station is left out.
    changes: Vec<f64>,
    blends: OnceLock<Vec<Blend>>,
}

impl Smoothed {
    /// Smooths `raw`. The result has estimates about the stations and within the outline `cover`.
    pub fn new(
        raw: Box<dyn LocalMean>,
        smoothing: Smoothing,
        cover: &[Coord],
    ) -> Result<Self, Error> {
        let samples = raw.samples();
        let positions = samples.positions();
        let covered = cover.iter().map(|&at| samples.space.position(at));
        let lattice = Lattice::covering(smoothing, positions.iter().copied().chain(covered))?;
        let stations: Vec<Stencil> =
            positions.into_iter().filter_map(|at| lattice.stencil(at)).collect();
        let response = filter::spike_response(smoothing.steps);
        let (values, changes) = Sampling {
            raw: raw.as_ref(),
            lattice: &lattice,
            stations: &stations,
            response: &response,
        }
        .run();
        let coefficients = filter::smooth(values, lattice.cols, smoothing.steps);
        Ok(Self {
            raw,
            lattice,
            coefficients,
            response,
            stations,
            changes,
            blends: OnceLock::new(),
        })
    }

    fn read(&self, at: Position) -> f64 {
        self.lattice
            .stencil(at)
            .map_or(f64::NAN, |at| at.read(&self.coefficients, self.lattice.cols))
    }

    fn is_hole_without(&self, station: usize) -> bool {
        self.stations.len() == 1
            || self.raw.has_holes() && self.raw.left_out_weights(station).is_empty()
    }

    fn all_blends(&self) -> &[Blend] {
        self.blends.get_or_init(|| {
            let Lattice { cols, rows, .. } = self.lattice;
            let mut blends = vec![Blend::default(); cols * rows];
            let positions = (0..blends.len()).map(|i| self.lattice.position(i % cols, i / cols));
            self.raw
                .blends(cols, positions.collect(), &mut |i, blend| blends[i] = blend.normalised());
            blends
        })
    }
}

impl Surface for Smoothed {
    fn samples(&self) -> &Samples {
        self.raw.samples()
    }

    fn reaches(&self, at: Coord) -> bool {
        self.lattice.holds(self.samples().space.position(at))
    }

    fn predict(&self, site: Target) -> f64 {
        if self.raw.has_holes() && self.raw.predict(site).is_nan() {
            return f64::NAN;
        }
        self.read(self.samples().space.position(site.at))
    }

    fn fill(&self, tile: &Tile, terrain: &dyn Terrain) -> Vec<f32> {
        let nodes = Nodes::of_tile(self.samples().space, tile);
        let mut values: Vec<f32> = nodes.positions.iter().map(|&at| self.read(at) as f32).collect();
        if self.raw.has_holes() {
            let holes = self.raw.fill(tile, terrain).into_iter().map(f32::is_nan);
            values.iter_mut().zip(holes).filter(|&(_, hole)| hole).for_each(|(v, _)| *v = f32::NAN);
        }
        values
    }

    fn fitted(&self) -> Vec<f64> {
        let read = |station: &Stencil| station.read(&self.coefficients, self.lattice.cols);
        self.stations.par_iter().map(read).collect()
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        if self.is_hole_without(station) {
            return Weights::new();
        }
        let blends = self.all_blends();
        let here = &self.stations[station];
        let mut weights = vec![0.0; self.stations.len()];
        let reach = self.lattice.reach;
        for row in here.row - reach..=here.row + reach {
            for col in here.col - reach..=here.col + reach {
                let response = here.response_to(&self.response, col, row);
                blends[row * self.lattice.cols + col].add_without(station, response, &mut weights);
            }
        }
        weights.into_iter().enumerate().filter(|&(_, weight)| weight != 0.0).collect()
    }

    fn left_out(&self) -> Vec<f64> {
        let predict = |station: usize| match self.is_hole_without(station) {
            true => f64::NAN,
            false => {
                self.stations[station].read(&self.coefficients, self.lattice.cols)
                    + self.changes[station]
            }
        };
        (0..self.stations.len()).into_par_iter().map(predict).collect()
    }
}
