//! MOVE.3: a short record lengthened from a long one nearby (Bulletin 17C, appendix 8).

use std::collections::BTreeMap;

use crate::{Codes, Peak, Screened};

const FEWEST_COMMON_YEARS: usize = 10;
const LEAST_CORRELATION: f64 = 0.8;

/// What an index gauge adds to a record.
#[derive(Debug, Clone, PartialEq)]
pub struct Extension {
    /// The years that both gauges have.
    pub common_years: usize,
    /// That of their logarithms in those years.
    pub correlation: f64,
    /// In order of year, each with [`Codes::ADDED`].
    pub added: Vec<Peak>,
}

/// Why a record cannot be extended from a gauge.
#[derive(Debug, Clone, Copy, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages describe the variants")]
pub enum Unextendable {
    #[error("they have {0} usable years in common, and MOVE.3 needs {FEWEST_COMMON_YEARS}")]
    FewCommonYears(usize),
    #[error("their correlation is {0:.2}, and MOVE.3 needs over {LEAST_CORRELATION}")]
    WeakCorrelation(f64),
    #[error("one of them has dry years, which have no logarithm")]
    DryYears,
    #[error("the index gauge's other years are worth fewer than 2")]
    NothingToAdd,
    #[error("no line through the added years gives the variance that the two records imply")]
    NoVariance,
}

/// The mean and the variance of some logarithms.
#[derive(Clone, Copy)]
struct Spread {
    count: f64,
    mean: f64,
    variance: f64,
}

impl Spread {
    fn of(logs: &[f64]) -> Self {
        let count = logs.len() as f64;
        let mean = logs.iter().sum::<f64>() / count;
        let squares: f64 = logs.iter().map(|log| (log - mean).powi(2)).sum();
        Self { count, mean, variance: squares / (count - 1.0) }
    }
}

/// The logarithms of the peaks that were measured, by year.
fn measured_logs(peaks: &Screened) -> Result<BTreeMap<i32, f64>, Unextendable> {
    if peaks.dry_years() > 0 {
        return Err(Unextendable::DryYears);
    }
    let inexact = Codes::HISTORIC | Codes::LESS_THAN | Codes::GREATER_THAN | Codes::ADDED;
    let measured = peaks.kept.iter().filter(|peak| !peak.codes.has(inexact));
    Ok(measured.filter_map(|peak| Some((peak.year, peak.flow?.log10()))).collect())
}

impl Extension {
    /// Adds the latest of the years in which `short` has no peak of any kind, as many as the `index`
    /// gauge's other years are worth. The two may have different units.
    pub fn new(short: &Screened, index: &Screened) -> Result<Self, Unextendable> {
        let own = measured_logs(short)?;
        let mut y = Vec::new();
        let mut common = Vec::new();
        let mut others = Vec::new();
        let mut free = Vec::new();
        for (year, log) in measured_logs(index)? {
            if let Some(&own) = own.get(&year) {
                y.push(own);
                common.push(log);
                continue;
            }
            others.push(log);
            if short.all().all(|peak| peak.year != year) {
                free.push((year, log));
            }
        }
        if y.len() < FEWEST_COMMON_YEARS {
            return Err(Unextendable::FewCommonYears(y.len()));
        }
        let r = correlation(&y, &common);
        if r <= LEAST_CORRELATION {
            return Err(Unextendable::WeakCorrelation(r));
        }
        let worth = years_worth(y.len() as f64, others.len() as f64, r).round() as usize;
        let count = worth.min(free.len());
        if count < 2 {
            return Err(Unextendable::NothingToAdd);
        }
        let (years, latest): (Vec<i32>, Vec<f64>) =
            free.split_off(free.len() - count).into_iter().unzip();

        let y = Spread::of(&y);
        let target = longer_spread(y, Spread::of(&common), Spread::of(&others), r);
        let x = Spread::of(&latest);
        let (intercept, slope) = line_keeping(target, y, x)?;
        let mut added = Vec::new();
        for (year, log) in years.into_iter().zip(latest) {
            let flow = 10f64.powf(intercept + slope * (log - x.mean));
            // More digits than a gauge's would be false, and would not fit PeakFQ's cards.
            let flow = format!("{flow:.4e}").parse().ok();
            added.push(Peak { year, flow, codes: Codes::ADDED });
        }
        Ok(Self { common_years: common.len(), correlation: r, added })
    }
}

/// Pearson's; zero if either does not vary.
pub(crate) fn correlation(first: &[f64], second: &[f64]) -> f64 {
    let a = Spread::of(first);
    let b = Spread::of(second);
    let products: f64 = first.iter().zip(second).map(|(x, y)| (x - a.mean) * (y - b.mean)).sum();
    let r = products / (a.count - 1.0) / (a.variance * b.variance).sqrt();
    if r.is_finite() { r.clamp(-1.0, 1.0) } else { 0.0 }
}

/// Matalas and Jacobs's (1964) estimates for the short record over all the index gauge's years.
fn longer_spread(y: Spread, common: Spread, others: Spread, r: f64) -> Spread {
    let n = y.count;
    let m = others.count;
    let slope = r * (y.variance / common.variance).sqrt();
    let shift = slope * (others.mean - common.mean);
    let alpha = m * (n - 4.0) * (n - 1.0) / ((m - 1.0) * (n - 3.0) * (n - 2.0));
    let squares = (n - 1.0) * y.variance
        + (m - 1.0) * slope * slope * others.variance
        + (m - 1.0) * alpha * (1.0 - r * r) * y.variance
        + n * m * shift * shift / (n + m);
    Spread { count: n + m, mean: y.mean + m * shift / (n + m), variance: squares / (n + m - 1.0) }
}

/// The gauged years that would estimate the variance as well as `m` years of the index gauge do,
/// beyond the `n` in common.
fn years_worth(n: f64, m: f64, r: f64) -> f64 {
    let t = n * m * (n - 4.0) / ((n - 3.0) * (n - 2.0));
    let a = (m + 2.0) * (n - 6.0) * (n - 8.0) / (n - 5.0)
        + (n - 4.0) * (t - 2.0 * m * (n - 4.0) / (n - 3.0) - 4.0);
    let b = 6.0 * (m + 2.0) * (n - 6.0) / (n - 5.0)
        + 2.0 * (n * n - n - 14.0)
        + (n - 4.0) * (2.0 * m * (n - 5.0) / (n - 3.0) - 2.0 * (n + 3.0) - 2.0 * t);
    let c = 2.0 * (n + 1.0) + 3.0 * (m + 2.0) / (n - 5.0)
        - (n + 1.0) * (2.0 * n + m - 2.0) * (n - 3.0) / (n - 1.0)
        + (n - 4.0) * (2.0 * m / (n - 3.0) + 2.0 * (n + 1.0) + t);
    let gain = m * (a * r.powi(4) + b * r * r + c) / ((n + m - 1.0).powi(2) * (n - 3.0));
    1.0 + 2.0 / (2.0 / (n - 1.0) + gain) - n
}

/// The line through the index gauge's `x` whose values, with `y`, have the `target`'s mean and variance.
fn line_keeping(target: Spread, y: Spread, x: Spread) -> Result<(f64, f64), Unextendable> {
    let n = y.count;
    let e = x.count;
    let intercept = ((n + e) * target.mean - n * y.mean) / e;
    let squares = (n + e - 1.0) * target.variance
        - (n - 1.0) * y.variance
        - n * (y.mean - target.mean).powi(2)
        - e * (intercept - target.mean).powi(2);
    let slope = (squares / ((e - 1.0) * x.variance)).sqrt();
    if slope.is_finite() { Ok((intercept, slope)) } else { Err(Unextendable::NoVariance) }
}
