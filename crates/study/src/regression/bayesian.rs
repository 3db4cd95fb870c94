//! USGS's Bayesian WLS/GLS regression (Veilleux 2011).
//!
//! The coefficients come from weighted least squares, since full GLS weights are unstable among
//! strongly correlated gauges. The correlations enter the model error and the stated precision.

use faer::{Col, Mat, Side};
use skewmap_surface::{Noise, sampled_blocks};
use skewmap_surface::{Regression, Surface};

use super::equation::Equation;
use super::measures::{residuals, summarise, weighted};
use super::subsets;
use crate::{Error, Network, check_size, redundant};

/// The rate of the exponential prior on the model error variance.
const PRIOR_RATE: f64 = 10.0;

/// The gauges that are not redundant, and the weights of a regression on them.
struct Weighted {
    kept: Vec<usize>,
    twins: Vec<Option<usize>>,
    screened: Network,
    /// Their sampling variances.
    variances: Vec<f64>,
    /// The model error under independent errors.
    model_error: f64,
    weights: Vec<f64>,
    /// The mean square residual of the ordinary fit.
    scatter: f64,
}

fn weigh(network: &Network, columns: &[usize]) -> Result<Weighted, Error> {
    let twins =
        if network.screens_redundant { redundant(network) } else { vec![None; network.count()] };
    let kept: Vec<usize> =
        (0..network.count()).filter(|&station| twins[station].is_none()).collect();
    check_size("Bayesian regression", kept.len(), columns.len() + 2)?;
    let screened = network.subset(&kept);

    let ordinary = weighted(&screened.samples, columns, kept.iter().map(|_| 1.0))?;
    let trend = ordinary.fitted();
    let variances = screened.sampling_variances(|station| trend[station]);
    let scatter = residuals(&ordinary).squared_norm_l2() / kept.len() as f64;
    let (model_error, _) =
        posterior(scatter, |model_error| weighted_deviance(&ordinary, &variances, model_error));
    let weights = variances.iter().map(|variance| (model_error + variance).recip()).collect();
    Ok(Weighted { kept, twins, screened, variances, model_error, weights, scatter })
}

/// The best subset of the covariates, by their significance under the constant's errors.
pub(super) fn best_subset(network: &Network) -> Result<Vec<usize>, Error> {
    let Weighted { screened, variances, model_error, weights, .. } = weigh(network, &[])?;
    let noise = screened.covariance_with(&variances);
    Ok(subsets::best_subset(&screened, &weights, Some((&noise, model_error))))
}

pub(super) fn fit(
    network: &Network,
    columns: &[usize],
    describe: bool,
) -> Result<(Regression, Equation), Error> {
    let Weighted { kept, twins, screened, variances, weights, scatter, .. } =
        weigh(network, columns)?;

    // A redundant station has no weight, but is still predicted.
    let spread = |of_kept: &[f64]| {
        let mut all = vec![0.0; network.count()];
        for (&station, &value) in kept.iter().zip(of_kept) {
            all[station] = value;
        }
        all
    };
    let whole = weighted(&network.samples, columns, spread(&weights).into_iter())?;
    if !describe {
        return Ok((whole, Equation::default()));
    }
    let equation = precision(&screened, columns, &variances, &weights, scatter)?;
    let (leverage, influence) = (spread(&equation.leverage), spread(&equation.influence));
    Ok((
        whole,
        Equation {
            redundant_stations: network.count() - kept.len(),
            twins,
            leverage,
            influence,
            ..equation
        },
    ))
}

/// -2 ln of the likelihood under independent errors, with the coefficients integrated out.
fn weighted_deviance(fit: &Regression, variances: &[f64], model_error: f64) -> f64 {
    let (design, values) = (fit.design(), &fit.samples().values);
    let terms = design.ncols();
    let roots: Vec<f64> =
        variances.iter().map(|variance| (model_error + variance).sqrt().recip()).collect();
    let scaled = Mat::from_fn(values.len(), terms + 1, |i, j| {
        roots[i] * if j < terms { design[(i, j)] } else { values[i] }
    });
    // R's diagonal holds |XᵀΛ⁻¹X| and, last, the weighted residuals' length.
    let qr = scaled.qr();
    let pivot = |j: usize| qr.thin_R()[(j, j)].powi(2);
    // One logarithm serves a product of several.
    -2.0 * roots.chunks(16).map(|own| own.iter().product::<f64>().ln()).sum::<f64>()
        + (0..terms).map(|j| pivot(j).ln()).sum::<f64>()
        + pivot(terms)
}

fn precision(
    network: &Network,
    columns: &[usize],
    variances: &[f64],
    weights: &[f64],
    scatter: f64,
) -> Result<Equation, Error> {
    let fit = weighted(&network.samples, columns, weights.iter().copied())?;
    let (noise, residuals) = (network.covariance_with(variances), residuals(&fit));
    // One eigendecomposition of the sampling covariance serves every model error.
    let mut rotated = Vec::new();
    for block in sampled_blocks(&network.samples, network.is_large) {
        let eigen = noise
            .among(&block)
            .self_adjoint_eigen(Side::Lower)
            .map_err(|_| skewmap_surface::Error::SingularCovariance)?;
        let own = eigen.U().transpose() * Col::from_fn(block.len(), |i| residuals[block[i]]);
        rotated.extend((0..block.len()).map(|i| (eigen.S()[i], own[i])));
    }
    let (model_error, model_error_sd) = posterior(scatter, |model_error| {
        let term = |(variance, residual): &(f64, f64)| {
            (model_error + variance).ln() + residual * residual / (model_error + variance)
        };
        rotated.iter().map(term).sum()
    });
    let covariance = noise.of_sums(fit.estimator().as_ref(), model_error);
    let totals: Vec<f64> = variances.iter().map(|variance| model_error + variance).collect();
    let weights = Col::from_iter(weights.iter().copied());
    Ok(Equation {
        model_error_sd: Some(model_error_sd),
        mbv: Some(noise.of_sums(weights.as_mat().transpose(), model_error)[(0, 0)] / weights.sum()),
        ..summarise(network, columns, &fit, model_error, &totals, &covariance)
    })
}

/// The posterior mean and standard deviation of the model error variance, by the midpoint rule:
/// once widely, and again over where the mass is.
fn posterior(scatter: f64, deviance: impl Fn(f64) -> f64) -> (f64, f64) {
    const NODES: usize = 100;
    let (mut low, mut high) = (0.0, 2.0 + 4.0 * scatter);
    let mut nodes = Vec::new();
    for _ in 0..2 {
        let step = (high - low) / NODES as f64;
        let errors = (0..NODES).map(|node| low + (node as f64 + 0.5) * step);
        nodes = errors.map(|error| (error, -PRIOR_RATE * error - 0.5 * deviance(error))).collect();
        let peak = nodes.iter().map(|node| node.1).fold(f64::NEG_INFINITY, f64::max);
        nodes.retain(|node| node.1 > peak - 14.0);
        nodes.iter_mut().for_each(|node| node.1 = (node.1 - peak).exp());
        if let (Some(first), Some(last)) = (nodes.first(), nodes.last()) {
            (low, high) = ((first.0 - step).max(0.0), last.0 + step);
        }
    }
    let moment =
        |power: i32| nodes.iter().map(|(error, density)| error.powi(power) * density).sum::<f64>();
    let mean = moment(1) / moment(0);
    (mean, (moment(2) / moment(0) - mean * mean).max(0.0).sqrt())
}
