//! The distribution behind Tukey's test, which statrs lacks.

use skewmap_hydro::normal;

/// The chance that the range of `groups` normal means exceeds `q` estimated standard errors.
/// Both integrands are smooth and die away, so the trapezoid rule converges very fast.
pub(super) fn upper_tail(q: f64, groups: usize, freedom: f64) -> f64 {
    const NODES: u32 = 160;
    let range_below = |width: f64| {
        let term = |z: f64| {
            normal::density(z) * (normal::cdf(z) - normal::cdf(z - width)).powi(groups as i32 - 1)
        };
        0.2 * groups as f64 * (-40..=40).map(|step| term(0.2 * f64::from(step))).sum::<f64>()
    };
    // Over the logarithm of the estimated standard deviation.
    let spread = (2.0 * freedom).sqrt().recip();
    let (low, high) = (-(8.0 * spread).max(20.0 / freedom), 8.0 * spread);
    let (mut below, mut total) = (0.0, 0.0);
    for node in 0..=NODES {
        let log = low + (high - low) * f64::from(node) / f64::from(NODES);
        let density = (freedom * (log - 0.5 * (2.0 * log).exp_m1())).exp();
        (below, total) = (below + density * range_below(q * log.exp()), total + density);
    }
    (1.0 - below / total).clamp(0.0, 1.0)
}
