//! The Mann-Kendall test for a trend in peaks, and the trend's slope.

use crate::normal;

/// The strength and significance of a monotonic trend.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Trend {
    /// Kendall's tau-a: positive when peaks rise.
    pub tau: f64,
    /// Two-sided, by the normal approximation with corrections for ties and continuity.
    pub p_value: f64,
}

impl Trend {
    /// Tests flows in order of time. None for fewer than ten, or if all are equal.
    pub fn of(flows: &[f64]) -> Option<Self> {
        let pairs = flows
            .iter()
            .enumerate()
            .flat_map(|(i, early)| flows[i + 1..].iter().map(move |late| (early, late)));
        let score: f64 = pairs
            .map(|(early, late)| f64::from(i8::from(late > early) - i8::from(late < early)))
            .sum();
        let spread =
            |count: usize| (count * count.saturating_sub(1) * (2 * count + 5)) as f64 / 18.0;
        let mut sorted = flows.to_vec();
        sorted.sort_by(f64::total_cmp);
        let variance = spread(flows.len())
            - sorted.chunk_by(|a, b| a == b).map(|tied| spread(tied.len())).sum::<f64>();
        (flows.len() >= 10 && variance > 0.0).then(|| Self {
            tau: 2.0 * score / (flows.len() * (flows.len() - 1)) as f64,
            p_value: 2.0 * normal::cdf(-(score.abs() - 1.0).max(0.0) / variance.sqrt()),
        })
    }
}

/// Sen's (1968) slope, in flow a year: the median of the slopes between all pairs of years.
pub fn sen_slope(peaks: &[(i32, f64)]) -> Option<f64> {
    let mut slopes = Vec::new();
    for (place, early) in peaks.iter().enumerate() {
        for late in &peaks[place + 1..] {
            slopes.push((late.1 - early.1) / f64::from(late.0 - early.0));
        }
    }
    let count = slopes.len();
    let lower_middle = count.checked_sub(1)? / 2;
    let mut ranked = |rank: usize| *slopes.select_nth_unstable_by(rank, f64::total_cmp).1;
    Some(0.5 * (ranked(lower_middle) + ranked(count / 2)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn sens_slope_counts_years_and_not_rows() {
        // scipy.stats.theilslopes([3, 1, 9, 5], [1950, 1951, 1960, 1962]).slope
        let slope = super::sen_slope(&[(1950, 3.0), (1951, 1.0), (1960, 9.0), (1962, 5.0)]);
        assert!((slope.unwrap() - 0.265_151_515).abs() < 1e-8);
    }

    #[test]
    fn matches_r() {
        // cor.test(1:12, flows, method = "kendall", exact = FALSE, continuity = TRUE)
        let trend = super::Trend::of(&[3.0, 1.0, 4.0, 1.0, 5.0, 9.0, 2.0, 6.0, 5.0, 3.0, 5.0, 8.0])
            .unwrap();
        assert!(trend.tau > 0.0 && (trend.p_value - 0.09529284).abs() < 1e-6);
    }
}
