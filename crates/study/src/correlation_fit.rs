//! Fits the correlation of floods to the gauges' own peaks.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::correlation::KM_PER_MILE;
use crate::{Correlation, Network};

/// Of a large network, only the pairs among so many gauges are taken.
const MOST_PAIRED: usize = 2_000;

/// A model fitted to the gauges' own peaks.
#[derive(Debug, Clone)]
pub struct CorrelationFit {
    /// The least-squares curve.
    pub model: Correlation,
    /// The pairs of gauges that it rests on.
    pub pairs: usize,
    /// The fewest years that each pair has in common.
    pub common_years: usize,
    /// Distance in km and correlation, for an even sample of the pairs.
    pub sample: Vec<(f64, f64)>,
}

impl CorrelationFit {
    /// None if fewer than ten pairs have ten years in common.
    pub fn of(network: &Network) -> Option<Self> {
        if !network.has_places {
            return None;
        }
        let logs = |peaks: &[(i32, f64)]| {
            peaks
                .iter()
                .filter(|peak| peak.1 > 0.0)
                .map(|&(year, flow)| (year, flow.ln()))
                .collect()
        };
        let step = if network.is_large { network.count().div_ceil(MOST_PAIRED) } else { 1 };
        let logs: Vec<Vec<(i32, f64)>> =
            network.records.iter().step_by(step).map(|gauge| logs(&gauge.facts().peaks)).collect();
        let points: Vec<_> = network.samples.points.iter().copied().step_by(step).collect();
        let pair = |i: usize, j: usize| {
            let (years, correlation) = concurrent(&logs[i], &logs[j])?;
            Some((years, network.samples.space.distance_km(points[i], points[j]), correlation))
        };
        let mut pairs: Vec<_> = (0..logs.len())
            .into_par_iter()
            .flat_map_iter(|i| (0..i).filter_map(move |j| pair(i, j)))
            .collect();

        // Long overlaps give the surest correlations, as long as there are enough of them.
        let enough =
            |&years: &usize| pairs.iter().filter(|pair| pair.0 >= years).count() >= 20 * logs.len();
        let common_years = [50, 40, 30, 20].into_iter().find(enough).unwrap_or(10);
        pairs.retain(|pair| pair.0 >= common_years);
        let mut by_mile: BTreeMap<u64, [f64; 3]> = BTreeMap::new();
        for &(_, km, correlation) in &pairs {
            let [count, miles, level] = by_mile.entry((km / KM_PER_MILE) as u64).or_default();
            (*count, *miles, *level) = (
                *count + 1.0,
                *miles + km / KM_PER_MILE,
                *level + correlation.clamp(-0.999, 0.999).atanh(),
            );
        }
        let bins: Vec<[f64; 3]> = by_mile
            .into_values()
            .map(|[count, miles, level]| [count, miles / count, level / count])
            .collect();
        let rates = (0..=300).map(|step| -(10f64.powf(-3.5 + 3.0 * f64::from(step) / 300.0)));
        let (_, model) =
            rates.map(|rate| fit_at_rate(&bins, rate)).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let sample = pairs
            .iter()
            .step_by(pairs.len() / 1500 + 1)
            .map(|&(_, km, correlation)| (km, correlation))
            .collect();
        (pairs.len() >= 10).then_some(Self { model, pairs: pairs.len(), common_years, sample })
    }
}

/// The years that two records share, and their correlation over those years.
fn concurrent(first: &[(i32, f64)], second: &[(i32, f64)]) -> Option<(usize, f64)> {
    let mut others = second.iter().peekable();
    let [mut n, mut x, mut y, mut xx, mut yy, mut xy] = [0.0; 6];
    for &(year, a) in first {
        while others.next_if(|other| other.0 < year).is_some() {}
        if let Some(&(_, b)) = others.next_if(|other| other.0 == year) {
            [n, x, y, xx, yy, xy] = [n + 1.0, x + a, y + b, xx + a * a, yy + b * b, xy + a * b];
        }
    }
    let correlation = (n * xy - x * y) / ((n * xx - x * x) * (n * yy - y * y)).sqrt();
    (n >= 10.0 && correlation.is_finite()).then_some((n as usize, correlation))
}

/// With c fixed, the curve is linear in a and exp(b). Returns its sum of squares too.
fn fit_at_rate(bins: &[[f64; 3]], c: f64) -> (f64, Correlation) {
    let terms: Vec<[f64; 3]> =
        bins.iter().map(|&[count, miles, level]| [count, (c * miles).exp(), level]).collect();
    let sum = |term: &dyn Fn(f64, f64) -> f64| {
        terms.iter().map(|&[count, x, y]| count * term(x, y)).sum::<f64>()
    };
    let mean_x = sum(&|x, _| x) / sum(&|_, _| 1.0);
    let mean_y = sum(&|_, y| y) / sum(&|_, _| 1.0);
    let slope = sum(&|x, y| (x - mean_x) * (y - mean_y)) / sum(&|x, _| (x - mean_x).powi(2));
    // Correlation may not rise with distance, nor reach one.
    let slope = if slope > 1e-6 { slope.min(3.0) } else { 1e-6 };
    let a = mean_y - slope * mean_x;
    (sum(&|x, y| (y - a - slope * x).powi(2)), Correlation { a, b: slope.ln(), c })
}
