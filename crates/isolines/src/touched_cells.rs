//! The cells of a grid that polygons touch.

use std::ops::Range;

use geo::{Coord, LinesIter, MultiPolygon};

/// For each row of a north-up grid, the runs of cells that are inside polygons or cut by their edge.
pub struct TouchedCells {
    runs: Vec<Vec<Range<usize>>>,
}

impl TouchedCells {
    /// `margin` widens the polygons by that many cells. At zero, a cell that only shares a side
    /// with them is out.
    pub fn new(
        polygons: &MultiPolygon,
        geotransform: [f64; 6],
        (cols, rows): (usize, usize),
        margin: f64,
    ) -> Self {
        let margin = margin - 1e-5;
        let [west, width, _, north, _, height] = geotransform;
        let in_cells = |at: Coord| Coord { x: (at.x - west) / width, y: (at.y - north) / height };
        let cells = |from: f64, to: f64, size: usize| {
            ((from - margin).floor() as usize).min(size)..((to + margin).ceil() as usize).min(size)
        };
        let mut runs = vec![Vec::new(); rows];
        let mut crossings = vec![Vec::new(); rows];
        for edge in polygons.lines_iter() {
            let (mut top, mut bottom) = (in_cells(edge.start), in_cells(edge.end));
            if top.y > bottom.y {
                std::mem::swap(&mut top, &mut bottom);
            }
            let x_at = |y: f64| match y {
                _ if y <= top.y => top.x,
                _ if y >= bottom.y => bottom.x,
                _ => top.x + (y - top.y) / (bottom.y - top.y) * (bottom.x - top.x),
            };
            for row in cells(top.y, bottom.y, rows) {
                let (a, b) = (x_at(row as f64 - margin), x_at(row as f64 + 1.0 + margin));
                runs[row].push(cells(a.min(b), a.max(b), cols));
                let middle = row as f64 + 0.5;
                if top.y <= middle && middle < bottom.y {
                    crossings[row].push(x_at(middle));
                }
            }
        }
        for (runs, mut crossings) in runs.iter_mut().zip(crossings) {
            crossings.sort_by(f64::total_cmp);
            runs.extend(crossings.chunks_exact(2).map(|pair| cells(pair[0], pair[1], cols)));
            runs.retain(|run| !run.is_empty());
            runs.sort_by_key(|run| run.start);
            runs.dedup_by(|next, run| {
                let overlaps = next.start <= run.end;
                run.end = if overlaps { run.end.max(next.end) } else { run.end };
                overlaps
            });
        }
        Self { runs }
    }

    /// Whether any of these cells is touched.
    pub fn touches(&self, cols: Range<usize>, rows: Range<usize>) -> bool {
        self.runs[rows].iter().flatten().any(|run| run.start < cols.end && cols.start < run.end)
    }

    /// Sets the untouched cells to NaN, in whole rows of `cols` values from `first_row` on.
    pub fn apply(&self, values: &mut [f32], cols: usize, first_row: usize) {
        for (row, runs) in values.chunks_mut(cols).zip(&self.runs[first_row..]) {
            let mut kept_to = 0;
            for run in runs {
                row[kept_to..run.start].fill(f32::NAN);
                kept_to = run.end;
            }
            row[kept_to..].fill(f32::NAN);
        }
    }
}
