//! The means of a leaf's nodes in the single precision of a raster, for the usual powers.
//!
//! Rounding keeps the order of distances, and can only make two equal. A leaf where that leaves the
//! nearest in doubt, or with a node on a station, is left to the plain way.

use pulp::{Simd, WithSimd};

use super::Idw;
use super::decay::ON_STATION;
use crate::blocks::Leaf;
use crate::lanes::{Lanes, Places, WIDTH, anchored, each};
use crate::singles::{MOST_RANKS, Singles, nth_least, vector};
use crate::{EARTH_RADIUS_KM, Samples, Space};

/// What the stations of one surface allow.
#[derive(Clone, Copy)]
pub(super) struct Quick {
    /// Brings the greatest weight to one.
    weight_scale: f64,
    /// A squared arc is its squared chord c times 1 + c (first + c second), for c below `farthest`.
    arc_series: [f32; 2],
    farthest: f32,
}

impl Quick {
    /// None for other powers, and for weights or values whose products single precision might lose.
    pub(super) fn of(samples: &Samples, power: f64) -> Option<Self> {
        let heaviest = samples.weights.iter().copied().fold(0.0, f64::max);
        let largest = samples.values.iter().map(|value| value.abs()).fold(0.0, f64::max);
        let is_moderate = (1e-8..1e15).contains(&largest)
            && samples.weights.iter().all(|&weight| weight > 1e-8 * heaviest);
        let squared_radius = (EARTH_RADIUS_KM * EARTH_RADIUS_KM) as f32;
        let (arc_series, farthest) = match samples.space {
            Space::Sphere => (
                [1.0 / (12.0 * squared_radius), 1.0 / (90.0 * squared_radius.powi(2))],
                0.01 * squared_radius,
            ),
            Space::Plane { .. } => ([0.0; 2], 1e9),
        };
        let is_usual = power == 1.0 || power == 2.0;
        (is_usual && is_moderate).then_some(Self {
            weight_scale: heaviest.recip(),
            arc_series,
            farthest,
        })
    }
}

/// Room that one leaf after another can use.
#[derive(Default)]
pub(super) struct QuickScratch {
    /// The sure stations first, and then the ring.
    keys: Vec<Singles>,
    /// Each one's weight, and its value above that of the first.
    terms: Vec<[f32; 2]>,
}

pub(super) struct QuickMeans<'a> {
    pub(super) idw: &'a Idw,
    pub(super) quick: Quick,
    pub(super) leaf: &'a Leaf<'a>,
    pub(super) places: &'a Places,
    pub(super) scratch: &'a mut QuickScratch,
}

impl WithSimd for QuickMeans<'_> {
    type Output = Option<Lanes>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Option<Lanes> {
        let Self { idw, quick, leaf, places, scratch: QuickScratch { keys, terms } } = self;
        let Samples { values, weights, .. } = &idw.samples;
        let base = values[*leaf.sure.first().or(leaf.ring.first())?];
        keys.clear();
        terms.clear();
        for &station in leaf.sure.iter().chain(leaf.ring) {
            let chords = anchored(places.squared_chords(idw.index.positions[station]));
            keys.push(chords.map(|chord| chord as f32));
            terms.push(
                [weights[station] * quick.weight_scale, values[station] - base]
                    .map(|term| term as f32),
            );
        }
        let limits = match leaf.wanted {
            0 => [-1.0; WIDTH],
            1..=MOST_RANKS => nth_least(simd, &keys[leaf.sure.len()..], leaf.wanted),
            _ => return None,
        };

        let splat = |value: f32| simd.splat_f32s(value);
        let mut means = [0.0; WIDTH];
        for (number, mean) in S::as_mut_simd_f32s(&mut means).0.iter_mut().enumerate() {
            let [mut sum, mut total, mut count, mut farthest] = [splat(0.0); 4];
            let mut nearest = splat(f32::MAX);
            for (place, (key, &[weight, value])) in keys.iter().zip(terms.iter()).enumerate() {
                let key = vector::<S>(key, number);
                let limit = if place < leaf.sure.len() {
                    splat(f32::INFINITY)
                } else {
                    vector::<S>(&limits, number)
                };
                let counts = simd.select_f32s(
                    simd.less_than_or_equal_f32s(key, limit),
                    splat(1.0),
                    splat(0.0),
                );
                let [first, second] = quick.arc_series.map(splat);
                let series = simd.mul_f32s(key, simd.add_f32s(first, simd.mul_f32s(key, second)));
                let mut distance = simd.add_f32s(key, simd.mul_f32s(key, series));
                if idw.decay.power == 1.0 {
                    distance = simd.sqrt_f32s(distance);
                }
                let weight = simd.div_f32s(simd.mul_f32s(counts, splat(weight)), distance);
                sum = simd.add_f32s(sum, simd.mul_f32s(weight, splat(value)));
                total = simd.add_f32s(total, weight);
                count = simd.add_f32s(count, counts);
                nearest = simd.min_f32s(nearest, key);
                farthest = simd.max_f32s(farthest, key);
            }
            let is_plain = simd.reduce_max_f32s(count) == (leaf.sure.len() + leaf.wanted) as f32
                && simd.reduce_min_f32s(nearest) > 2.0 * ON_STATION as f32
                && simd.reduce_max_f32s(farthest) < quick.farthest;
            if !is_plain {
                return None;
            }
            *mean = simd.div_f32s(sum, total);
        }
        Some(each(|i| base + f64::from(means[i])))
    }
}
