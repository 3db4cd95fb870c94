//! Sixteen numbers in single precision, of which a vector holds twice as many.
//!
//! These use pulp's own vectors, since their sums must stay in registers across a loop over stations.

use pulp::Simd;

use crate::lanes::WIDTH;

pub(crate) type Singles = [f32; WIDTH];

/// The most ranks that [`nth_least`] holds.
pub(crate) const MOST_RANKS: usize = 64;

/// The vector of this number, of those that hold the sixteen.
#[inline(always)]
pub(crate) fn vector<S: Simd>(singles: &Singles, number: usize) -> S::f32s {
    S::as_simd_f32s(singles).0[number]
}

/// Each lane's `rank`-th least of the `keys`, counted from one; infinite if there are too few.
#[inline(always)]
pub(crate) fn nth_least<S: Simd>(simd: S, keys: &[Singles], rank: usize) -> Singles {
    let mut limits = [0.0; WIDTH];
    for (number, limit) in S::as_mut_simd_f32s(&mut limits).0.iter_mut().enumerate() {
        let mut least = [simd.splat_f32s(f32::INFINITY); MOST_RANKS];
        for (seen, key) in keys.iter().enumerate() {
            let mut rising = vector::<S>(key, number);
            // A key that is below this many others, with so few to come, can no longer reach the rank.
            let settled = (rank + seen).saturating_sub(keys.len());
            if settled > 0 {
                rising = simd.max_f32s(least[settled - 1], rising);
            }
            for kept in &mut least[settled..rank.min(seen + 1).max(settled)] {
                (*kept, rising) = (simd.min_f32s(*kept, rising), simd.max_f32s(*kept, rising));
            }
        }
        *limit = least[rank - 1];
    }
    limits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rank_is_that_of_a_plain_sort() {
        let key = |i: usize| std::array::from_fn(|lane| ((i * i * 31 + lane * i * 17) % 23) as f32);
        for count in 1..40 {
            let keys: Vec<Singles> = (0..count).map(key).collect();
            for rank in 1..=count {
                let limits = nth_least(pulp::Scalar::new(), &keys, rank);
                // As wide as AVX-512, which few machines that run the tests have.
                assert_eq!(nth_least(pulp::Scalar512b, &keys, rank), limits);
                for (lane, found) in limits.into_iter().enumerate() {
                    let mut own: Vec<f32> = keys.iter().map(|key| key[lane]).collect();
                    own.sort_by(f32::total_cmp);
                    assert_eq!(found, own[rank - 1], "rank {rank} of {count}");
                }
            }
        }
    }
}
