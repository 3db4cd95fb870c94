//! Where each cell's water goes, and how much land drains through it.

use rayon::prelude::*;

use crate::cells::{CellSize, Cells};
use crate::directions::{self, EMPTY, NOWHERE, OffTheEdge, opposite};
use crate::{Coding, depressions, flats, holes};

/// A model's streams. It takes about 10 bytes a cell, and holds up to four billion.
pub struct Drainage {
    pub(crate) cells: Cells,
    pub(crate) directions: Vec<u8>,
    /// Each cell's own area, and all that drains through it.
    pub(crate) upstream_km2: Vec<f32>,
    /// None if it was made from directions.
    pub(crate) ground: Option<Ground>,
}

pub(crate) struct Ground {
    /// With the holes filled, and not the depressions.
    pub(crate) heights_m: Vec<f32>,
    pub(crate) was_hole: Vec<bool>,
}

impl Drainage {
    /// From heights in metres, NaN where there is none, with a row for each of `sizes`. Holes and
    /// depressions are filled, so all water leaves at the model's edge.
    pub fn of_elevations(mut heights_m: Vec<f32>, sizes: &[CellSize]) -> Self {
        let cells = Cells::framing(&mut heights_m, sizes);
        let was_hole = holes::fill(&cells, &mut heights_m);
        let filled = depressions::filled(&cells, &heights_m);
        let mut directions = directions::steepest(&cells, &filled, OffTheEdge::IfNoneIsLower);
        flats::drain(&cells, filled, &mut directions);
        Self::new(cells, directions, Some(Ground { heights_m, was_hole }))
    }

    /// From another program's directions, with the first row in the north. Its sinks stay, and cells
    /// that lead round in a circle become sinks.
    pub fn of_directions(mut codes: Vec<f32>, sizes: &[CellSize], coding: Coding) -> Self {
        let cells = Cells::framing(&mut codes, sizes);
        let directions =
            codes.into_par_iter().map(|code| coding.read(code).unwrap_or(EMPTY)).collect();
        Self::new(cells, directions, None)
    }

    fn new(cells: Cells, mut directions: Vec<u8>, ground: Option<Ground>) -> Self {
        const DONE: u8 = u8::MAX;
        let mut waiting = count_donors(&cells, &directions);
        let mut upstream_km2 = vec![0.0; cells.count()];
        upstream_km2.par_chunks_mut(cells.cols).zip(&cells.sizes).for_each(|(row, size)| {
            row.fill(size.area_km2() as f32);
        });
        // A cell passes its area on once all its donors have.
        for mut cell in 0..cells.count() {
            while waiting[cell] == 0 && directions[cell] < NOWHERE {
                waiting[cell] = DONE;
                let next = cells.neighbour(cell, directions[cell]);
                if directions[next] == EMPTY {
                    break;
                }
                upstream_km2[next] += upstream_km2[cell];
                waiting[next] -= 1;
                cell = next;
            }
        }
        for (direction, waiting) in directions.iter_mut().zip(waiting) {
            if waiting != DONE && *direction < NOWHERE {
                *direction = NOWHERE;
            }
        }
        Self { cells, directions, upstream_km2, ground }
    }

    /// None at a sink, and at the model's edge.
    pub(crate) fn downstream(&self, cell: usize) -> Option<usize> {
        let direction = Some(self.directions[cell]).filter(|&direction| direction < NOWHERE)?;
        Some(self.cells.neighbour(cell, direction)).filter(|&next| self.directions[next] != EMPTY)
    }

    /// The neighbour that sends it the most water.
    pub(crate) fn upstream(&self, cell: usize) -> Option<usize> {
        let donors = self.cells.neighbours(cell).into_iter();
        donors
            .filter(|&other| self.downstream(other) == Some(cell))
            .max_by(|&a, &b| self.upstream_km2[a].total_cmp(&self.upstream_km2[b]))
    }
}

/// How many neighbours drain into each cell.
fn count_donors(cells: &Cells, directions: &[u8]) -> Vec<u8> {
    let mut counts = vec![0; cells.count()];
    let rows = counts.par_chunks_mut(cells.cols).enumerate().skip(1).take(cells.rows() - 2);
    rows.for_each(|(row, counts)| {
        let span = cells.of_row(row);
        for way in 0..8 {
            let others = &directions[cells.neighbour(span.start, way)..][..span.len()];
            for (count, &direction) in counts[1..].iter_mut().zip(others) {
                *count += u8::from(direction == opposite(way));
            }
        }
    });
    counts
}
