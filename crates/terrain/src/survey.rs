//! Measures the land that drains to each outlet without passing another.

use std::collections::BTreeMap;
use std::ops::{AddAssign, Range};

use rayon::prelude::*;

use crate::Drainage;
use crate::cells::CellSize;
use crate::directions::{EMPTY, NOWHERE};
use crate::labels::UNMARKED;
use crate::outline::Side;

/// Areas, and what is to be averaged over them times its area.
#[derive(Clone, Copy, Default)]
pub(crate) struct Sums {
    pub(crate) km2: f64,
    pub(crate) holes_km2: f64,
    pub(crate) height: f64,
    pub(crate) slope: f64,
}

impl AddAssign for Sums {
    fn add_assign(&mut self, other: Self) {
        self.km2 += other.km2;
        self.holes_km2 += other.holes_km2;
        self.height += other.height;
        self.slope += other.slope;
    }
}

/// The cells of one label.
#[derive(Clone, Default)]
pub(crate) struct Part {
    pub(crate) sums: Sums,
    pub(crate) touches_edge: bool,
    /// Its outer sides, each with the label beyond it.
    pub(crate) sides: Vec<(Side, u32)>,
}

impl Drainage {
    /// One for each of `count` labels.
    pub(crate) fn survey(&self, labels: &[u32], count: usize) -> Vec<Part> {
        let bands = self.cells.bands().into_par_iter();
        let by_band: Vec<_> = bands.map(|rows| self.survey_band(labels, rows)).collect();
        let mut parts = vec![Part::default(); count];
        for (label, piece) in by_band.into_iter().flatten() {
            let part = &mut parts[label as usize];
            part.sums += piece.sums;
            part.touches_edge |= piece.touches_edge;
            part.sides.extend(piece.sides);
        }
        parts
    }

    fn survey_band(&self, labels: &[u32], rows: Range<usize>) -> BTreeMap<u32, Part> {
        let mut parts: BTreeMap<u32, Part> = BTreeMap::new();
        for row in rows {
            let span = self.cells.of_row(row);
            let mut start = span.start;
            for run in labels[span].chunk_by(u32::eq) {
                if run[0] != UNMARKED {
                    let part = parts.entry(run[0]).or_default();
                    for cell in start..start + run.len() {
                        part.sums += self.sums_of(cell, self.cells.sizes[row]);
                        self.add_sides(cell, labels, part);
                    }
                }
                start += run.len();
            }
        }
        parts
    }

    fn sums_of(&self, cell: usize, size: CellSize) -> Sums {
        let km2 = size.area_km2();
        let Some(ground) = &self.ground else { return Sums { km2, ..Sums::default() } };
        let own = ground.heights_m[cell];
        let mut rises = [0.0; 8];
        for (direction, rise) in (0..).zip(&mut rises) {
            let other = ground.heights_m[self.cells.neighbour(cell, direction)];
            *rise = if other.is_nan() { 0.0 } else { f64::from(other - own) };
        }
        // Horn's (1981) slope, as in GDAL and ArcGIS.
        let [e, se, s, sw, w, nw, n, ne] = rises;
        let along_row = (ne + 2.0 * e + se - nw - 2.0 * w - sw) / (8.0 * size.width_m);
        let along_column = (sw + 2.0 * s + se - nw - 2.0 * n - ne) / (8.0 * size.height_m);
        Sums {
            km2,
            holes_km2: if ground.was_hole[cell] { km2 } else { 0.0 },
            height: km2 * f64::from(own),
            slope: km2 * (along_row * along_row + along_column * along_column).sqrt(),
        }
    }

    fn add_sides(&self, cell: usize, labels: &[u32], part: &mut Part) {
        for facing in [0, 2, 4, 6] {
            let other = self.cells.neighbour(cell, facing);
            if labels[other] == labels[cell] {
                continue;
            }
            part.sides.push((Side::of(&self.cells, cell, facing), labels[other]));
            // Some programs turn every outermost cell outwards, so that no basin has one.
            let is_outermost = self.directions[other] < NOWHERE && self.downstream(other).is_none();
            part.touches_edge |= self.directions[other] == EMPTY || is_outermost;
        }
    }
}
