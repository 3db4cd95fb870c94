//! Inverse distance around the barriers, smoothed without crossing them.

use geo::Coord;
use rayon::prelude::*;

use super::filter::{Filter, Links};
use super::inverse_distance::IdwAround;
use super::lattice::CutLattice;
use crate::nodes::Block;
use crate::smooth::{Lattice, Smoothing};
use crate::surface::{apply, normalised};
use crate::{Error, Samples, Surface, Target, Weights};

/// A station's response is followed for so many smoothing lengths, where it has fallen to 1e-4.
const RESPONSE_LENGTHS: usize = 2;
/// The lattice is sampled in strips of so many rows, which bounds the responses that are held.
const STRIP_ROWS: usize = 128;

/// As [`crate::Smoothed`], on the same lattice.
pub(crate) struct SmoothedAround {
    raw: IdwAround,
    lattice: CutLattice,
    filter: Filter,
    /// How far a response reaches, in nodes.
    reach: usize,
    coefficients: Vec<f64>,
    /// How the smoothed value at each station moves when the station is left out.
    changes: Vec<f64>,
}

/// The weight of each raw node of a block in the smoothed value at one station.
struct Response {
    block: Block,
    weights: Vec<f32>,
}

impl Response {
    fn at(&self, col: usize, row: usize) -> f64 {
        let col = col.wrapping_sub(self.block.col);
        let row = row.wrapping_sub(self.block.row);
        let is_inside = col < self.block.cols && row < self.block.rows;
        if is_inside { self.weights[row * self.block.cols + col].into() } else { 0.0 }
    }
}

impl SmoothedAround {
    pub(crate) fn new(
        raw: IdwAround,
        smoothing: Smoothing,
        cover: &[Coord],
    ) -> Result<Self, Error> {
        let samples = raw.samples();
        let places = samples.points.iter().chain(cover).map(|&at| samples.space.position(at));
        let Lattice { first, step, cols, rows, .. } = Lattice::covering(smoothing, places)?;
        let mut this = Self {
            lattice: CutLattice::new(first, step, cols, rows, &raw.routes.mesh.walls),
            filter: Filter::new(smoothing.steps),
            reach: RESPONSE_LENGTHS * smoothing.steps,
            coefficients: Vec::new(),
            changes: Vec::new(),
            raw,
        };
        let (values, changes) = this.sample();
        let whole = Links::within(&this.lattice, Block { col: 0, row: 0, cols, rows });
        this.coefficients = this.filter.apply(&whole, &values);
        this.changes = changes;
        Ok(this)
    }

    /// The raw value of every node, and each station's change.
    fn sample(&self) -> (Vec<f64>, Vec<f64>) {
        let CutLattice { cols, rows, .. } = self.lattice;
        let stations = &self.raw.samples().values;
        let mut values = vec![0.0; cols * rows];
        let mut changes = vec![0.0; stations.len()];
        let mut responses: Vec<Option<Response>> = stations.iter().map(|_| None).collect();
        for (first, strip) in
            (0..rows).step_by(STRIP_ROWS).zip(values.chunks_mut(STRIP_ROWS * cols))
        {
            responses.par_iter_mut().enumerate().for_each(|(station, response)| {
                let block = self.block_about(station);
                if block.row + block.rows <= first {
                    *response = None;
                } else if block.row < first + STRIP_ROWS && response.is_none() {
                    *response = Some(self.response(station));
                }
            });
            let of_row = |(row, values): (usize, &mut [f64])| {
                let mut moved = Weights::new();
                for (col, value) in values.iter_mut().enumerate() {
                    let blend = self.raw.blend(self.lattice.place((first + row) * cols + col));
                    // Such a node is linked to none that is ever read.
                    if blend.members.is_empty() {
                        continue;
                    }
                    *value = blend.mean_and_changes(stations, |station, change| {
                        let response = responses[station].as_ref();
                        let weight = response.map_or(0.0, |own| own.at(col, first + row));
                        if weight != 0.0 {
                            moved.push((station, weight * change));
                        }
                    });
                }
                moved
            };
            let moved: Vec<Weights> = strip.par_chunks_mut(cols).enumerate().map(of_row).collect();
            for (station, change) in moved.into_iter().flatten() {
                changes[station] += change;
            }
        }
        (values, changes)
    }

    fn block_about(&self, station: usize) -> Block {
        let node = self.lattice.in_steps(self.raw.routes.mesh.places[station]);
        let side = 2 * self.reach + 2;
        Block {
            col: node.x as usize - self.reach,
            row: node.y as usize - self.reach,
            cols: side,
            rows: side,
        }
    }

    /// The smoother is symmetric, so this is the station's stencil, smoothed.
    fn response(&self, station: usize) -> Response {
        let block = self.block_about(station);
        let mut spike = vec![0.0; block.count()];
        for (node, weight) in self.stencil(self.raw.routes.mesh.places[station]) {
            let col = node % self.lattice.cols - block.col;
            let row = node / self.lattice.cols - block.row;
            spike[row * block.cols + col] = weight;
        }
        let weights = self.filter.apply(&Links::within(&self.lattice, block), &spike);
        Response { block, weights: weights.into_iter().map(|weight| weight as f32).collect() }
    }

    /// Empty in a sliver that holds no node.
    fn stencil(&self, at: Coord) -> Weights {
        let (mut weights, _) = self.lattice.stencil(at, &self.raw.routes.mesh.walls);
        weights.retain(|&(_, weight)| weight > 0.0);
        normalised(weights)
    }
}

impl Surface for SmoothedAround {
    fn samples(&self) -> &Samples {
        self.raw.samples()
    }

    fn reaches(&self, at: Coord) -> bool {
        let at = self.raw.routes.mesh.place(at);
        let Coord { x, y } = self.lattice.in_steps(at);
        let margin = self.reach as f64;
        let is_inside = |place: f64, size: usize| (margin..size as f64 - margin).contains(&place);
        is_inside(x, self.lattice.cols) && is_inside(y, self.lattice.rows)
    }

    fn predict(&self, site: Target) -> f64 {
        let mesh = &self.raw.routes.mesh;
        let at = mesh.place(site.at);
        let is_hole = if self.raw.neighbourhood.radius_km.is_some() {
            self.raw.predict(site).is_nan()
        } else {
            mesh.stations_reached(&mesh.view_from(at)).is_empty()
        };
        if is_hole || !self.reaches(site.at) {
            return f64::NAN;
        }
        let stencil = self.stencil(at);
        if stencil.is_empty() {
            self.raw.predict(site)
        } else {
            apply(&stencil, &self.coefficients)
        }
    }

    fn left_out(&self) -> Vec<f64> {
        let predict = |(station, &at): (usize, &Coord)| {
            let raw = self.raw.left_out_weights(station);
            let stencil = self.stencil(at);
            if raw.is_empty() || stencil.is_empty() {
                return apply(&raw, &self.samples().values);
            }
            apply(&stencil, &self.coefficients) + self.changes[station]
        };
        self.raw.routes.mesh.places.par_iter().enumerate().map(predict).collect()
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        let raw = self.raw.left_out_weights(station);
        if raw.is_empty() || self.stencil(self.raw.routes.mesh.places[station]).is_empty() {
            return raw;
        }
        let Response { block, weights: response } = self.response(station);
        let mut weights = vec![0.0; self.samples().count()];
        for (own, &share) in response.iter().enumerate().filter(|(_, share)| **share != 0.0) {
            let node =
                (block.row + own / block.cols) * self.lattice.cols + block.col + own % block.cols;
            let blend = self.raw.blend(self.lattice.place(node));
            for (member, weight) in normalised(blend.without(station).collect()) {
                weights[member] += f64::from(share) * weight;
            }
        }
        weights.into_iter().enumerate().filter(|&(_, weight)| weight != 0.0).collect()
    }
}
