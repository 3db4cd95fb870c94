//! Ordinary least squares, and Tasker and Stedinger's (1986) weighted least squares.

use skewmap_hydro::skew_error::{fisher_variance, tasker_factor};
use skewmap_surface::Regression;

use super::equation::Equation;
use super::measures::{independent_covariance, residuals, summarise, weighted};
use crate::{Error, Network};

/// A station's weight is 1 / (model error + Vs). The model error is the one that makes the weighted
/// squares equal their degrees of freedom, or zero if sampling alone explains them. Without
/// `sampling`, or without record lengths, Vs is zero and this is OLS.
pub(super) fn fit(
    network: &Network,
    columns: &[usize],
    sampling: bool,
) -> Result<(Regression, Equation), Error> {
    let variance = |(station, gauge): (usize, &crate::GaugeRecord)| {
        let years = gauge.facts().years.filter(|_| sampling);
        years.map_or(0.0, |years| {
            fisher_variance(years) * (network.bias_factor(station) / tasker_factor(years)).powi(2)
        })
    };
    let variances: Vec<f64> = network.records.iter().enumerate().map(variance).collect();
    let freedom = (network.count() - columns.len() - 1) as f64;
    let mut fit = weighted(&network.samples, columns, variances.iter().map(|_| 1.0))?;
    let mut model_error = residuals(&fit).squared_norm_l2() / freedom;
    if variances.iter().all(|&variance| variance > 0.0) {
        // The weighted squares are convex and falling, so Newton's method rises to the root from zero.
        model_error = 0.0;
        for _ in 0..100 {
            fit = weighted(
                &network.samples,
                columns,
                variances.iter().map(|variance| (model_error + variance).recip()),
            )?;
            let residuals = residuals(&fit);
            let sum = |power: i32| {
                residuals
                    .iter()
                    .zip(&variances)
                    .map(|(r, v)| r * r / (model_error + v).powi(power))
                    .sum::<f64>()
            };
            if sum(1) - freedom < 1e-10 * freedom {
                break;
            }
            model_error += (sum(1) - freedom) / sum(2);
        }
    }
    let totals: Vec<f64> = variances.iter().map(|variance| model_error + variance).collect();
    let equation = summarise(
        network,
        columns,
        &fit,
        model_error,
        &totals,
        &independent_covariance(&fit, &totals),
    );
    Ok((fit, equation))
}
