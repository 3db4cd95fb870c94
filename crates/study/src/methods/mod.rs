//! The list of methods, and all that the rest of skewmap knows of each.

mod estimator;
mod inverse_distance;
mod kriging;
mod means;
mod regression;
mod spline;
mod triangles;

pub(crate) use estimator::{Effort, Estimator, FitInput};
use skewmap_surface::Tessellation;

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
    /// A plane on each Delaunay triangle.
    Linear,
    /// Sibson's natural neighbours.
    Natural,
    /// The nearest station's value.
    Nearest,
}

/// What a map's regional mean square error is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RegionalError {
    /// The variance of prediction, which differs from place to place.
    Local,
    /// The average variance of prediction at a new site.
    Avp,
    /// The error of each station predicted from the others.
    Mpress,
}

/// The facts about one method.
pub struct Properties {
    /// Its name in options and tables.
    pub name: &'static str,
    /// Whether it has a trend in the covariates.
    pub takes_covariates: bool,
    /// Whether it allows for correlated errors.
    pub takes_correlation: bool,
    /// Its smoothing, unless another is asked for.
    pub smooth: Smooth,
    /// The error that it states.
    pub error: RegionalError,
    /// Whether it drops gauges with nested, alike basins, unless told otherwise.
    pub drops_redundant: bool,
    /// Whether it needs the stations' places.
    pub needs_places: bool,
    /// Whether it can keep influence from crossing barriers.
    pub obeys_barriers: bool,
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
        Method::Linear,
        Method::Natural,
        Method::Nearest,
    ];

    /// The method of a name in options and tables.
    pub fn method_named(name: &str) -> Option<Method> {
        Self::METHODS.iter().copied().find(|&method| Self::of(method).name == name)
    }

    /// The facts about `method`.
    pub fn of(method: Method) -> Self {
        let local = |name, estimator: &'static dyn Estimator| Self {
            name,
            takes_covariates: false,
            takes_correlation: false,
            smooth: Smooth::None,
            error: RegionalError::Mpress,
            drops_redundant: false,
            needs_places: true,
            obeys_barriers: matches!(
                method,
                Method::Idw | Method::Spline | Method::RadiusMean | Method::Nearest
            ),
            estimator,
        };
        let regression = |name, estimator| Self {
            takes_covariates: true,
            needs_places: false,
            ..local(name, estimator)
        };
        match method {
            Method::Idw => Self {
                smooth: Smooth::Automatic(1.0),
                ..local("idw", &inverse_distance::InverseDistance)
            },
            Method::Spline => local("spline", &spline::ThinPlate),
            Method::RadiusMean => local("radius-mean", &means::WithinRadius),
            Method::Quadrangle => local("quadrangle", &means::ByQuadrangle),
            Method::Mean => Self { needs_places: false, ..local("mean", &means::OfAll) },
            Method::Ols => regression("ols", &LeastSquares::Ordinary),
            Method::Wls => {
                Self { error: RegionalError::Avp, ..regression("wls", &LeastSquares::Weighted) }
            }
            Method::Bgls => Self {
                takes_correlation: true,
                error: RegionalError::Avp,
                drops_redundant: true,
                ..regression("bgls", &LeastSquares::Bayesian)
            },
            Method::Kriging => Self {
                takes_covariates: true,
                takes_correlation: true,
                error: RegionalError::Local,
                ..local("kriging", &kriging::WithNoise)
            },
            Method::Linear => local("linear", &Tessellation::Linear),
            Method::Natural => local("natural", &Tessellation::Natural),
            Method::Nearest => local("nearest", &Tessellation::Nearest),
        }
    }
}
