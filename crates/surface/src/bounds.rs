//! Bounds the nearness of stations over a block of nodes, to tell those that every node has among its
//! nearest from those that none has.

use crate::lanes::with_simd;
use crate::space::{Position, squared_chord};

/// Keeps the bounds safe against rounding, in km.
pub(crate) const SLACK: f64 = 1e-7;
/// The search for a rank gives up its last few candidates after so many halvings.
const MOST_HALVINGS: usize = 40;

/// The least and greatest key that each candidate has over a block.
///
/// The key of station s at node x is |x - s|² less a term common to all stations: |x - p|² for a pivot
/// p. It is linear in x, and strays at most 2 radius |s - p| from its value at the centre. With the
/// pivot among the candidates, a distant cluster keeps a thin ring.
#[derive(Default)]
pub(crate) struct Bounds {
    axes: [Vec<f64>; 3],
    pub(crate) lows: Vec<f64>,
    pub(crate) highs: Vec<f64>,
}

impl Bounds {
    /// Returns the key above which a candidate is out for every node, and the key below which it is in.
    pub(crate) fn find(
        &mut self,
        candidates: impl ExactSizeIterator<Item = Position>,
        (centre, radius): (Position, f64),
        wanted: usize,
    ) -> (f64, f64) {
        let count = candidates.len();
        let Self { axes: [xs, ys, zs], lows, highs } = self;
        for column in [&mut *xs, ys, zs, lows, highs] {
            if column.len() < count {
                column.resize(count, 0.0);
            }
        }
        let [xs, ys, zs, lows, highs] =
            [xs, ys, zs, lows, highs].map(|column| &mut column[..count]);
        let mut sum = [0.0; 3];
        for (i, at) in candidates.enumerate() {
            [xs[i], ys[i], zs[i]] = at;
            sum = [sum[0] + at[0], sum[1] + at[1], sum[2] + at[2]];
        }
        let pivot = sum.map(|sum| sum / count as f64);
        with_simd(
            #[inline(always)]
            move || {
                let places = xs.iter().zip(&*ys).zip(&*zs);
                for (((&x, &y), &z), (low, high)) in places.zip(lows.iter_mut().zip(&mut *highs)) {
                    let key = squared_chord(centre, [x, y, z]);
                    let from_pivot = squared_chord(pivot, [x, y, z]).sqrt();
                    let stray = 2.0 * radius * from_pivot + 1e-12 * key + SLACK * SLACK;
                    (*low, *high) = (key - stray, key + stray);
                }
                if wanted >= count {
                    (f64::INFINITY, f64::INFINITY)
                } else if wanted == 0 {
                    (f64::NEG_INFINITY, f64::NEG_INFINITY)
                } else {
                    (divide(highs, wanted).1, divide(lows, wanted).0)
                }
            },
        )
    }
}

/// A key that at most `rank` of the `keys` are below, and one that at least so many are not above; both
/// as close to that rank as they can be. Counting has no branch to mispredict, so it beats selecting.
#[inline(always)]
fn divide(keys: &[f64], rank: usize) -> (f64, f64) {
    let (mut low, mut high) = extremes(keys);
    for halving in 0..MOST_HALVINGS {
        // Squared distances are spread about evenly, which gives a good first guess.
        let share = if halving == 0 { (rank as f64 + 0.5) / keys.len() as f64 } else { 0.5 };
        let middle = low + share * (high - low);
        let below: usize = keys.iter().map(|&key| usize::from(key < middle)).sum();
        if below == rank {
            return nearest_on_each_side(keys, middle);
        }
        (low, high) = if below < rank { (middle, high) } else { (low, middle) };
    }
    (low, high)
}

#[inline(always)]
fn extremes(keys: &[f64]) -> (f64, f64) {
    (least_of(keys, |key| key), -least_of(keys, |key| -key))
}

/// The least key from `middle` on, and the greatest below it.
#[inline(always)]
fn nearest_on_each_side(keys: &[f64], middle: f64) -> (f64, f64) {
    let above = least_of(keys, |key| if key < middle { f64::MAX } else { key });
    (above, -least_of(keys, |key| if key < middle { -key } else { f64::MAX }))
}

/// Floats of either sign order as these integers do, and the compiler can vectorise their minimum.
#[inline(always)]
fn least_of(keys: &[f64], of: impl Fn(f64) -> f64) -> f64 {
    let ordered = |bits: i64| bits ^ if bits < 0 { i64::MAX } else { 0 };
    let least =
        keys.iter().fold(i64::MAX, |least, &key| least.min(ordered(of(key).to_bits() as i64)));
    f64::from_bits(ordered(least) as u64)
}
