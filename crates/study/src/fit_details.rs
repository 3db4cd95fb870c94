//! The parameters and diagnostics of one fit.

use serde::{Deserialize, Serialize};
use skewmap_surface::Quadrangle;

use crate::Equation;

/// The parameters and diagnostics of one fit. Stations are numbered as in the whole network.
#[derive(Debug, Clone, Default)]
#[allow(missing_docs, reason = "docs/outputs.md describes them as fields of summary.json")]
pub struct FitDetails {
    pub region: Option<usize>,
    pub stations: Vec<usize>,
    pub neighbours: Option<usize>,
    pub radius_km: Option<f64>,
    pub power: Option<f64>,
    pub smoothing_km: Option<f64>,
    pub lambda: Option<f64>,
    pub degrees_of_freedom: Option<f64>,
    pub knots: Option<usize>,
    pub mean: Option<f64>,
    pub regression: Option<Equation>,
    pub field: Option<Field>,
    /// The network's terms that it uses.
    pub columns: Vec<usize>,
    /// Groups of stations that the spline merged.
    pub merged: Vec<Vec<usize>>,
    pub quadrangles: Vec<Quadrangle>,
    /// The variance of prediction of a new site at each station, for kriging.
    pub variances: Vec<f64>,
}

/// Kriging's estimate of the true skews' pattern.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Field {
    /// Zero where there is no pattern.
    pub sill: f64,
    /// None where there is no pattern.
    pub range_km: Option<f64>,
    /// The variance peculiar to each site.
    pub nugget: f64,
    /// The constant, then a coefficient for each covariate.
    pub trend: Vec<f64>,
}
