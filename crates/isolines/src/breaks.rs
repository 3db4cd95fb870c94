//! Where barriers pass between a raster's cells.
//!
//! Every level that jumps between two such cells is traced on the barrier itself. Bands then meet along
//! it, and lines are cut there.

use std::collections::HashMap;

use geo::{Coord, Line, LineString};

use crate::Raster;

/// The levels that jump at a barrier keep their order, within this share of a cell.
const SPREAD: f64 = 0.01;
/// A line stops short of the barrier by this share of its last segment.
const SHORTFALL: f64 = 1e-3;

/// A link between two cell centres, by twice its middle.
type Link = (i64, i64);

/// For each link that a barrier cuts, how far along it does so. All places are in cells.
pub(crate) struct Breaks(HashMap<Link, f64>);

impl Breaks {
    pub(crate) fn new(raster: &Raster, barriers: &[LineString]) -> Self {
        let mut breaks = Self(HashMap::new());
        for line in barriers.iter().flat_map(LineString::lines) {
            let Line { start, end } =
                Line::new(raster.in_cells(line.start), raster.in_cells(line.end));
            for (along, across) in crossings([start.x, start.y], [end.x, end.y], raster.rows()) {
                breaks.cut(along, |middle| (middle, across));
            }
            for (along, across) in crossings([start.y, start.x], [end.y, end.x], raster.cols()) {
                breaks.cut(along, |middle| (across, middle));
            }
        }
        breaks
    }

    /// A cell's centre that lies on a barrier may have the value of either side, so both its links are cut.
    fn cut(&mut self, along: f64, link: impl Fn(i64) -> Link) {
        for nudge in [-1e-6, 1e-6] {
            let first = (along + nudge - 0.5).floor();
            let middle = (2.0 * (first + 1.0)) as i64;
            self.0.entry(link(middle)).or_insert((along - 0.5 - first).clamp(0.0, 1.0));
        }
    }

    /// How far along a link a level lies, which interpolation puts at `share`.
    pub(crate) fn share(&self, from: Coord, to: Coord, share: f64) -> f64 {
        if self.0.is_empty() {
            return share;
        }
        let link = ((from.x + to.x) as i64, (from.y + to.y) as i64);
        self.0.get(&link).map_or(share, |cut| cut * (1.0 - SPREAD) + share * SPREAD)
    }

    /// Where the barrier cuts the link that a traced vertex lies on.
    fn beside(&self, at: Coord) -> Option<Coord> {
        let first = Coord { x: (at.x - 0.5).floor() + 0.5, y: (at.y - 0.5).floor() + 0.5 };
        let step =
            if at.x == first.x { Coord { x: 0.0, y: 1.0 } } else { Coord { x: 1.0, y: 0.0 } };
        let doubled = first * 2.0 + step;
        self.0.get(&(doubled.x as i64, doubled.y as i64)).map(|&cut| first + step * cut)
    }

    /// The stretches of a ring between the barriers.
    pub(crate) fn pieces_of(&self, ring: &LineString) -> Vec<LineString> {
        let count = ring.0.len() - 1;
        let cuts: Vec<(usize, Coord)> =
            (0..count).filter_map(|i| Some((i, self.beside(ring[i])?))).collect();
        if cuts.is_empty() {
            return vec![ring.clone()];
        }
        let mut pieces = Vec::new();
        for (number, &(first, start)) in cuts.iter().enumerate() {
            let (last, end) = cuts[(number + 1) % cuts.len()];
            let last = if last > first { last } else { last + count };
            let between: Vec<Coord> = (first + 1..last).map(|i| ring[i % count]).collect();
            if let Some((&second, &last_but_one)) = between.first().zip(between.last()) {
                let start = start + (second - start) * SHORTFALL;
                let end = end + (last_but_one - end) * SHORTFALL;
                pieces.push(LineString([&[start], &between[..], &[end]].concat()));
            }
        }
        pieces
    }
}

/// Where a segment, in coordinates along and across the rows, meets each of the `rows` of cell centres:
/// how far along, and twice how far across. Two more rows lie on each side, as in tracing.
fn crossings(from: [f64; 2], to: [f64; 2], rows: usize) -> impl Iterator<Item = (f64, i64)> {
    let first = (from[1].min(to[1]) - 0.5).ceil().max(-2.0) as i64;
    let last = (from[1].max(to[1]) - 0.5).floor().min(rows as f64 + 1.0) as i64;
    (first..=last).filter(move |_| from[1] != to[1]).map(move |row| {
        let share = (row as f64 + 0.5 - from[1]) / (to[1] - from[1]);
        (from[0] + share * (to[0] - from[0]), 2 * row + 1)
    })
}
