//! Moves a site onto its stream.

use std::collections::HashSet;

use geo::Coord;

use crate::Drainage;
use crate::directions::EMPTY;

/// How far a site may move, with a listed area and without; but always [`LEAST_REACH_CELLS`].
const REACH_M: [f64; 2] = [500.0, 200.0];
const LEAST_REACH_CELLS: f64 = 3.0;

/// A cell that drains this much is on a stream, however much more others drain. In a coarse model it
/// takes [`STREAM_CELLS`].
const STREAM_KM2: f64 = 1.0;
const STREAM_CELLS: f64 = 100.0;
/// No site's place is known better than this, nor than a cell.
const LEAST_DOUBT_M: f64 = 20.0;
/// A stream that is farther than the chosen one by this much, and by three cells, raises no doubt.
const LEAST_MARGIN_M: f64 = 50.0;

/// The cell that a site's basin drains through.
#[derive(Debug, Clone, Copy)]
pub struct Outlet {
    pub(crate) cell: usize,
    /// Its centre, as a column and a row.
    pub at: Coord,
    /// How far that is from the site.
    pub moved_m: f64,
    /// Whether another stream would have done nearly as well.
    pub is_branch_in_doubt: bool,
}

/// A cell within a site's reach.
#[derive(Clone, Copy)]
struct Near {
    cell: usize,
    metres: f64,
    km2: f64,
}

impl Drainage {
    /// That of a site `at` a column and a row. None if the model has no cell there.
    ///
    /// `reach_m` is how far it may move, in place of the usual limit. If no cell within that has from
    /// half to twice its `listed_km2`, it is moved as one that has no listed area.
    pub fn outlet(
        &self,
        at: Coord,
        listed_km2: Option<f64>,
        reach_m: Option<f64>,
    ) -> Option<Outlet> {
        let own = self.cells.at(at)?;
        let size = self.cells.size_of(own);
        let side_m = size.width_m.max(size.height_m);
        let [listed_reach, plain_reach] =
            REACH_M.map(|usual| usual.max(LEAST_REACH_CELLS * side_m));
        if let Some(listed_km2) = listed_km2 {
            let reach_m = reach_m.unwrap_or(listed_reach);
            let near = self.cells_near(own, at, reach_m);
            if let Some(outlet) = self.by_area(&near, listed_km2, reach_m.max(listed_reach)) {
                return Some(outlet);
            }
        }
        let near = self.cells_near(own, at, reach_m.unwrap_or(plain_reach));
        let stream_km2 = STREAM_KM2.max(STREAM_CELLS * size.area_km2());
        self.by_nearness(
            &near,
            stream_km2,
            side_m.max(LEAST_DOUBT_M),
            LEAST_MARGIN_M.max(LEAST_REACH_CELLS * side_m),
        )
    }

    /// The least sum of two squares, in which an error of a tenth in the area counts as much as a
    /// move of an eighth of `reach_m`.
    fn by_area(&self, near: &[Near], listed_km2: f64, reach_m: f64) -> Option<Outlet> {
        const NEARLY_AS_GOOD: f64 = 4.0;
        let cost = |near: &Near| {
            ((near.km2 / listed_km2).ln() / 0.1).powi(2) + (8.0 * near.metres / reach_m).powi(2)
        };
        let fits = |near: &&Near| (0.5..=2.0).contains(&(near.km2 / listed_km2));
        let best = near.iter().filter(fits).min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
        Some(self.outlet_at(best, near, |other| cost(other) <= cost(best) + NEARLY_AS_GOOD))
    }

    /// The most area for its distance, where area counts up to `stream_km2`. That is the nearest
    /// stream, unless the site lies right on a smaller one. Another stream that would change its area
    /// by a tenth raises a doubt, if it is no more than `margin_m` farther.
    fn by_nearness(
        &self,
        near: &[Near],
        stream_km2: f64,
        doubt_m: f64,
        margin_m: f64,
    ) -> Option<Outlet> {
        let pull = |near: &Near| near.km2.min(stream_km2) / (near.metres + doubt_m);
        let best = near.iter().max_by(|a, b| pull(a).total_cmp(&pull(b)))?;
        let least_km2 = (0.1 * best.km2).max(0.5 * best.km2.min(stream_km2));
        Some(self.outlet_at(best, near, |other| {
            let is_large_and_near =
                other.km2 >= least_km2 && other.metres <= best.metres + margin_m;
            is_large_and_near || pull(other) >= 0.5 * pull(best)
        }))
    }

    fn outlet_at(&self, best: &Near, near: &[Near], is_rival: impl Fn(&Near) -> bool) -> Outlet {
        // No stream within the reach has more cells than the reach.
        let downstream = std::iter::successors(Some(best.cell), |&cell| self.downstream(cell));
        let upstream = std::iter::successors(Some(best.cell), |&cell| self.upstream(cell));
        let own_stream: HashSet<usize> =
            downstream.take(near.len()).chain(upstream.take(near.len())).collect();
        Outlet {
            cell: best.cell,
            at: self.cells.centre(best.cell),
            moved_m: best.metres,
            is_branch_in_doubt: near
                .iter()
                .any(|other| is_rival(other) && !own_stream.contains(&other.cell)),
        }
    }

    /// The site's `own` cell, and those whose centres are within its reach.
    fn cells_near(&self, own: usize, at: Coord, reach_m: f64) -> Vec<Near> {
        let cols = self.cells.cols;
        let size = self.cells.size_of(own);
        let span = |middle: usize, side_m: f64, count: usize| {
            let steps = (reach_m / side_m + 1.0) as usize;
            middle.saturating_sub(steps)..=middle.saturating_add(steps).min(count - 1)
        };
        let mut near = Vec::new();
        for row in span(own / cols, size.height_m, self.cells.rows()) {
            for col in span(own % cols, size.width_m, cols) {
                let cell = row * cols + col;
                let way = self.cells.centre(cell) - at;
                let metres =
                    ((way.x * size.width_m).powi(2) + (way.y * size.height_m).powi(2)).sqrt();
                if (metres <= reach_m || cell == own) && self.directions[cell] != EMPTY {
                    near.push(Near { cell, metres, km2: self.upstream_km2[cell].into() });
                }
            }
        }
        near
    }
}
