//! The search for the best subset of covariates.

use faer::linalg::solvers::DenseSolveCore;
use faer::{Mat, Side};
use skewmap_surface::Surface;

use super::least_squares;
use crate::{Network, t_test};

const SIGNIFICANCE: f64 = 0.05;
/// Up to this many terms, every subset is tried; beyond, terms are added one at a time.
const EXHAUSTIVE: usize = 12;

/// Of the subsets whose every term is significant, the one of least BIC; none if the constant does
/// as well. With `weighted`, stations have the weights of the constant's WLS fit.
pub(crate) fn best_subset(network: &Network, weighted: bool) -> Vec<usize> {
    let (count, terms) = (network.count(), network.terms.len());
    let Some((constant, _)) =
        (count > 2).then(|| least_squares::fit(network, &[], weighted).ok()).flatten()
    else {
        return Vec::new();
    };
    let weights = &constant.samples().weights;
    // Centred columns, the values last, leave the constant out of the sums.
    let raw = |i: usize, j: usize| {
        if j < terms { network.samples.covariates[i][j] } else { network.samples.values[i] }
    };
    let means: Vec<f64> = (0..=terms)
        .map(|j| {
            (0..count).map(|i| weights[i] * raw(i, j)).sum::<f64>() / weights.iter().sum::<f64>()
        })
        .collect();
    let centred = Mat::from_fn(count, terms + 1, |i, j| weights[i].sqrt() * (raw(i, j) - means[j]));
    let gram = centred.transpose() * &centred;

    let scored = |subset: Vec<usize>| Some((bic(&gram, &subset, count, &means)?, subset));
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

/// None if a term is not significant, or follows from the others.
fn bic(gram: &Mat<f64>, subset: &[usize], count: usize, means: &[f64]) -> Option<f64> {
    let (values, size) = (gram.nrows() - 1, subset.len());
    let freedom = count.checked_sub(size + 1).filter(|&freedom| freedom > 1)? as f64;
    let mut squares = gram[(values, values)];
    if size > 0 {
        let inverse = Mat::from_fn(size, size, |i, j| gram[(subset[i], subset[j])])
            .llt(Side::Lower)
            .ok()?
            .inverse();
        let products = faer::Col::from_fn(size, |i| gram[(subset[i], values)]);
        let slopes = &inverse * &products;
        squares -= slopes.transpose() * &products;
        for (i, &term) in subset.iter().enumerate() {
            let varies = gram[(term, term)] > 1e-10 * means[term].powi(2) * count as f64
                && inverse[(i, i)] * gram[(term, term)] < 1e8;
            t_test(slopes[i] / (inverse[(i, i)] * squares.max(0.0) / freedom).sqrt(), freedom)
                .filter(|&p| varies && p < SIGNIFICANCE)?;
        }
    }
    let n = count as f64;
    Some(n * (squares.max(1e-12 * gram[(values, values)]) / n).ln() + size as f64 * n.ln())
}
