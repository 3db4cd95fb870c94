//! A fitted regression, as it is reported.

/// One term of an equation.
#[derive(Debug, Clone)]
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
#[derive(Debug, Clone, Default)]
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
    /// For each station, the one that makes it redundant; empty unless they were screened.
    pub twins: Vec<Option<usize>>,
    /// None for ordinary least squares, which knows no sampling error.
    pub pseudo_anova: Option<PseudoAnova>,
    /// The covariance of the coefficients, row by row.
    pub covariance: Vec<Vec<f64>>,
    /// Each station's leverage.
    pub leverage: Vec<f64>,
    /// Each station's influence.
    pub influence: Vec<f64>,
}

/// The stations' variation by its source, as USGS tables it. With n stations,
/// each is n times a variance.
#[derive(Debug, Clone, Copy)]
pub struct PseudoAnova {
    /// The stations that were fitted.
    pub stations: usize,
    /// What the covariates take from the model error of a constant.
    pub model: f64,
    /// The model error that is left.
    pub model_error: f64,
    /// The sum of the stations' sampling variances.
    pub sampling_error: f64,
}

impl Equation {
    /// The variance of prediction at a site with these covariates, given its `mean` over the stations.
    /// For AVPnew that is the model error plus x Cov(β) xᵀ.
    pub fn mse_at(&self, mean: f64, covariates: &[f64]) -> f64 {
        if self.covariance.is_empty() {
            return mean;
        }
        let site = [&[1.0], covariates].concat();
        let mut variance = 0.0;
        for (row, x) in self.covariance.iter().zip(&site) {
            variance += x * row.iter().zip(&site).map(|(entry, y)| entry * y).sum::<f64>();
        }
        (mean - self.asev).max(0.0) + variance
    }
}
