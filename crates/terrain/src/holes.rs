//! Gives heights to the cells that have none, where the model surrounds them.
//!
//! Left empty, a hole would swallow every stream that meets it.

use std::collections::VecDeque;

use crate::cells::Cells;

/// Fills each hole from its rim inwards, with the mean of a cell's known neighbours. Returns whether
/// each cell was in one.
pub(crate) fn fill(cells: &Cells, heights: &mut [f32]) -> Vec<bool> {
    let is_outside = outside(cells, heights);
    let mut was_hole = vec![false; cells.count()];
    let mut ring = Vec::new();
    for cell in 0..cells.count() {
        if heights[cell].is_nan() && !is_outside[cell] && known_mean(cells, heights, cell).is_some()
        {
            was_hole[cell] = true;
            ring.push(cell);
        }
    }
    while !ring.is_empty() {
        let means: Vec<Option<f32>> =
            ring.iter().map(|&cell| known_mean(cells, heights, cell)).collect();
        let mut next = Vec::new();
        for (&cell, mean) in ring.iter().zip(means) {
            heights[cell] = mean.unwrap_or(f32::NAN);
            for other in cells.neighbours(cell) {
                if heights[other].is_nan() && !is_outside[other] && !was_hole[other] {
                    was_hole[other] = true;
                    next.push(other);
                }
            }
        }
        ring = next;
    }
    was_hole
}

/// The empty cells that are joined to the frame: the sea, or land beyond a clipped model.
fn outside(cells: &Cells, heights: &[f32]) -> Vec<bool> {
    let mut is_outside = vec![false; cells.count()];
    let mut queue = VecDeque::from([0usize]);
    is_outside[0] = true;
    while let Some(cell) = queue.pop_front() {
        // A step off the end of a row lands on the frame, and so does no harm.
        for other in
            [cell + 1, cell + cells.cols, cell.wrapping_sub(1), cell.wrapping_sub(cells.cols)]
        {
            if heights.get(other).is_some_and(|height| height.is_nan()) && !is_outside[other] {
                is_outside[other] = true;
                queue.push_back(other);
            }
        }
    }
    is_outside
}

fn known_mean(cells: &Cells, heights: &[f32], cell: usize) -> Option<f32> {
    let mut sum = 0.0;
    let mut count = 0.0;
    for other in cells.neighbours(cell) {
        if !heights[other].is_nan() {
            sum += f64::from(heights[other]);
            count += 1.0;
        }
    }
    (count > 0.0).then(|| (sum / count) as f32)
}
