//! The list of methods, and the choices that go with one.

use skewmap_surface::{FieldModel, Lambda, Neighbourhood};

use crate::Weighting;

/// How much a grid is smoothed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Smooth {
    /// Not at all.
    None,
    /// By this multiple of the automatic length.
    Automatic(f64),
    /// By this length.
    Km(f64),
}

/// A way to estimate the regional skew.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Method {
    /// Inverse distance, to this power.
    Idw(Neighbourhood, f64, Smooth),
    /// Inverse distance with the neighbours, power and smoothing of least MPRESS.
    TunedIdw,
    /// The mean within this many km.
    RadiusMean(f64, Smooth),
    /// The mean by one-degree quadrangle.
    Quadrangle(Smooth),
    /// The thin-plate smoothing spline.
    Spline(Lambda),
    /// The weighted mean.
    Mean,
    /// Ordinary least squares.
    Ols,
    /// Tasker and Stedinger's weighted least squares.
    Wls,
    /// USGS's Bayesian weighted and generalised least squares.
    Bgls,
    /// Kriging, with this field or one estimated from the data.
    Kriging(Option<FieldModel>),
}

impl Method {
    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Idw(..) | Self::TunedIdw => "idw",
            Self::RadiusMean(..) => "radius-mean",
            Self::Quadrangle(_) => "quadrangle",
            Self::Spline(_) => "spline",
            Self::Mean => "mean",
            Self::Ols => "ols",
            Self::Wls => "wls",
            Self::Bgls => "bgls",
            Self::Kriging(_) => "kriging",
        }
    }
}

/// Which of the network's terms a regression or a trend uses.
#[derive(Debug, Clone, PartialEq)]
pub enum Covariates {
    /// These.
    Listed(Vec<usize>),
    /// The best subset of all, which may be none.
    BestSubset,
}

/// A method with all its choices.
#[derive(Debug, Clone, PartialEq)]
pub struct Recipe {
    /// The estimator.
    pub method: Method,
    /// Its covariates.
    pub covariates: Covariates,
    /// Fit each region on its own.
    pub by_region: bool,
    /// In place of the network's weights.
    pub weighting: Option<Weighting>,
    /// Fit the skews with their bias left in. They are still scored against the unbiased ones.
    pub station_skews: bool,
}

impl Recipe {
    /// The method as it is, over all stations.
    pub fn of(method: Method) -> Self {
        Self {
            method,
            covariates: Covariates::Listed(Vec::new()),
            by_region: false,
            weighting: None,
            station_skews: false,
        }
    }
}
