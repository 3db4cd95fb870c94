//! Each cell's way down.

use rayon::prelude::*;

use crate::cells::Cells;

/// In place of a direction: the cell has no lower neighbour.
pub(crate) const NOWHERE: u8 = 8;
/// In place of a direction: the cell is not of the model.
pub(crate) const EMPTY: u8 = 9;

/// When a cell at the model's edge drains off it.
#[derive(Clone, Copy)]
pub(crate) enum OffTheEdge {
    Always,
    IfNoneIsLower,
}

pub(crate) fn opposite(direction: u8) -> u8 {
    (direction + 4) % 8
}

/// Towards the neighbour of the steepest slope. Of equal slopes, the first clockwise from the east is taken.
pub(crate) fn steepest(cells: &Cells, heights: &[f32], off_the_edge: OffTheEdge) -> Vec<u8> {
    let slope_off_the_edge = match off_the_edge {
        OffTheEdge::Always => f32::INFINITY,
        OffTheEdge::IfNoneIsLower => f32::MIN_POSITIVE,
    };
    let mut directions = vec![EMPTY; cells.count()];
    let rows = directions.par_chunks_mut(cells.cols).enumerate().skip(1).take(cells.rows() - 2);
    rows.for_each(move |(row, found)| {
        let span = cells.of_row(row);
        let own = &heights[span.clone()];
        let mut ranks = vec![rank(0.0, 0); own.len()];
        // A whole row for each direction in turn lets the compiler use vector instructions.
        for (direction, per_metre) in (0..).zip(cells.sizes[row].inverse_distances()) {
            let others = &heights[cells.neighbour(span.start, direction)..];
            for ((best, height), other) in ranks.iter_mut().zip(own).zip(others) {
                let slope = (height - other) * per_metre;
                let slope = if slope.is_nan() { slope_off_the_edge } else { slope };
                *best = rank(slope, direction).max(*best);
            }
        }
        for ((found, best), height) in found[1..].iter_mut().zip(ranks).zip(own) {
            let direction = if best > rank(0.0, 0) { 7 - (best & 7) as u8 } else { NOWHERE };
            *found = if height.is_nan() { EMPTY } else { direction };
        }
    });
    directions
}

/// Rises with a positive slope. Its last three bits hold the direction, so one maximum finds both, with
/// no branch.
#[inline]
fn rank(slope: f32, direction: u8) -> i32 {
    slope.to_bits().cast_signed() & !7 | i32::from(7 - direction)
}
