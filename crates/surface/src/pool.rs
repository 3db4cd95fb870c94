//! The stations around a block of nodes, where they lie nearly as close together as the nodes do.
//!
//! There the nodes of a leaf share few of their nearest, and bounds say little. It is quicker to rank all
//! the stations within a guessed distance, and to check the guess afterwards. Single precision will do,
//! since what it cannot tell apart goes into the ring.

use pulp::{Simd, WithSimd};

use crate::lanes::WIDTH;
use crate::neighbours::StationIndex;
use crate::singles::{Singles, nth_least, vector};
use crate::space::{Position, squared_chord};

/// A leaf's first guess at its farthest squared chord, as a multiple of the last leaf's.
const GUESS: f32 = 1.3;
/// Rounding moves a squared chord by less than this share of the pool's squared radius.
const ROUNDING: f64 = 4e-6;
/// More candidates than this multiple of those wanted are left to the bounds.
const MOST_CANDIDATES: usize = 8;

#[derive(Default)]
pub(crate) struct Pool {
    centre: Position,
    radius: f64,
    /// In rising order.
    stations: Vec<usize>,
    /// Their places from the centre, by axis.
    axes: [Vec<f32>; 3],
    guess: f32,
    gaps: Vec<f32>,
    /// Places in `stations`, each with its squared chords to the nodes.
    candidates: Vec<usize>,
    keys: Vec<Singles>,
    /// As those of a [`Leaf`](crate::blocks::Leaf).
    pub(crate) sure: Vec<usize>,
    pub(crate) ring: Vec<usize>,
}

impl Pool {
    /// Takes the stations within `radius` of a `centre`, whose own farthest neighbour is at the chord `last`.
    pub(crate) fn fill(&mut self, index: &StationIndex, centre: Position, radius: f64, last: f64) {
        self.centre = centre;
        self.radius = radius;
        self.guess = GUESS * (last * last) as f32;
        self.stations = index.within(centre, radius * radius);
        self.stations.sort_unstable();
        for (axis, places) in self.axes.iter_mut().enumerate() {
            places.clear();
            places.extend(
                self.stations.iter().map(|&i| (index.positions[i][axis] - centre[axis]) as f32),
            );
        }
    }

    pub(crate) fn size(&self) -> usize {
        self.stations.len()
    }

    /// Finds `sure` and `ring` for the nearest `count` stations of some `nodes`. False if the pool cannot tell.
    pub(crate) fn sort_for(&mut self, nodes: &[Position; WIDTH], count: usize) -> bool {
        pulp::Arch::new().dispatch(Sorting { pool: self, nodes, count })
    }

    /// Takes the stations within the guess of the box that holds the `nodes`.
    #[inline(always)]
    fn choose_candidates(&mut self, nodes: &[Singles; 3]) {
        self.gaps.clear();
        self.gaps.resize(self.stations.len(), 0.0);
        for (places, own) in self.axes.iter().zip(nodes) {
            let low = own.iter().copied().fold(f32::MAX, lesser);
            let high = own.iter().copied().fold(f32::MIN, greater);
            for (gap, &place) in self.gaps.iter_mut().zip(places) {
                *gap += (place - greater(low, lesser(place, high))).powi(2);
            }
        }
        // Each is written and only some are kept, since a branch here mispredicts.
        self.candidates.resize(self.gaps.len() + 1, 0);
        let mut kept = 0;
        for (number, &gap) in self.gaps.iter().enumerate() {
            self.candidates[kept] = number;
            kept += usize::from(gap <= self.guess);
        }
        self.candidates.truncate(kept);
    }

    #[inline(always)]
    fn find_keys<S: Simd>(&mut self, simd: S, nodes: &[Singles; 3]) {
        self.keys.resize(self.candidates.len(), [0.0; WIDTH]);
        for (keys, &candidate) in self.keys.iter_mut().zip(&self.candidates) {
            for (number, key) in S::as_mut_simd_f32s(keys).0.iter_mut().enumerate() {
                *key = simd.splat_f32s(0.0);
                for (places, own) in self.axes.iter().zip(nodes) {
                    let step =
                        simd.sub_f32s(vector::<S>(own, number), simd.splat_f32s(places[candidate]));
                    *key = simd.add_f32s(*key, simd.mul_f32s(step, step));
                }
            }
        }
    }

    #[inline(always)]
    fn share_out<S: Simd>(&mut self, simd: S, limits: &Singles, slack: f32) {
        self.sure.resize(self.candidates.len() + 1, 0);
        self.ring.resize(self.candidates.len() + 1, 0);
        let (mut in_sure, mut in_ring) = (0, 0);
        for (keys, &candidate) in self.keys.iter().zip(&self.candidates) {
            let (mut least, mut most) = (simd.splat_f32s(f32::MAX), simd.splat_f32s(f32::MIN));
            for (number, &key) in S::as_simd_f32s(keys).0.iter().enumerate() {
                let beyond = simd.sub_f32s(key, vector::<S>(limits, number));
                (least, most) = (simd.min_f32s(least, beyond), simd.max_f32s(most, beyond));
            }
            let is_sure = simd.reduce_max_f32s(most) < -slack;
            self.sure[in_sure] = self.stations[candidate];
            self.ring[in_ring] = self.stations[candidate];
            in_sure += usize::from(is_sure);
            in_ring += usize::from(!is_sure & (simd.reduce_min_f32s(least) <= slack));
        }
        self.sure.truncate(in_sure);
        self.ring.truncate(in_ring);
    }
}

struct Sorting<'a> {
    pool: &'a mut Pool,
    nodes: &'a [Position; WIDTH],
    count: usize,
}

impl WithSimd for Sorting<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> bool {
        let Self { pool, nodes, count } = self;
        let mut axes = [[0.0; WIDTH]; 3];
        let mut outermost = 0.0;
        for (lane, node) in nodes.iter().enumerate() {
            for axis in 0..3 {
                axes[axis][lane] = (node[axis] - pool.centre[axis]) as f32;
            }
            outermost = f64::max(outermost, squared_chord(*node, pool.centre));
        }
        // The pool has every station within this squared chord of every node.
        let known = (pool.radius - outermost.sqrt()).max(0.0).powi(2) as f32;
        let slack = (ROUNDING * pool.radius * pool.radius) as f32;
        for _ in 0..3 {
            pool.guess = pool.guess.min(known);
            pool.choose_candidates(&axes);
            if pool.candidates.len() > MOST_CANDIDATES * count {
                return false;
            }
            pool.find_keys(simd, &axes);
            let limits = nth_least(simd, &pool.keys, count);
            let farthest = limits.into_iter().fold(0.0, greater);
            if farthest + 2.0 * slack <= pool.guess {
                pool.share_out(simd, &limits, slack);
                pool.guess = GUESS * farthest;
                return true;
            }
            if pool.guess == known {
                return false;
            }
            pool.guess = (farthest + 3.0 * slack).min(4.0 * pool.guess);
        }
        false
    }
}

/// No place is NaN, and a plain comparison is quicker than `min`.
#[inline(always)]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
