//! Stations in small buckets that lie together, under an R-tree.
//!
//! A tree of buckets has a sixteenth of the entries of a tree of stations, and a bucket's stations
//! are side by side in memory.

use std::ops::{ControlFlow, Range};

use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{Point, RTree};
use skewmap_interrupt::checkpoint;

use crate::lanes::WIDTH;
use crate::space::{Position, Space, corners};

/// Fewer stations are sorted on one thread.
pub(crate) const MANY: usize = 50_000;

/// A station with its position.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Placed {
    pub(crate) position: Position,
    pub(crate) station: usize,
}

/// A box with the number of its bucket.
type Entry<P> = GeomWithData<Rectangle<P>, usize>;

/// A flat set gets a tree of its own kind: packing along a constant axis makes nodes overlap.
enum Tree {
    Flat(RTree<Entry<[f64; 2]>>),
    Round(RTree<Entry<Position>>),
}

pub(crate) struct Buckets {
    /// Every [`WIDTH`] of these are one bucket.
    pub(crate) stations: Vec<Placed>,
    tree: Tree,
}

impl Buckets {
    pub(crate) fn new(space: Space, positions: &[Position]) -> Self {
        let placed = |(station, &position)| Placed { position, station };
        let mut stations: Vec<Placed> =
            positions.par_iter().with_min_len(MANY).enumerate().map(placed).collect();
        arrange(&mut stations, WIDTH);
        let tree = match space {
            Space::Sphere => Tree::Round(tree_of(&stations, |at| at)),
            Space::Plane { .. } => Tree::Flat(tree_of(&stations, flat)),
        };
        Self { stations, tree }
    }

    /// Visits the buckets, nearest first, each with the least squared chord that its stations can have.
    pub(crate) fn by_nearness(
        &self,
        at: Position,
        mut visit: impl FnMut(&[Placed], f64) -> ControlFlow<()>,
    ) {
        let mut visit = |bucket, least| visit(&self.stations[self.range(bucket)], least);
        let _ = match &self.tree {
            Tree::Flat(tree) => tree
                .nearest_neighbor_iter_with_distance_2(flat(at))
                .try_for_each(|(entry, least)| visit(entry.data, least)),
            Tree::Round(tree) => tree
                .nearest_neighbor_iter_with_distance_2(at)
                .try_for_each(|(entry, least)| visit(entry.data, least)),
        };
    }

    /// Visits the buckets that reach within a squared chord of a place.
    pub(crate) fn within(
        &self,
        at: Position,
        squared_chord: f64,
        mut visit: impl FnMut(&[Placed]),
    ) {
        let mut visit = |bucket| visit(&self.stations[self.range(bucket)]);
        match &self.tree {
            Tree::Flat(tree) => tree
                .locate_within_distance(flat(at), squared_chord)
                .for_each(|entry| visit(entry.data)),
            Tree::Round(tree) => {
                tree.locate_within_distance(at, squared_chord).for_each(|entry| visit(entry.data))
            }
        }
    }

    /// A value for each station, from a function that gives those of one bucket. Neighbours are
    /// computed together, and so share the cache.
    pub(crate) fn map<Scratch: Default>(
        &self,
        fill: impl Fn(&mut Scratch, &[Placed], &mut [f64]) + Sync + Send,
    ) -> Vec<f64> {
        let mut computed = vec![0.0; self.stations.len()];
        let buckets = self.stations.par_chunks(WIDTH).zip(computed.par_chunks_mut(WIDTH));
        buckets.for_each_init(Scratch::default, |scratch, (bucket, out)| {
            checkpoint();
            fill(scratch, bucket, out);
        });
        let mut values = vec![0.0; computed.len()];
        for (placed, value) in self.stations.iter().zip(computed) {
            values[placed.station] = value;
        }
        values
    }

    fn range(&self, bucket: usize) -> Range<usize> {
        bucket * WIDTH..self.stations.len().min((bucket + 1) * WIDTH)
    }
}

fn flat(at: Position) -> [f64; 2] {
    [at[0], at[1]]
}

fn tree_of<P: Point>(stations: &[Placed], point: impl Fn(Position) -> P) -> RTree<Entry<P>> {
    let mut entries = Vec::with_capacity(stations.len().div_ceil(WIDTH));
    for (number, bucket) in stations.chunks(WIDTH).enumerate() {
        let (low, high) = corners(bucket.iter().map(|placed| placed.position));
        entries.push(Entry::new(Rectangle::from_corners(point(low), point(high)), number));
    }
    RTree::bulk_load(entries)
}

/// Halves the stations along their widest axis, again and again, between whole groups of `size`.
pub(crate) fn arrange(stations: &mut [Placed], size: usize) {
    if stations.len() <= size {
        return;
    }
    // A sample shows the widest axis well enough.
    let sample = stations.iter().step_by(stations.len().div_ceil(64));
    let (low, high) = corners(sample.map(|placed| placed.position));
    let width = |axis: &usize| high[*axis] - low[*axis];
    let axis = (0..3).max_by(|a, b| width(a).total_cmp(&width(b))).unwrap_or(0);
    let middle = stations.len().div_ceil(size) / 2 * size;
    stations.select_nth_unstable_by(middle, |a, b| a.position[axis].total_cmp(&b.position[axis]));
    let (lower, upper) = stations.split_at_mut(middle);
    if middle > MANY {
        rayon::join(|| arrange(lower, size), || arrange(upper, size));
    } else {
        arrange(lower, size);
        arrange(upper, size);
    }
}
