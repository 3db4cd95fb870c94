//! Shares the search for neighbours among the nodes of a block.
//!
//! One tree query serves a large block. Each quartering then sorts the candidates into those that
//! every node of the part has among its nearest, those that none has, and a thin ring between,
//! which alone needs ranking node by node.

use crate::lanes::{WIDTH, anchored, each, with_simd};
use crate::neighbours::StationIndex;
use crate::nodes::{Block, Nodes};
use crate::space::{Position, mean_position, squared_chord};

/// Blocks are quartered down to this side: sixteen nodes fill the SIMD lanes.
const LEAF_SIDE: usize = 4;
/// Ranking costs the square of the ring, so a thicker ring quarters the block further.
const THICKEST_RING: usize = 32;
/// Wider blocks gain nothing from sharing a query.
const QUERY_SIDE: usize = 64;
/// Keeps the bounds safe against rounding, in km.
const SLACK: f64 = 1e-7;

/// A small block with the stations that can be among its nodes' nearest.
pub(crate) struct Leaf<'a> {
    pub(crate) block: Block,
    /// Among the nearest of every node, though perhaps beyond its reach.
    pub(crate) sure: &'a [usize],
    /// In rising order. Each node takes its nearest `wanted` of these.
    pub(crate) ring: &'a [usize],
    pub(crate) wanted: usize,
}

/// Visits every node once, in leaves that hold its nearest `count` stations within `reach` (a chord).
pub(crate) fn for_each_leaf(
    index: &StationIndex,
    nodes: &Nodes,
    count: Option<usize>,
    reach: f64,
    visit: &mut dyn FnMut(Leaf),
) {
    let count = count.unwrap_or(usize::MAX);
    let mut search = Search {
        index,
        nodes,
        count,
        reach,
        visit,
        sure: vec![],
        rings: vec![],
        bounds: vec![],
        ranked: vec![],
    };
    search.query(nodes.whole());
}

struct Search<'a> {
    index: &'a StationIndex,
    nodes: &'a Nodes,
    count: usize,
    reach: f64,
    visit: &'a mut dyn FnMut(Leaf),
    sure: Vec<usize>,
    /// The rings of the blocks being quartered, one after another.
    rings: Vec<usize>,
    bounds: Vec<(f64, f64)>,
    ranked: Vec<f64>,
}

impl Search<'_> {
    fn query(&mut self, block: Block) {
        if block.side() > QUERY_SIDE {
            return block.quarters().for_each(|part| self.query(part));
        }
        let (centre, radius) = self.nodes.enclose(block);
        let mut last = f64::INFINITY;
        if self.count < self.index.positions.len() {
            let nearest = self.index.nearest(centre, self.count);
            last = nearest.last().map_or(0.0, |near| near.squared_chord.sqrt());
        }
        // Where stations are denser than nodes, a wide query finds mostly stations that no node wants.
        if radius > 4.0 * last && block.count() > 1 {
            return block.quarters().for_each(|part| self.query(part));
        }
        let farthest = (last + radius).min(self.reach) + radius + SLACK;
        self.rings = self.index.within(centre, farthest * farthest);
        self.rings.sort_unstable();
        self.narrow(block, (centre, radius), 0);
    }

    /// Sorts the candidates `rings[first..]` for a block, and goes on to its quarters.
    fn narrow(&mut self, block: Block, (centre, radius): (Position, f64), first: usize) {
        let (sure_before, ring_start) = (self.sure.len(), self.rings.len());
        let wanted = self.count - sure_before;
        let (surely_out, surely_in) = self.bound(first, centre, radius, wanted);
        let farthest = (self.reach + radius + SLACK).powi(2);
        for (candidate, &(low, high)) in (first..ring_start).zip(&self.bounds) {
            let station = self.rings[candidate];
            if low > surely_out || 0.5 * (low + high) > farthest {
                continue;
            }
            if high < surely_in { self.sure.push(station) } else { self.rings.push(station) }
        }
        let ring = &self.rings[ring_start..];
        if block.count() == 1 || (block.side() <= LEAF_SIDE && ring.len() <= THICKEST_RING) {
            (self.visit)(Leaf {
                block,
                sure: &self.sure,
                ring,
                wanted: self.count - self.sure.len(),
            });
        } else {
            for part in block.quarters() {
                self.narrow(part, self.nodes.enclose(part), ring_start);
            }
        }
        self.sure.truncate(sure_before);
        self.rings.truncate(ring_start);
    }

    /// Bounds each candidate's key over the block, and returns the key above which a candidate is
    /// out for every node and the key below which it is in.
    ///
    /// The key of station s at node x is |x - s|² less a term common to all stations: |x - p|²
    /// for a pivot p. It is linear in x, and strays at most 2 radius |s - p| from its value at the
    /// centre. With the pivot among the candidates, a distant cluster keeps a thin ring.
    fn bound(&mut self, first: usize, centre: Position, radius: f64, wanted: usize) -> (f64, f64) {
        let candidates = self.rings[first..].iter().map(|&station| self.index.positions[station]);
        let pivot = mean_position(candidates.clone());
        self.bounds.clear();
        self.bounds.extend(candidates.map(|at| {
            let key = squared_chord(centre, at);
            let stray =
                2.0 * radius * squared_chord(pivot, at).sqrt() + 1e-12 * key + SLACK * SLACK;
            (key - stray, key + stray)
        }));
        if wanted >= self.bounds.len() {
            return (f64::INFINITY, f64::INFINITY);
        }
        if wanted == 0 {
            return (f64::NEG_INFINITY, f64::NEG_INFINITY);
        }
        (self.nth_bound(wanted - 1, |(_, high)| high), self.nth_bound(wanted, |(low, _)| low))
    }

    fn nth_bound(&mut self, rank: usize, side: impl Fn((f64, f64)) -> f64) -> f64 {
        self.ranked.clear();
        self.ranked.extend(self.bounds.iter().copied().map(side));
        if self.ranked.len() > 4 * WIDTH {
            return *self.ranked.select_nth_unstable_by(rank, f64::total_cmp).1;
        }
        // Among so few, counting is quicker than selecting, as it has no branch to mispredict.
        with_simd(
            #[inline(always)]
            || {
                let mut nth = f64::NEG_INFINITY;
                for chunk in self.ranked.chunks(WIDTH) {
                    let mut bounds = [f64::NEG_INFINITY; WIDTH];
                    bounds[..chunk.len()].copy_from_slice(chunk);
                    let (bounds, mut below) = (anchored(bounds), [0.0; WIDTH]);
                    for &other in &self.ranked {
                        below = each(|i| below[i] + if other < bounds[i] { 1.0 } else { 0.0 });
                    }
                    let eligible = anchored(each(|i| {
                        if below[i] <= rank as f64 { bounds[i] } else { f64::NEG_INFINITY }
                    }));
                    nth = eligible
                        .into_iter()
                        .fold(nth, |most, bound| if bound > most { bound } else { most });
                }
                nth
            },
        )
    }
}
