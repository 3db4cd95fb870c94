//! Shapiro and Wilk's test of normality, by Royston's (1992) approximations.

use std::f64::consts::PI;

use skewmap_hydro::normal;

fn polynomial(coefficients: &[f64], x: f64) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
}

/// For 3 to 5,000 rising values that are not all equal.
pub(super) fn p_value(sorted: &[f64]) -> Option<f64> {
    let (count, n) = (sorted.len(), sorted.len() as f64);
    let squares = crate::variance(sorted) * (n - 1.0);
    if !(3..=5000).contains(&count) || squares <= 0.0 {
        return None;
    }
    let gaps = (0..count / 2).map(|i| sorted[count - 1 - i] - sorted[i]);
    let w =
        (weights(count).iter().zip(gaps).map(|(weight, gap)| weight * gap).sum::<f64>().powi(2)
            / squares)
            .min(1.0);
    let (statistic, mean, ln_sd) = match count {
        3 => return Some((6.0 / PI * (w.sqrt().asin() - PI / 3.0)).max(0.0)),
        4..=11 => (
            -(0.459 * n - 2.273 - (1.0 - w).ln()).max(1e-300).ln(),
            polynomial(&[0.544, -0.39978, 0.025054, -6.714e-4], n),
            polynomial(&[1.3822, -0.77857, 0.062767, -0.0020322], n),
        ),
        _ => (
            (1.0 - w).ln(),
            polynomial(&[-1.5861, -0.31082, -0.083751, 0.0038915], n.ln()),
            polynomial(&[-0.4803, -0.082676, 0.0030302], n.ln()),
        ),
    };
    Some(normal::cdf((mean - statistic) / ln_sd.exp()))
}

/// The weights of the upper half of the values, from the largest in.
fn weights(count: usize) -> Vec<f64> {
    const CORRECTIONS: [[f64; 6]; 2] = [
        [0.0, 0.221157, -0.147981, -2.07119, 4.434685, -2.706056],
        [0.0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633],
    ];
    if count == 3 {
        return vec![0.5f64.sqrt()];
    }
    let n = count as f64;
    let scores: Vec<f64> =
        (1..=count / 2).map(|i| -normal::quantile((i as f64 - 0.375) / (n + 0.25))).collect();
    let squares = |values: &[f64]| 2.0 * values.iter().map(|value| value * value).sum::<f64>();
    let corrected = if count > 5 { 2 } else { 1 };
    let outer = |i: usize| {
        scores[i] / squares(&scores).sqrt() + polynomial(&CORRECTIONS[i], n.sqrt().recip())
    };
    let mut weights: Vec<f64> = (0..corrected).map(outer).collect();
    let scale = ((1.0 - squares(&weights)) / squares(&scores[corrected..])).sqrt();
    weights.extend(scores[corrected..].iter().map(|score| score * scale));
    weights
}
