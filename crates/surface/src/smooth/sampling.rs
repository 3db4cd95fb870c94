//! Samples a local mean on the lattice, and finds how each station's own smoothed value moves when
//! the station is left out.
//!
//! Leaving a station out alters only the nodes that it is a member of, and the smoother is linear,
//! so one pass serves all stations.

use rayon::prelude::*;
use skewmap_interrupt::checkpoint;

use super::LocalMean;
use super::filter::Stencil;
use super::lattice::Lattice;
use crate::Weights;
use crate::lanes::with_simd;
use crate::nodes::Block;

/// The lattice is sampled in patches of this side.
const PATCH: usize = 64;

pub(super) struct Sampling<'a> {
    pub(super) raw: &'a dyn LocalMean,
    pub(super) lattice: &'a Lattice,
    pub(super) stations: &'a [Stencil],
    pub(super) response: &'a [f64],
}

impl Sampling<'_> {
    /// The raw value of every node, and each station's change.
    pub(super) fn run(&self) -> (Vec<f64>, Vec<f64>) {
        let Lattice { cols, rows, .. } = *self.lattice;
        let mut values = vec![0.0; cols * rows];
        let strips = values.par_chunks_mut(PATCH * cols).enumerate();
        let scratch = || vec![0.0; self.stations.len()];
        let strip_changes: Vec<Weights> = strips
            .map_init(scratch, |changes, (strip, values)| {
                for col in (0..cols).step_by(PATCH) {
                    let (row, rows) = (strip * PATCH, values.len() / cols);
                    self.patch(
                        Block { col, row, cols: PATCH.min(cols - col), rows },
                        values,
                        changes,
                    );
                }
                let moved = changes.iter_mut().enumerate().filter(|(_, change)| **change != 0.0);
                moved.map(|(station, change)| (station, std::mem::take(change))).collect()
            })
            .collect();
        let mut changes = scratch();
        for (station, change) in strip_changes.into_iter().flatten() {
            changes[station] += change;
        }
        (values, changes)
    }

    /// `strip` holds the whole rows of the lattice that the patch lies in.
    fn patch(&self, patch: Block, strip: &mut [f64], changes: &mut [f64]) {
        checkpoint();
        let Self { raw, lattice, stations, response } = *self;
        let values = &raw.samples().values;
        let mut nodes = Vec::with_capacity(patch.count());
        for row in patch.row..patch.row + patch.rows {
            nodes.extend((patch.col..patch.col + patch.cols).map(|col| lattice.position(col, row)));
        }
        let Some(by_blocks) = raw.by_blocks() else {
            return raw.blends(patch.cols, nodes, &mut |number, blend| {
                let (col, row) = (patch.col + number % patch.cols, number / patch.cols);
                strip[row * lattice.cols + col] =
                    blend.mean_and_changes(values, |station, change| {
                        changes[station] +=
                            change * stations[station].response_to(response, col, patch.row + row);
                    });
            });
        };
        by_blocks.block_blends(patch.cols, nodes, &mut |blend| {
            let own = blend.block;
            let block = Block { col: patch.col + own.col, row: patch.row + own.row, ..own };
            let means = with_simd(
                #[inline(always)]
                || {
                    blend.means_and_changes(
                        values,
                        #[inline(always)]
                        |station, moves| {
                            changes[station] +=
                                stations[station].response_to_block(response, block, &moves);
                        },
                    )
                },
            );
            for (row, means) in (own.row..own.row + own.rows).zip(means.chunks(own.cols)) {
                strip[row * lattice.cols + block.col..][..own.cols].copy_from_slice(means);
            }
        });
    }
}
