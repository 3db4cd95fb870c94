//! Bounds the nearness of stations over the parts of a block, to tell those that every node of a part
//! has among its nearest from those that none has.

use crate::lanes::{anchored, with_simd};
use crate::ranking::keep_least;
use crate::space::{Position, mean_position, squared_chord};

/// Keeps the bounds safe against rounding, in km.
pub(crate) const SLACK: f64 = 1e-7;
/// The parts that are judged at once.
pub(crate) const PARTS: usize = 4;
/// Each key passes every rank, so more ranks than this are found by selection.
const MOST_RANKS: usize = 64;

/// A part's centre and radius.
pub(crate) type Ball = (Position, f64);
/// A station's least key in each part, and then its greatest.
type Keys = [f64; 2 * PARTS];

/// What the nodes of each part make of a station, as ones and zeros. Where it is neither, none takes it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Verdict {
    pub(crate) is_sure: [usize; PARTS],
    pub(crate) is_in_ring: [usize; PARTS],
}

/// The key of station s at node x is |x - s|² less a term common to all stations: |x - p|² for a pivot
/// p. It is linear in x, and strays at most 2 radius |s - p| from its value at the centre. With the
/// pivot among the candidates, a distant cluster keeps a thin ring.
#[derive(Default)]
pub(crate) struct Bounds {
    keys: Vec<Keys>,
    least: Vec<Keys>,
}

impl Bounds {
    /// Adds a verdict for each candidate. A node takes its `wanted` nearest within the chord `reach`.
    pub(crate) fn judge(
        &mut self,
        candidates: impl ExactSizeIterator<Item = Position> + Clone,
        balls: [Ball; PARTS],
        (wanted, reach): (usize, f64),
        verdicts: &mut Vec<Verdict>,
    ) {
        with_simd(
            #[inline(always)]
            || self.find_keys(candidates, balls),
        );
        let (surely_out, surely_in) = self.limits(wanted);
        let farthest = balls.map(|(_, radius)| (reach + radius + SLACK).powi(2));
        with_simd(
            #[inline(always)]
            || {
                for keys in &self.keys {
                    let mut verdict = Verdict::default();
                    for part in 0..PARTS {
                        let (low, high) = (keys[part], keys[PARTS + part]);
                        let is_kept =
                            (low <= surely_out[part]) & (0.5 * (low + high) <= farthest[part]);
                        verdict.is_sure[part] = usize::from(is_kept & (high < surely_in[part]));
                        verdict.is_in_ring[part] = usize::from(is_kept & (high >= surely_in[part]));
                    }
                    verdicts.push(verdict);
                }
            },
        );
    }

    #[inline(always)]
    fn find_keys(
        &mut self,
        candidates: impl ExactSizeIterator<Item = Position> + Clone,
        balls: [Ball; PARTS],
    ) {
        let pivot = mean_position(candidates.clone());
        let [xs, ys, zs] = anchored([0, 1, 2].map(|axis| balls.map(|(centre, _)| centre[axis])));
        let diameters = anchored(balls.map(|(_, radius)| 2.0 * radius));
        self.keys.clear();
        for at in candidates {
            let from_pivot = squared_chord(pivot, at).sqrt();
            let mut keys = [0.0; 2 * PARTS];
            for part in 0..PARTS {
                let key = squared_chord([xs[part], ys[part], zs[part]], at);
                let stray = diameters[part] * from_pivot + 1e-12 * key + SLACK * SLACK;
                (keys[part], keys[PARTS + part]) = (key - stray, key + stray);
            }
            self.keys.push(keys);
        }
    }

    /// For each part, the key above which a station is out for every node, and that below which it is in.
    fn limits(&mut self, wanted: usize) -> ([f64; PARTS], [f64; PARTS]) {
        if wanted >= self.keys.len() {
            return ([f64::INFINITY; PARTS], [f64::INFINITY; PARTS]);
        }
        if wanted == 0 {
            return ([f64::NEG_INFINITY; PARTS], [f64::NEG_INFINITY; PARTS]);
        }
        self.least.clear();
        let is_ranked = wanted < MOST_RANKS;
        if is_ranked {
            keep_least(&mut self.least, wanted + 1, &self.keys);
        }
        let at_rank = |rank: usize, lane: usize| {
            if is_ranked {
                return self.least[rank][lane];
            }
            let mut keys = Vec::from_iter(self.keys.iter().map(|keys| keys[lane]));
            *keys.select_nth_unstable_by(rank, f64::total_cmp).1
        };
        let surely_out = std::array::from_fn(|part| at_rank(wanted - 1, PARTS + part));
        let surely_in = std::array::from_fn(|part| at_rank(wanted, part));
        (surely_out, surely_in)
    }
}
