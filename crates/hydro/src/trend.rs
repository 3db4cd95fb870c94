//! The Mann-Kendall test for a trend in peaks.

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

#[cfg(test)]
mod tests {
    #[test]
    fn matches_r() {
        // cor.test(1:12, flows, method = "kendall", exact = FALSE, continuity = TRUE)
        let trend = super::Trend::of(&[3.0, 1.0, 4.0, 1.0, 5.0, 9.0, 2.0, 6.0, 5.0, 3.0, 5.0, 8.0])
            .unwrap();
        assert!(trend.tau > 0.0 && (trend.p_value - 0.09529284).abs() < 1e-6);
    }
}
