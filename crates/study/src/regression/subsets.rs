//! The search for the best subset of covariates.

use faer::linalg::solvers::DenseSolveCore;
use faer::{Col, Mat, Side};

use crate::sampling::SamplingCovariance;
use crate::{Network, t_test};

pub(super) const SIGNIFICANCE: f64 = 0.05;
/// Up to this many terms, every subset is tried; beyond, terms are added one at a time.
const EXHAUSTIVE: usize = 12;

/// Of the subsets whose every term is significant, the one of least BIC; none if the constant does
/// as well. Significance allows for any sampling and model `errors` that are given.
pub(super) fn best_subset(
    network: &Network,
    weights: &[f64],
    errors: Option<(&SamplingCovariance, f64)>,
) -> Vec<usize> {
    let (count, terms) = (network.count(), network.terms.len());
    // Centred columns, the values last, leave the constant out of the sums.
    let raw = |i: usize, j: usize| {
        if j < terms { network.samples.covariates[i][j] } else { network.samples.values[i] }
    };
    let total: f64 = weights.iter().sum();
    let means: Vec<f64> = (0..=terms)
        .map(|j| (0..count).map(|i| weights[i] * raw(i, j)).sum::<f64>() / total)
        .collect();
    let centred = Mat::from_fn(count, terms + 1, |i, j| raw(i, j) - means[j]);
    let weighted = Mat::from_fn(count, terms + 1, |i, j| weights[i] * centred[(i, j)]);
    let sums = Sums {
        gram: weighted.transpose() * &centred,
        spread: errors.map(|(noise, model_error)| noise.of_sums(weighted.transpose(), model_error)),
        means,
        count,
    };

    let scored = |subset: Vec<usize>| Some((sums.bic(&subset)?, subset));
    let better = |a: &(f64, Vec<usize>), b: &(f64, Vec<usize>)| a.0.total_cmp(&b.0);
    if terms <= EXHAUSTIVE {
        let subsets = (0..1usize << terms)
            .map(|bits| (0..terms).filter(|term| bits >> term & 1 == 1).collect());
        return subsets.filter_map(scored).min_by(better).unwrap_or_default().1;
    }
    let mut best = scored(Vec::new()).unwrap_or_default();
    loop {
        let larger = (0..terms)
            .filter(|term| !best.1.contains(term))
            .map(|term| [&best.1[..], &[term]].concat());
        match larger.filter_map(scored).min_by(better) {
            Some(next) if next.0 < best.0 => best = next,
            _ => return best.1,
        }
    }
}

/// For centred columns X with weights Ω, and Λ the covariance of the values.
struct Sums {
    /// XᵀΩX.
    gram: Mat<f64>,
    /// XᵀΩΛΩX.
    spread: Option<Mat<f64>>,
    means: Vec<f64>,
    count: usize,
}

impl Sums {
    /// None if a term is not significant, or follows from the others.
    fn bic(&self, subset: &[usize]) -> Option<f64> {
        let Self { gram, means, count, .. } = self;
        let (values, size, n) = (gram.nrows() - 1, subset.len(), *count as f64);
        let freedom = count.checked_sub(size + 1).filter(|&freedom| freedom > 1)? as f64;
        let part = |all: &Mat<f64>| Mat::from_fn(size, size, |i, j| all[(subset[i], subset[j])]);
        let mut squares = gram[(values, values)];
        if size > 0 {
            let inverse = part(gram).llt(Side::Lower).ok()?.inverse();
            let products = Col::from_fn(size, |i| gram[(subset[i], values)]);
            let slopes = &inverse * &products;
            squares -= slopes.transpose() * &products;
            let covariance = match &self.spread {
                Some(spread) => &inverse * part(spread) * &inverse,
                None => &inverse * (squares.max(0.0) / freedom),
            };
            for (i, &term) in subset.iter().enumerate() {
                let varies = gram[(term, term)] > 1e-10 * means[term].powi(2) * n
                    && inverse[(i, i)] * gram[(term, term)] < 1e8;
                let p_value = t_test(slopes[i] / covariance[(i, i)].sqrt(), freedom)?;
                if !varies || p_value >= SIGNIFICANCE {
                    return None;
                }
            }
        }
        Some(n * (squares.max(1e-12 * gram[(values, values)]) / n).ln() + size as f64 * n.ln())
    }
}
