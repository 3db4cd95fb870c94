//! What a study finds of the size of floods.

use skewmap_folder::StoredFloods;

/// The part of a [`Study`](crate::Study) that `floods` asks for.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FloodStudy {
    /// How many gauges it rests on.
    pub gauges: usize,
    /// Each method that the gauges allow.
    pub methods: Vec<FloodScore>,
    /// Each equation of each return period.
    pub equations: Vec<FloodEquation>,
}

/// One method's errors in the logarithm of the 100-year flood, with each gauge predicted from the others.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FloodScore {
    /// Its name on the command line.
    pub method: String,
    /// Whether [`apply`](crate::apply) uses it.
    pub adopted: bool,
    /// The root mean square error, against the gauges' own floods.
    pub rmse: Option<f64>,
    /// The standard error of prediction that it states, in per cent.
    pub sp_pct: Option<f64>,
    /// The RMSE at gauges with no neighbour of like size on their river.
    pub rmse_alone: Option<f64>,
    /// The RMSE where half of the years predict the same half.
    pub rmse_same_years: Option<f64>,
    /// The RMSE where they predict the other half.
    pub rmse_other_years: Option<f64>,
    /// The share of gauges within the 90% limits, allowing for their own error.
    pub coverage: Option<f64>,
}

/// A regional equation for the logarithm of one flood.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FloodEquation {
    /// How it was fitted: `ols`, `wls`, `gls` or `regions`.
    pub method: String,
    /// None if it is of all gauges.
    pub region: Option<String>,
    /// In years.
    pub return_period: f64,
    /// As in `log(q100) = 2.9130 + 0.6012 log(area_mi2)`.
    pub text: String,
    /// In the order of that text, with zero for a covariate that it lacks.
    pub coefficients: Vec<f64>,
    /// Its average standard error of prediction, in per cent.
    pub sp_pct: Option<f64>,
}

impl FloodStudy {
    pub(crate) fn of(stored: &StoredFloods) -> Self {
        let mut methods = Vec::new();
        for score in &stored.methods {
            methods.push(FloodScore {
                method: score.method.clone(),
                adopted: score.method == stored.method,
                rmse: score.rmse,
                sp_pct: score.sp_pct,
                rmse_alone: score.rmse_alone,
                rmse_same_years: score.rmse_same_years,
                rmse_other_years: score.rmse_other_years,
                coverage: score.coverage,
            });
        }
        let mut equations = Vec::new();
        for equation in &stored.equations {
            equations.push(FloodEquation {
                method: equation.method.clone(),
                region: equation.region.clone(),
                return_period: equation.return_period,
                text: stored.text_of(equation),
                coefficients: equation.coefficients.clone(),
                sp_pct: equation.sp_pct,
            });
        }
        Self { gauges: stored.gauges, methods, equations }
    }
}
