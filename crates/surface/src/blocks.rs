//! Shares the search for neighbours among the nodes of a block.
//!
//! One tree query serves a large block. Each quartering then sorts the candidates into those that
//! every node of the part has among its nearest, those that none has, and a thin ring between,
//! which alone needs ranking node by node.

use skewmap_interrupt::checkpoint;

use crate::bounds::{Ball, Bounds, PARTS, SLACK, Verdict};
use crate::neighbours::StationIndex;
use crate::nodes::{Block, Nodes};
use crate::pool::Pool;
use crate::singles::MOST_RANKS;

/// Blocks are quartered down to this side: sixteen nodes fill the SIMD lanes.
const LEAF_SIDE: usize = 4;
/// Ranking costs up to the square of the ring, so a thicker ring quarters the block further.
const THICKEST_RING: usize = 72;
/// Wider blocks gain nothing from sharing a query.
const QUERY_SIDE: usize = 64;
/// Leaves take their stations from a [`Pool`] if their radius is between these multiples of the
/// distance to the last neighbour.
const POOLED_LEAVES: std::ops::Range<f64> = 0.15..1.0;
/// A pool's block has at most this multiple as its radius, and the pool reaches so far beyond it.
const POOLED_RADIUS: f64 = 2.6;
const POOL_MARGIN: f64 = 1.7;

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
        verdicts: vec![],
        bounds: Bounds::default(),
        pool: Pool::default(),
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
    /// One for each of those stations.
    verdicts: Vec<Verdict>,
    bounds: Bounds,
    pool: Pool,
}

impl Search<'_> {
    fn query(&mut self, block: Block) {
        checkpoint();
        if block.side() > QUERY_SIDE {
            return block.quarters().for_each(|part| self.query(part));
        }
        let (centre, radius) = self.nodes.enclose(block);
        let mut last = f64::INFINITY;
        if self.count < self.index.positions.len() {
            let nearest = self.index.nearest(centre, self.count);
            last = nearest.last().map_or(0.0, |near| near.squared_chord.sqrt());
        }
        let leaf_radius = radius * (LEAF_SIDE - 1) as f64 / (block.side() - 1).max(1) as f64;
        let may_pool = self.reach.is_infinite() && (1..=MOST_RANKS).contains(&self.count);
        if may_pool && block.side() > LEAF_SIDE && POOLED_LEAVES.contains(&(leaf_radius / last)) {
            if radius > POOLED_RADIUS * last {
                return block.quarters().for_each(|part| self.query(part));
            }
            self.pool.fill(self.index, centre, radius + POOL_MARGIN * last, last);
            // Twice as many as even stations would give show a cluster, which the bounds suit better.
            if self.pool.size() < 40 * self.count {
                return self.take_from_pool(block);
            }
        }
        // Where stations are denser than nodes, a wide query finds mostly stations that no node wants.
        if radius > 4.0 * last && block.count() > 1 {
            return block.quarters().for_each(|part| self.query(part));
        }
        let farthest = (last + radius).min(self.reach) + radius + SLACK;
        self.rings = self.index.within(centre, farthest * farthest);
        self.rings.sort_unstable();
        self.narrow(&[block], [(centre, radius); PARTS], 0);
    }

    fn take_from_pool(&mut self, block: Block) {
        if block.side() > LEAF_SIDE {
            return block.quarters().for_each(|part| self.take_from_pool(part));
        }
        let nodes = self.nodes.lanes_of(block).map(|number| self.nodes.positions[number]);
        if !self.pool.sort_for(&nodes, self.count) || self.pool.ring.len() > THICKEST_RING {
            return self.query(block);
        }
        let Pool { sure, ring, .. } = &self.pool;
        (self.visit)(Leaf { block, sure, ring, wanted: self.count - sure.len() });
    }

    /// Sorts the candidates `rings[first..]` for each of these parts, and goes on to its quarters.
    /// `balls` starts with one for each part.
    fn narrow(&mut self, parts: &[Block], balls: [Ball; PARTS], first: usize) {
        let sure_before = self.sure.len();
        let ring_start = self.rings.len();
        let candidates = self.rings[first..].iter().map(|&station| self.index.positions[station]);
        self.verdicts.truncate(first);
        let rule = (self.count - sure_before, self.reach);
        self.bounds.judge(candidates, balls, rule, &mut self.verdicts);
        for (part, &block) in parts.iter().enumerate() {
            self.take_candidates(part, first);
            let ring = &self.rings[ring_start..];
            if block.count() == 1 || (block.side() <= LEAF_SIDE && ring.len() <= THICKEST_RING) {
                let wanted = self.count - self.sure.len();
                (self.visit)(Leaf { block, sure: &self.sure, ring, wanted });
            } else {
                let mut quarters = [block; PARTS];
                let mut inner = [balls[part]; PARTS];
                let mut count = 0;
                for quarter in block.quarters() {
                    quarters[count] = quarter;
                    inner[count] = self.nodes.enclose(quarter);
                    count += 1;
                }
                self.narrow(&quarters[..count], inner, ring_start);
            }
            self.sure.truncate(sure_before);
            self.rings.truncate(ring_start);
        }
    }

    /// Adds those that are sure for this part to `sure`, and its ring to `rings`.
    fn take_candidates(&mut self, part: usize, first: usize) {
        let sure_before = self.sure.len();
        let ring_start = self.rings.len();
        // Each candidate is written to both lists and kept in one, since a branch here mispredicts.
        self.sure.resize(sure_before + ring_start - first, 0);
        self.rings.resize(2 * ring_start - first, 0);
        let (candidates, ring) = self.rings[first..].split_at_mut(ring_start - first);
        let (sure, mut in_sure, mut in_ring) = (&mut self.sure[sure_before..], 0, 0);
        for (&station, verdict) in candidates.iter().zip(&self.verdicts[first..]) {
            (sure[in_sure], ring[in_ring]) = (station, station);
            in_sure += verdict.is_sure[part];
            in_ring += verdict.is_in_ring[part];
        }
        self.sure.truncate(sure_before + in_sure);
        self.rings.truncate(ring_start + in_ring);
    }
}
