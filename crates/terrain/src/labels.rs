//! Which of some marked cells each cell's water reaches first.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use crate::cells::Cells;
use crate::directions::NOWHERE;

/// The label of a cell whose water reaches no mark.
pub(crate) const UNMARKED: u32 = 0;
const UNKNOWN: u32 = u32::MAX;

/// Each cell's label: one more than its mark's place among `marks`. The directions must have no loop.
pub(crate) fn by_first_mark(cells: &Cells, directions: &[u8], marks: &[usize]) -> Vec<u32> {
    let first_guess = |&direction: &u8| if direction < NOWHERE { UNKNOWN } else { UNMARKED };
    let mut labels: Vec<AtomicU32> =
        directions.par_iter().map(first_guess).map(AtomicU32::new).collect();
    for (label, &cell) in (1..).zip(marks) {
        *labels[cell].get_mut() = label;
    }
    // Two threads may follow one path, and then write the same label.
    cells.bands().into_par_iter().for_each(|band| {
        let mut path = Vec::new();
        for mut cell in band.start * cells.cols..band.end * cells.cols {
            let mut label = labels[cell].load(Relaxed);
            while label == UNKNOWN {
                path.push(cell);
                cell = cells.neighbour(cell, directions[cell]);
                label = labels[cell].load(Relaxed);
            }
            for cell in path.drain(..) {
                labels[cell].store(label, Relaxed);
            }
        }
    });
    labels.into_iter().map(AtomicU32::into_inner).collect()
}
