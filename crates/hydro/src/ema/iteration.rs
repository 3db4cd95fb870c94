//! The iteration itself: moments of the record, with each interval replaced by its expectation.

use super::record::Row;
use crate::pearson3::Pearson3;
use crate::{Error, Moments};

/// PeakFQ's floor on the skew.
const LEAST_SKEW: f64 = -1.41;
const MAX_STEPS: usize = 20_000;
/// From this step on, iterates are averaged to break cycles.
const DAMPED_FROM: usize = 1_000;

/// A regional skew, worth so many years.
#[derive(Clone, Copy)]
pub(super) struct Prior {
    pub(super) skew: f64,
    pub(super) years: f64,
}

impl Prior {
    pub(super) const NONE: Self = Self { skew: 0.0, years: 0.0 };
}

pub(super) fn converge(rows: &[Row], prior: Prior) -> Result<Moments, Error> {
    let exact: Vec<f64> = rows.iter().filter(|row| row.is_exact()).map(|row| row.flow.0).collect();
    Moments::of(&exact)?;
    let intervals = tally(rows.iter().filter(|row| !row.is_exact()).map(|row| row.flow));
    let mut moments = Moments { mean: 0.0, sd: 1.0, skew: 0.0 };
    let mut last_change = f64::INFINITY;
    for step in 0..MAX_STEPS {
        let mut next = improve(moments, &exact, &intervals, prior);
        if step >= DAMPED_FROM {
            let halfway = |of: fn(&Moments) -> f64| 0.5 * (of(&moments) + of(&next));
            next = Moments {
                mean: halfway(|m| m.mean),
                sd: halfway(|m| m.sd),
                skew: halfway(|m| m.skew),
            };
        }
        let change = ((next.mean - moments.mean) / next.sd).powi(2)
            + (1.0 - (moments.sd / next.sd).powi(2)).powi(2) / 10.0
            + (next.skew - moments.skew).powi(2) / 100.0;
        moments = next;
        // A tiny change that has ceased to fall is rounding error.
        if change < 1e-20 || change <= 1e-13 && change >= last_change || change.is_nan() {
            last_change = change;
            break;
        }
        last_change = change;
    }
    if last_change <= 1e-10 { Ok(moments) } else { Err(Error::NoSolution) }
}

/// Each distinct pair of limits, with the number of times that it occurs.
pub(super) fn tally(limits: impl Iterator<Item = (f64, f64)>) -> Vec<((f64, f64), f64)> {
    let mut limits: Vec<_> = limits.collect();
    limits.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    limits.chunk_by(|a, b| a == b).map(|same| (same[0], same.len() as f64)).collect()
}

/// One step. The small-sample factors apply to the exact
/// values alone.
fn improve(old: Moments, exact: &[f64], intervals: &[((f64, f64), f64)], prior: Prior) -> Moments {
    let standard = |log: f64| (log - old.mean) / old.sd;
    let expect =
        |&((low, high), years)| (Pearson3(old.skew).within(standard(low), standard(high)), years);
    let expected: Vec<_> = intervals.iter().map(expect).collect();
    let sum = |about: f64, power: usize, factor: f64| {
        let measured: f64 = exact.iter().map(|log| (log - about).powi(power as i32)).sum();
        let censored = expected
            .iter()
            .map(|(within, years)| years * within.moved(old.sd, old.mean - about)[power - 1]);
        factor * measured + censored.sum::<f64>()
    };
    let n_exact = exact.len() as f64;
    let n = n_exact + intervals.iter().map(|(_, years)| years).sum::<f64>();
    let mean = sum(0.0, 1, 1.0) / n;
    let sd = (sum(mean, 2, n_exact / (n_exact - 1.0)) / n).sqrt();
    let cubes = sum(mean, 3, n_exact * n_exact / ((n_exact - 1.0) * (n_exact - 2.0))) / sd.powi(3);
    let skew = if prior.years.is_finite() {
        (cubes + prior.years * prior.skew) / (n + prior.years)
    } else {
        prior.skew
    };
    Moments { mean, sd, skew: if skew < LEAST_SKEW { LEAST_SKEW } else { skew } }
}
