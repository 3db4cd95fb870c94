//! The multiple Grubbs-Beck test for potentially influential low floods (Cohn and others 2013).

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use crate::{noncentral_t, normal};

/// Significance for the sweep out from the median, and for the sweep in from the smallest value.
const OUTWARD: f64 = 0.005;
const INWARD: f64 = 0.10;

/// How many of the rising `logs` are low outliers.
pub(crate) fn low_outliers(logs: &[f64]) -> usize {
    let count = logs.len();
    if count < 10 {
        return 0;
    }
    let is_low = |rank: usize, level: f64| {
        let above = &logs[rank..];
        let mean = above.iter().sum::<f64>() / above.len() as f64;
        let variance =
            above.iter().map(|log| (log - mean).powi(2)).sum::<f64>() / (above.len() - 1) as f64;
        let gap = logs[rank - 1] - mean;
        gap < -1e-12 && is_significant(count, rank, (gap / variance.sqrt()).max(-1e6), level)
    };
    let outward = (1..=count / 2).rfind(|&rank| is_low(rank, OUTWARD)).unwrap_or(0);
    outward.max((1..=count / 2).take_while(|&rank| is_low(rank, INWARD)).count())
}

/// The p-value rises with the statistic and depends on the data through nothing else. So each
/// answer narrows a bracket on the critical value, and most stations need no integral at all.
fn is_significant(count: usize, rank: usize, statistic: f64, level: f64) -> bool {
    type Brackets = HashMap<(usize, usize, u64), (f64, f64)>;
    const OPEN: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);
    static BRACKETS: LazyLock<Mutex<Brackets>> = LazyLock::new(Mutex::default);
    let brackets = || BRACKETS.lock().unwrap_or_else(PoisonError::into_inner);

    let key = (count, rank, level.to_bits());
    let (significant_to, insignificant_from) = brackets().get(&key).copied().unwrap_or(OPEN);
    if statistic <= significant_to || statistic >= insignificant_from {
        return statistic <= significant_to;
    }
    let significant = p_value(count, rank, statistic) < level;
    let mut brackets = brackets();
    let (low, high) = brackets.entry(key).or_insert(OPEN);
    if significant {
        *low = low.max(statistic)
    } else {
        *high = high.min(statistic)
    }
    significant
}

/// The chance that the `rank`-th smallest of `count` normal values lies `statistic` or more standard
/// deviations below the mean of those above it: an integral over that order statistic's density.
fn p_value(count: usize, rank: usize, statistic: f64) -> f64 {
    let (below, above) = ((rank - 1) as f64, (count - rank) as f64);
    let share = rank as f64 / (count + 1) as f64;
    let centre = normal::quantile(share);
    let spread = (share * (1.0 - share) / (count + 2) as f64).sqrt() / normal::density(centre);
    let ln_density =
        |z: f64| below * normal::cdf(z).ln() + above * normal::cdf(-z).ln() - 0.5 * z * z;
    let peak = ln_density(centre);
    let (mut sum, mut total) = (0.0, 0.0);
    for step in -120..=70 {
        let z = centre + 0.1 * f64::from(step) * spread;
        let weight = (ln_density(z) - peak).exp();
        if weight > 1e-8 {
            sum += weight * conditional_p_value(z, above, statistic);
            total += weight;
        }
    }
    sum / total
}

/// The same chance, given that the order statistic is `z` and `k` values lie above it.
fn conditional_p_value(z: f64, k: f64, statistic: f64) -> f64 {
    // Raw, then central, moments of a standard normal value above z.
    let e1 = normal::density(z) / normal::cdf(-z).max(1e-10);
    let e2 = 1.0 + e1 * z;
    let e3 = 2.0 * e1 + e1 * z * z;
    let e4 = 3.0 * e2 + e1 * z.powi(3);
    let c2 = e2 - e1 * e1;
    let c3 = e3 - 3.0 * e2 * e1 + 2.0 * e1.powi(3);
    let c4 = e4 - 4.0 * e3 * e1 + 6.0 * e2 * e1 * e1 - 3.0 * e1.powi(4);

    // The variance of the k values is taken as gamma, and their mean regressed on their deviation.
    let shape = c2 * c2 / ((c4 - c2 * c2) / k + 2.0 * c2 * c2 / (k * (k - 1.0)));
    let mean_sd = (c2 / shape).sqrt() * (libm::lgamma(shape + 0.5) - libm::lgamma(shape)).exp();
    let covariance = c3 / (2.0 * mean_sd * (k * (k - 1.0)).sqrt());
    let slope = covariance / (c2 - mean_sd * mean_sd);
    let variance = c2 / k - covariance * slope;
    if variance.is_nan() || variance <= 0.0 {
        return 1.0;
    }
    let freedom = 2.0 * shape;
    let shift = (e1 - slope * mean_sd - z) / variance.sqrt();
    let t = -(statistic + slope) * (c2 / variance).sqrt();
    if freedom <= 20.0 {
        return 1.0 - noncentral_t::cdf(t, freedom, shift);
    }
    // PeakFQ's approximation. The exact function would flag other peaks than Bulletin 17C does.
    normal::cdf((shift - t * (1.0 - 0.25 / freedom)) / (1.0 + 0.5 * t * t / freedom).sqrt())
}

#[cfg(test)]
mod tests {
    #[test]
    fn p_values_match_peakfq() {
        for (count, rank, statistic, expected) in [
            (30, 1, -3.0, 0.09454),
            (30, 5, -2.5, 0.01029),
            (82, 30, -2.0, 0.001139),
            (12, 2, -4.0, 0.003737),
        ] {
            let found = super::p_value(count, rank, statistic);
            assert!((found / expected - 1.0).abs() < 2e-3, "{found} for {expected}");
        }
    }
}
