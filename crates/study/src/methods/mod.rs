//! The list of methods, and all that the rest of skewmap knows of each.

mod estimator;
mod inverse_distance;
mod kriging;
mod means;
mod regression;
mod spline;

pub(crate) use estimator::{Estimator, FitInput};
use serde::{Deserialize, Serialize};

use crate::Smooth;
use crate::regression::LeastSquares;

/// A way to estimate the regional skew.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Method {
    /// Weighted inverse distance.
    #[default]
    Idw,
    /// The thin-plate smoothing spline.
    Spline,
    /// The weighted mean within a radius.
    RadiusMean,
    /// The weighted mean by one-degree quadrangle.
    Quadrangle,
    /// The weighted mean.
    Mean,
    /// Ordinary least squares.
    Ols,
    /// Tasker and Stedinger's weighted least squares.
    Wls,
    /// USGS's Bayesian weighted and generalised least squares.
    Bgls,
    /// Kriging, with correlated sampling errors.
    Kriging,
}

/// A choice that only some methods have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the option of its name")]
pub enum Parameter {
    Neighbours,
    Radius,
    Power,
    Smooth,
    Lambda,
    Covariates,
    Correlation,
    Weights,
}

/// What a map's regional mean square error is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum RegionalError {
    /// The variance of prediction, which differs from place to place.
    Local,
    /// The average variance of prediction at a new site.
    Avp,
    /// The error of each station predicted from the others.
    Mpress,
}

impl RegionalError {
    /// Its name in `summary.json`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Local => "local",
            Self::Avp => "avp",
            Self::Mpress => "mpress",
        }
    }
}

/// The facts about one method.
pub struct Properties {
    /// Its name in options and tables.
    pub name: &'static str,
    /// Its name in a sentence.
    pub title: &'static str,
    /// The choices that have an effect on it.
    pub parameters: &'static [Parameter],
    /// Its smoothing, unless another is asked for.
    pub smooth: Smooth,
    /// The error that it states.
    pub error: RegionalError,
    /// Whether it drops gauges with nested, alike basins, unless told otherwise.
    pub drops_redundant: bool,
    /// Whether it needs the stations' places.
    pub needs_places: bool,
    pub(crate) estimator: &'static dyn Estimator,
}

impl Properties {
    /// Every method, in the order of the help.
    pub const METHODS: &[Method] = &[
        Method::Idw,
        Method::Spline,
        Method::RadiusMean,
        Method::Quadrangle,
        Method::Mean,
        Method::Ols,
        Method::Wls,
        Method::Bgls,
        Method::Kriging,
    ];

    /// The facts about `method`.
    pub fn of(method: Method) -> Self {
        use Parameter::{Correlation, Covariates, Lambda, Neighbours, Power, Radius, Weights};
        let local = |name,
                     title,
                     parameters: &'static [Parameter],
                     estimator: &'static dyn Estimator| Self {
            name,
            title,
            parameters,
            smooth: Smooth::None,
            error: RegionalError::Mpress,
            drops_redundant: false,
            needs_places: true,
            estimator,
        };
        let global = |name, title, parameters, estimator| Self {
            needs_places: false,
            ..local(name, title, parameters, estimator)
        };
        match method {
            Method::Idw => Self {
                smooth: Smooth::Automatic(1.0),
                ..local(
                    "idw",
                    "Inverse distance",
                    &[Neighbours, Radius, Power, Parameter::Smooth, Weights],
                    &inverse_distance::InverseDistance,
                )
            },
            Method::Spline => {
                local("spline", "Thin-plate spline", &[Lambda, Weights], &spline::ThinPlate)
            }
            Method::RadiusMean => local(
                "radius-mean",
                "Mean",
                &[Radius, Parameter::Smooth, Weights],
                &means::WithinRadius,
            ),
            Method::Quadrangle => local(
                "quadrangle",
                "Mean by one-degree quadrangle",
                &[Parameter::Smooth, Weights],
                &means::ByQuadrangle,
            ),
            Method::Mean => global("mean", "Mean", &[Weights], &means::OfAll),
            Method::Ols => {
                global("ols", "Ordinary least squares", &[Covariates], &LeastSquares::Ordinary)
            }
            Method::Wls => Self {
                error: RegionalError::Avp,
                ..global("wls", "Weighted least squares", &[Covariates], &LeastSquares::Weighted)
            },
            Method::Bgls => Self {
                error: RegionalError::Avp,
                drops_redundant: true,
                ..global(
                    "bgls",
                    "Bayesian WLS/GLS",
                    &[Covariates, Correlation],
                    &LeastSquares::Bayesian,
                )
            },
            Method::Kriging => Self {
                error: RegionalError::Local,
                ..local("kriging", "Kriging", &[Covariates, Correlation], &kriging::WithNoise)
            },
        }
    }

    /// Whether `parameter` has an effect on it.
    pub fn takes(&self, parameter: Parameter) -> bool {
        self.parameters.contains(&parameter)
    }
}
