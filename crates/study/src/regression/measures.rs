//! The steps and measures that all three regressions share.

use faer::{Col, Mat};
use skewmap_hydro::skew_error::equivalent_years;
use skewmap_surface::{Regression, Samples, Surface};

use super::equation::{Coefficient, Equation, PseudoAnova};
use crate::{Error, Network, mean, t_test};

pub(super) fn weighted(
    samples: &Samples,
    columns: &[usize],
    weights: impl Iterator<Item = f64>,
) -> Result<Regression, Error> {
    Ok(Regression::fit(Samples { weights: weights.collect(), ..samples.clone() }, columns)?)
}

pub(super) fn residuals(fit: &Regression) -> Col<f64> {
    let fitted = fit.design() * Col::from_iter(fit.coefficients());
    Col::from_fn(fitted.nrows(), |i| fit.samples().values[i] - fitted[i])
}

/// W diag(variances) Wᵀ: the coefficients' covariance under independent errors.
pub(super) fn independent_covariance(fit: &Regression, variances: &[f64]) -> Mat<f64> {
    let estimator = fit.estimator();
    Mat::from_fn(estimator.nrows(), estimator.ncols(), |term, i| {
        estimator[(term, i)] * variances[i]
    }) * estimator.transpose()
}

/// What all three methods report, given each station's total variance and the coefficients' covariance.
pub(super) fn summarise(
    network: &Network,
    columns: &[usize],
    fit: &Regression,
    model_error: f64,
    totals: &[f64],
    covariance: &Mat<f64>,
) -> Equation {
    let (count, terms) = (totals.len(), columns.len() + 1);
    let names = ["constant"]
        .into_iter()
        .chain(columns.iter().map(|&column| network.terms[column].name.as_str()));
    let coefficient = |(i, (term, value)): (usize, (&str, f64))| {
        let standard_error = covariance[(i, i)].sqrt();
        Coefficient {
            term: term.to_owned(),
            value,
            standard_error,
            p_value: t_test(value / standard_error, (count - terms) as f64),
        }
    };
    let asev = mean(fit.design().row_iter().map(|x| x * covariance * x.transpose()));
    let leverage: Vec<f64> = (0..count).map(|station| fit.leverage(station)).collect();
    let influence = |((residual, h), total): ((&f64, &f64), &f64)| {
        residual * residual * h / (terms as f64 * total * (1.0 - h).powi(2))
    };
    let sampling_error: f64 = totals.iter().map(|total| total - model_error).sum();
    let model_sum = count as f64 * model_error;
    Equation {
        pseudo_anova: (sampling_error > 1e-9 * model_sum).then_some(PseudoAnova {
            stations: count,
            model: 0.0,
            model_error: model_sum,
            sampling_error,
        }),
        coefficients: names.zip(fit.coefficients()).enumerate().map(coefficient).collect(),
        model_error_variance: model_error,
        asev,
        avp_new: model_error + asev,
        effective_record_length: equivalent_years(model_error + asev, mean(fit.fitted())),
        evr: Some(mean(totals.iter().map(|total| total - model_error)) / model_error)
            .filter(|evr| *evr > 1e-9 && evr.is_finite()),
        influence: residuals(fit).iter().zip(&leverage).zip(totals).map(influence).collect(),
        leverage,
        covariance: covariance.row_iter().map(|row| row.iter().copied().collect()).collect(),
        ..Equation::default()
    }
}
