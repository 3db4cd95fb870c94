//! Chooses λ by generalised cross-validation (Craven and Wahba 1979).

use rayon::prelude::*;

use crate::sites::Sites;

/// How well one λ fits.
pub(super) struct Misfit {
    /// The weighted sum of squared residuals.
    pub(super) squares: f64,
    /// The number of sites less the trace of the hat matrix.
    pub(super) freedom: f64,
}

/// The λ that minimises (squares / n + pure error) / (freedom / n)², as R's `fields` scores it.
/// `scale` is the mean eigenvalue of the penalty; `misfit` gives None for a λ that is too small.
pub(super) fn choose(
    sites: &Sites,
    scale: f64,
    misfit: impl Fn(f64) -> Option<Misfit> + Sync,
) -> f64 {
    let count = sites.count() as f64;
    let score = |decades: f64| {
        // GCV often dips again just short of interpolation, so stop at 95%, as `fields` does.
        let fit = misfit(scale * 10f64.powf(decades)).filter(|fit| fit.freedom > 0.05 * count);
        fit.map_or(f64::INFINITY, |fit| {
            (fit.squares / count + sites.pure_error) / (fit.freedom / count).powi(2)
        })
    };
    let best_of = |decades: Vec<f64>| {
        let scores: Vec<f64> = decades.par_iter().map(|&decades| score(decades)).collect();
        // Among equal scores the smoothest wins.
        let best = (0..scores.len()).rev().min_by(|&a, &b| scores[a].total_cmp(&scores[b]));
        decades[best.unwrap_or(0)]
    };
    // No eigenvalue exceeds n times the mean; a thousand times that leaves a plane.
    let plane = (count.log10() + 3.0).ceil() as i32;
    let mut step = 0.5;
    let mut best = best_of((-20..=2 * plane).map(|half| f64::from(half) * step).collect());
    while step > 0.003 {
        step /= 2.0;
        best = best_of(vec![best - step, best, best + step]);
    }
    scale * 10f64.powf(best)
}
