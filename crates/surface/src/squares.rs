//! Lays scattered places out as squares of nodes, so that they share searches as a tile's cells do.

use rayon::prelude::*;

use crate::Target;
use crate::buckets::{Placed, arrange};
use crate::lanes::WIDTH;
use crate::nodes::{Nodes, Order};
use crate::space::Space;

/// The places of a full square, which has 64 along a side.
const FULL: usize = 4096;

/// A value for each site, from a function that gives those of a square's nodes.
pub(crate) fn map_in_squares(
    space: Space,
    sites: &[Target],
    fill: impl Fn(&Nodes) -> Vec<f64> + Sync,
) -> Vec<f64> {
    let place = |(number, site): (usize, &Target)| Placed {
        position: space.position(site.at),
        station: number,
    };
    let mut places: Vec<Placed> = sites.par_iter().enumerate().map(place).collect();
    arrange(&mut places, FULL);
    let squares: Vec<Vec<f64>> =
        places.par_chunks_mut(FULL).map(|square| fill_square(square, &fill)).collect();
    let mut values = vec![0.0; sites.len()];
    for (placed, value) in places.iter().zip(squares.into_iter().flatten()) {
        values[placed.station] = value;
    }
    values
}

/// Sorts the places, and gives their values in that order.
fn fill_square(places: &mut [Placed], fill: impl Fn(&Nodes) -> Vec<f64>) -> Vec<f64> {
    arrange(places, WIDTH);
    let mut side = 1;
    while side * side < places.len() {
        side *= 2;
    }
    // The spare nodes repeat the last place.
    let mut positions = vec![places[places.len() - 1].position; side * side];
    for (rank, placed) in places.iter().enumerate() {
        positions[node_of(rank, side)] = placed.position;
    }
    let values = fill(&Nodes { order: Order::Scattered, cols: side, positions });
    (0..places.len()).map(|rank| values[node_of(rank, side)]).collect()
}

/// In Morton's order, each quarter of a run of places fills a quarter of its block.
fn node_of(rank: usize, side: usize) -> usize {
    let mut col = 0;
    let mut row = 0;
    for bit in 0..FULL.ilog(4) {
        col |= (rank >> (2 * bit) & 1) << bit;
        row |= (rank >> (2 * bit + 1) & 1) << bit;
    }
    row * side + col
}
