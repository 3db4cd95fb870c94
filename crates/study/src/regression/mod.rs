//! Regression of skew on basin characteristics.

mod bayesian;
mod least_squares;
mod subsets;

use faer::{Col, Mat};
use serde::Serialize;
use skewmap_hydro::skew_error::equivalent_years;
use skewmap_surface::{Regression, Samples, Surface};
pub(crate) use subsets::best_subset;

use crate::{Error, Method, Network, mean, t_test};

/// One term of an equation.
#[derive(Debug, Clone, Serialize)]
pub struct Coefficient {
    /// `constant`, or a covariate.
    pub term: String,
    /// Its estimate.
    pub value: f64,
    /// The estimate's standard error.
    pub standard_error: f64,
    /// Two-sided, against zero.
    pub p_value: Option<f64>,
}

/// A fitted regression, with the measures that USGS regional skew studies report.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Equation {
    /// The constant first.
    pub coefficients: Vec<Coefficient>,
    /// The variance of true skews about the equation; for OLS, of the stations' skews.
    pub model_error_variance: f64,
    /// Its posterior standard deviation.
    pub model_error_sd: Option<f64>,
    /// The average sampling error variance of the equation at the stations.
    pub asev: f64,
    /// The average variance of prediction at a new site.
    pub avp_new: f64,
    /// The record length that gives a station's own skew that variance.
    pub effective_record_length: f64,
    /// The share of the constant's model error that the covariates explain.
    pub pseudo_r2: Option<f64>,
    /// Mean sampling variance over model error variance.
    pub evr: Option<f64>,
    /// How many times the constant's variance is understated if errors are taken as independent.
    pub mbv: Option<f64>,
    /// The stations left out of the fit as nested basins.
    pub redundant_stations: usize,
    /// Each station's leverage.
    #[serde(skip)]
    pub leverage: Vec<f64>,
    /// Each station's influence.
    #[serde(skip)]
    pub influence: Vec<f64>,
}

/// The equation is left out unless `describe` is set.
pub(crate) fn fit(
    method: Method,
    network: &Network,
    columns: &[usize],
    describe: bool,
) -> Result<(Regression, Option<Equation>), Error> {
    let terms = columns.len() + 1;
    if network.count() <= terms {
        return Err(skewmap_surface::Error::TooFewStations {
            method: "the regression",
            needed: terms + 1,
            found: network.count(),
        }
        .into());
    }
    let estimate = |columns: &[usize]| match method {
        Method::Bgls => bayesian::fit(network, columns, describe),
        _ => least_squares::fit(network, columns, method == Method::Wls),
    };
    let (fit, mut equation) = estimate(columns)?;
    if describe && !columns.is_empty() {
        let constant = estimate(&[])?.1.model_error_variance;
        equation.pseudo_r2 =
            (constant > 0.0).then(|| 1.0 - equation.model_error_variance / constant);
    }
    Ok((fit, describe.then_some(equation)))
}

fn weighted(
    samples: &Samples,
    columns: &[usize],
    weights: impl Iterator<Item = f64>,
) -> Result<Regression, Error> {
    Ok(Regression::fit(Samples { weights: weights.collect(), ..samples.clone() }, columns)?)
}

fn residuals(fit: &Regression) -> Col<f64> {
    let fitted = fit.design() * Col::from_iter(fit.coefficients());
    Col::from_fn(fitted.nrows(), |i| fit.samples().values[i] - fitted[i])
}

/// W diag(variances) Wᵀ: the coefficients' covariance under independent errors.
fn independent_covariance(fit: &Regression, variances: &[f64]) -> Mat<f64> {
    let estimator = fit.estimator();
    Mat::from_fn(estimator.nrows(), estimator.ncols(), |term, i| {
        estimator[(term, i)] * variances[i]
    }) * estimator.transpose()
}

/// What all three methods report, given each station's total variance and the coefficients' covariance.
fn summarise(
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
    Equation {
        coefficients: names.zip(fit.coefficients()).enumerate().map(coefficient).collect(),
        model_error_variance: model_error,
        asev,
        avp_new: model_error + asev,
        effective_record_length: equivalent_years(model_error + asev, mean(fit.fitted())),
        evr: Some(mean(totals.iter().map(|total| total - model_error)) / model_error)
            .filter(|evr| *evr > 1e-9 && evr.is_finite()),
        influence: residuals(fit).iter().zip(&leverage).zip(totals).map(influence).collect(),
        leverage,
        ..Equation::default()
    }
}
