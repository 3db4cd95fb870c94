//! Raises each depression to the height at which it spills.
//!
//! The result is that of a priority flood. But only the passes between the pits' catchments are sorted,
//! and not the cells, as by Cordonnier, Bovy and Braun (2019).

use std::ops::Range;

use rayon::prelude::*;

use crate::cells::Cells;
use crate::directions::{self, NOWHERE, OffTheEdge};
use crate::labels::{self, UNMARKED};

/// A way between two catchments, by their labels.
#[derive(Clone, Copy)]
struct Pass {
    ends: [u32; 2],
    height: f32,
}

pub(crate) fn filled(cells: &Cells, heights: &[f32]) -> Vec<f32> {
    let (labels, pits) = catchments_of_pits(cells, heights);
    let by_band: Vec<Vec<Pass>> = cells
        .bands()
        .into_par_iter()
        .map(|rows| passes_in(cells, heights, &labels, rows))
        .collect();
    let levels = spill_levels(by_band.into_iter().flatten().collect(), pits + 1);
    let raised = |(label, &height): (u32, &f32)| {
        let level = levels[label as usize];
        if level > height { level } else { height }
    };
    labels.into_iter().zip(heights).map(raised).collect()
}

/// Each cell's label, and the number of pits. What drains off the model is unmarked.
fn catchments_of_pits(cells: &Cells, heights: &[f32]) -> (Vec<u32>, usize) {
    const TO_EARLIER_CELLS: Range<u8> = 4..8;
    let mut directions = directions::steepest(cells, heights, OffTheEdge::Always);
    let mut pits = Vec::new();
    for (cell, direction) in directions.iter_mut().enumerate() {
        if *direction != NOWHERE {
            continue;
        }
        // A flat then has a few pits, and not one in every cell.
        let is_level = |&way: &u8| heights[cells.neighbour(cell, way)] == heights[cell];
        match TO_EARLIER_CELLS.clone().find(is_level) {
            Some(way) => *direction = way,
            None => pits.push(cell),
        }
    }
    (labels::by_first_mark(cells, &directions, &pits), pits.len())
}

/// The lowest pass between each two catchments that meet in these rows, and some higher ones.
fn passes_in(cells: &Cells, heights: &[f32], labels: &[u32], rows: Range<usize>) -> Vec<Pass> {
    const SLOT_BITS: u32 = 14;
    let mut passes: Vec<Pass> = Vec::new();
    // Where each pair was last seen. A pair that has lost its slot is only listed again.
    let mut slots = vec![u32::MAX; 1 << SLOT_BITS];
    for cell in rows.flat_map(|row| cells.of_row(row)) {
        for &other in &cells.neighbours(cell)[..4] {
            if labels[other] == labels[cell] {
                continue;
            }
            let ends = [labels[cell].min(labels[other]), labels[cell].max(labels[other])];
            let height = heights[cell].max(heights[other]);
            let hash = (ends[0].wrapping_mul(0x9e37_79b9) ^ ends[1]).wrapping_mul(0x85eb_ca6b);
            let slot = &mut slots[(hash >> (32 - SLOT_BITS)) as usize];
            match passes.get_mut(*slot as usize) {
                Some(known) if known.ends == ends => known.height = known.height.min(height),
                _ => {
                    *slot = passes.len() as u32;
                    passes.push(Pass { ends, height });
                }
            }
        }
    }
    passes
}

/// Water rises over one pass after another, and joins catchments into lakes. A lake's level is the
/// height at which it first finds a way off the model.
fn spill_levels(mut passes: Vec<Pass>, catchments: usize) -> Vec<f32> {
    passes.par_sort_unstable_by(|a, b| a.height.total_cmp(&b.height));
    let mut levels = vec![f32::NEG_INFINITY; catchments];
    let mut parents: Vec<u32> = (0..catchments as u32).collect();
    // The catchments of a lake form a ring through these links.
    let mut links = parents.clone();
    for Pass { ends, height } in passes {
        let [first, second] = ends.map(|end| root(&mut parents, end));
        let lower = first.min(second);
        let higher = first.max(second);
        if lower == higher {
            continue;
        }
        parents[higher as usize] = lower;
        if lower != UNMARKED {
            links.swap(lower as usize, higher as usize);
            continue;
        }
        let mut member = higher;
        loop {
            levels[member as usize] = height;
            member = links[member as usize];
            if member == higher {
                break;
            }
        }
    }
    levels
}

fn root(parents: &mut [u32], mut label: u32) -> u32 {
    while parents[label as usize] != label {
        let grandparent = parents[parents[label as usize] as usize];
        parents[label as usize] = grandparent;
        label = grandparent;
    }
    label
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::CellSize;

    /// Planchon and Darboux's way: flood all, and let it drain until nothing changes.
    fn filled_slowly(cells: &Cells, heights: &[f32]) -> Vec<f32> {
        let flooded =
            |height: &f32| if height.is_nan() { f32::NEG_INFINITY } else { f32::INFINITY };
        let mut water: Vec<f32> = heights.iter().map(flooded).collect();
        loop {
            let before = water.clone();
            for cell in (0..cells.count()).filter(|&cell| !heights[cell].is_nan()) {
                let around = cells.neighbours(cell).map(|other| water[other]);
                water[cell] = around.into_iter().fold(f32::INFINITY, f32::min).max(heights[cell]);
            }
            if water == before {
                return water;
            }
        }
    }

    #[test]
    fn rough_ground_is_filled_as_by_the_slow_way() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        for steps in [2, 5, 30, 100_000] {
            let mut heights: Vec<f32> =
                (0..37 * 150).map(|_| rng.random_range(0..steps) as f32 - 3.0).collect();
            heights[37 * 70..37 * 70 + 20].fill(f32::NAN);
            let size = CellSize { width_m: 8.0, height_m: 10.0 };
            let cells = Cells::framing(&mut heights, &[size; 150]);
            let found = filled(&cells, &heights);
            let expected = filled_slowly(&cells, &heights);
            for cell in (0..cells.count()).filter(|&cell| !heights[cell].is_nan()) {
                assert_eq!(found[cell], expected[cell], "{steps} steps, cell {cell}");
            }
        }
    }
}
