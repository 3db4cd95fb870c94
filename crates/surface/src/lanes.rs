//! Arithmetic on sixteen numbers at once.
//!
//! These are plain loops without branches, which the compiler turns into whatever vector
//! instructions [`with_simd`] finds at run time. None fuses a multiply with an add, so every
//! processor gives the same bits.

use crate::space::{EARTH_RADIUS_KM, Position, Space};

pub(crate) const WIDTH: usize = 16;
pub(crate) type Lanes = [f64; WIDTH];

/// Runs `work` compiled for this processor. All that it calls must be inlined to benefit.
#[inline(always)]
pub(crate) fn with_simd<T>(work: impl FnOnce() -> T) -> T {
    pulp::Arch::new().dispatch(work)
}

#[inline(always)]
pub(crate) fn each(lane: impl Fn(usize) -> f64) -> Lanes {
    let mut lanes = [0.0; WIDTH];
    for (i, value) in lanes.iter_mut().enumerate() {
        *value = lane(i);
    }
    lanes
}

/// Asks every lane, since stopping at the first that holds would branch.
#[inline(always)]
pub(crate) fn any(holds: impl Fn(usize) -> bool) -> bool {
    (0..WIDTH).fold(false, |any, lane| any | holds(lane))
}

/// Makes the compiler store these lanes side by side. Without such anchors it may pair up unrelated
/// values instead, and spend the loop shuffling them.
#[inline(always)]
pub(crate) fn anchored<T>(lanes: T) -> T {
    std::hint::black_box(lanes)
}

/// Sixteen positions, by axis.
#[derive(Clone, Copy)]
pub(crate) struct Places([Lanes; 3]);

impl Places {
    /// Spare lanes repeat the last position.
    #[inline(always)]
    pub(crate) fn gather(count: usize, position: impl Fn(usize) -> Position) -> Self {
        let mut axes = [[0.0; WIDTH]; 3];
        for lane in 0..WIDTH {
            for (axis, part) in axes.iter_mut().zip(position(lane.min(count - 1))) {
                axis[lane] = part;
            }
        }
        Self(axes)
    }

    pub(crate) fn chunks(positions: &[Position]) -> Vec<Self> {
        positions.chunks(WIDTH).map(|chunk| Self::gather(chunk.len(), |i| chunk[i])).collect()
    }

    #[inline(always)]
    pub(crate) fn squared_chords(&self, to: Position) -> Lanes {
        let [x, y, z] = &self.0;
        each(|i| crate::space::squared_chord([x[i], y[i], z[i]], to))
    }
}

/// Squared distances in km² from squared chords.
#[inline(always)]
pub(crate) fn squared_arcs(space: Space, chords: Lanes) -> Lanes {
    // (2 asin(c/2))² = Σ 2 c^2n / (n² C(2n, n)). Up to 4,500 km, eight terms are good to 3e-9.
    const SERIES: [f64; 8] = [
        1.0,
        1.0 / 12.0,
        1.0 / 90.0,
        1.0 / 560.0,
        1.0 / 3150.0,
        1.0 / 16632.0,
        1.0 / 84084.0,
        1.0 / 411840.0,
    ];
    const SQUARED_RADIUS: f64 = EARTH_RADIUS_KM * EARTH_RADIUS_KM;
    if space != Space::Sphere {
        return chords;
    }
    let all_below = |limit: f64| chords.iter().fold(true, |all, &chord| all & (chord < limit));
    let unit = each(|i| chords[i] * (1.0 / SQUARED_RADIUS));
    let stretch = if all_below(0.01 * SQUARED_RADIUS) {
        polynomial(&SERIES[..3], unit)
    } else if all_below(0.5 * SQUARED_RADIUS) {
        polynomial(&SERIES, unit)
    } else {
        return each(|i| space.arc_km(chords[i]).powi(2));
    };
    each(|i| chords[i] * stretch[i])
}

/// Horner's rule over pairs of terms, which halves the chain of steps that wait for each other.
#[inline(always)]
fn polynomial(coefficients: &[f64], x: Lanes) -> Lanes {
    let squares = each(|i| x[i] * x[i]);
    let (pairs, odd_one) = coefficients.as_chunks::<2>();
    let (last, earlier) = match odd_one {
        [last] => ([*last, 0.0], pairs),
        _ => (pairs[pairs.len() - 1], &pairs[..pairs.len() - 1]),
    };
    let mut sum = each(|i| last[0] + last[1] * x[i]);
    for &[even, odd] in earlier.iter().rev() {
        sum = each(|i| sum[i] * squares[i] + (even + odd * x[i]));
    }
    sum
}

/// Adding this to a small number leaves its nearest integer in the low bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// Natural logarithms of positive numbers; zero gives about -709.
#[inline(always)]
pub(crate) fn ln(x: Lanes) -> Lanes {
    // x = 2^e m with m between √½ and √2, and ln m = 2 atanh((m - 1) / (m + 1)).
    const ATANH: [f64; 9] = [
        2.0,
        2.0 / 3.0,
        2.0 / 5.0,
        2.0 / 7.0,
        2.0 / 9.0,
        2.0 / 11.0,
        2.0 / 13.0,
        2.0 / 15.0,
        2.0 / 17.0,
    ];
    const ROOT_HALF: u64 = std::f64::consts::FRAC_1_SQRT_2.to_bits();
    let shifted = |i: usize| x[i].to_bits().wrapping_add(1f64.to_bits() - ROOT_HALF);
    let exponent =
        each(|i| f64::from_bits(ROUNDER.to_bits() | (shifted(i) >> 52)) - (ROUNDER + 1023.0));
    let mantissa = each(|i| f64::from_bits((shifted(i) & ((1 << 52) - 1)).wrapping_add(ROOT_HALF)));
    let ratio = each(|i| (mantissa[i] - 1.0) / (mantissa[i] + 1.0));
    let series = polynomial(&ATANH, each(|i| ratio[i] * ratio[i]));
    each(|i| exponent[i] * std::f64::consts::LN_2 + ratio[i] * series[i])
}

/// Exponentials of numbers below 700; those below -700 are taken as -700.
#[inline(always)]
pub(crate) fn exp(x: Lanes) -> Lanes {
    const TAYLOR: [f64; 12] = {
        let mut terms = [1.0; 12];
        let mut n = 1;
        while n < terms.len() {
            terms[n] = terms[n - 1] / n as f64;
            n += 1;
        }
        terms
    };
    let x = each(|i| if x[i] < -700.0 { -700.0 } else { x[i] });
    let halvings = each(|i| x[i] * std::f64::consts::LOG2_E + ROUNDER);
    let series =
        polynomial(&TAYLOR, each(|i| x[i] - (halvings[i] - ROUNDER) * std::f64::consts::LN_2));
    each(|i| series[i] * f64::from_bits(halvings[i].to_bits().wrapping_add(1023) << 52))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ln_and_exp_match_the_standard_library() {
        for step in -300..300 {
            let powers = each(|i| f64::from(step) * 0.731 + i as f64 * 0.043);
            let exact = each(|i| powers[i].exp());
            for i in 0..WIDTH {
                assert!((exp(powers)[i] / exact[i] - 1.0).abs() < 1e-13);
                assert!((ln(exact)[i] - powers[i]).abs() < 1e-13);
            }
        }
    }

    #[test]
    fn the_arc_series_matches_the_arcsine() {
        for km in [0.001, 1.0, 600.0, 700.0, 4400.0, 4700.0, 19000.0] {
            let chord = Space::Sphere.chord_km(km);
            let arc = squared_arcs(Space::Sphere, [chord * chord; WIDTH])[0].sqrt();
            assert!((arc / km - 1.0).abs() < 3e-9, "{km} km became {arc}");
        }
    }
}
