//! A method fitted to all stations, with its errors.

use std::collections::BTreeSet;

use geo::Coord;
use skewmap_surface::{ErrorScale, Miss, Progress, Surface};

use crate::network::error_among;
use crate::{
    Error, FitDetails, FittedSurface, Method, ModelSpec, Network, RegionalError, mean,
    mean_square_error,
};

/// The error stated for a method that has none of its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum ErrorBasis {
    /// MPRESS, as in the papers. It includes the sampling error of the gauges that it is scored on.
    #[default]
    Mpress,
    /// The error against the true skew, under kriging's model of it.
    Model,
}

/// What a map is drawn from.
pub struct FittedModel {
    /// What was fitted.
    pub spec: ModelSpec,
    /// Its estimates.
    pub surface: Box<dyn Surface>,
    /// The parameters of the whole, or of each region that has stations.
    pub parts: Vec<FitDetails>,
    /// The estimate at each station.
    pub fitted: Vec<f64>,
    /// Each station predicted from the others.
    pub predictions: Vec<f64>,
    /// How each of those misses, with its stated error, which is of the same kind as `regional_mse`.
    pub misses: Vec<Miss>,
    /// The mean square error of `fitted`.
    pub mse_fitted: f64,
    /// The mean square error of `predictions`.
    pub mpress: f64,
    /// The error that goes into the weighting formula.
    pub regional_mse: f64,
    /// That error for each of the model's parts.
    pub part_mse: Vec<f64>,
    /// What that error is.
    pub regional_error: RegionalError,
    /// The factor on that error at each place, if the stations show that it needs one.
    pub error_scale: Option<ErrorScale>,
    /// The covariates that have no raster, and so keep the surface from being drawn.
    pub undrawable: Vec<String>,
}

impl FittedModel {
    /// A study gives `predictions` that it made with the tuning nested. A smoothed surface reaches
    /// as far as the outline `cover`.
    pub fn new(
        network: &Network,
        spec: ModelSpec,
        basis: ErrorBasis,
        predictions: Option<&[f64]>,
        cover: &[Coord],
        progress: Progress,
    ) -> Result<Self, Error> {
        let FittedSurface { surface, parts } = spec.fit_with_progress(network, cover, progress)?;
        let predictions = predictions.map_or_else(|| surface.left_out(), <[f64]>::to_vec);
        let values = &network.samples.values;
        let fitted = surface.fitted();
        let terms =
            parts.iter().flat_map(|part| &part.columns).map(|&column| &network.terms[column]);
        let undrawable: BTreeSet<String> =
            terms.filter(|term| !term.drawable).map(|term| term.name.clone()).collect();
        let mut this = Self {
            mse_fitted: mean_square_error(values, &fitted),
            mpress: mean_square_error(values, &predictions),
            misses: vec![
                Miss { residual: f64::NAN, stated: f64::NAN, noise: 0.0 };
                network.count()
            ],
            error_scale: None,
            regional_mse: f64::NAN,
            part_mse: Vec::new(),
            regional_error: spec.properties().error,
            undrawable: undrawable.into_iter().collect(),
            spec,
            surface,
            parts,
            fitted,
            predictions,
        };
        this.state_errors(network, basis)?;
        Ok(this)
    }

    /// Whether the surface is flat, or flat within each region, quadrangle or Thiessen cell.
    pub fn is_stepped(&self) -> bool {
        self.spec.method == Method::Nearest
            || self.parts.iter().all(|part| {
                part.mean.is_some() || !part.quadrangles.is_empty() && part.smoothing_km.is_none()
            })
    }

    /// The mean of the estimates at the stations.
    pub fn mean_value(&self) -> f64 {
        mean(self.fitted.iter().copied().filter(|value| value.is_finite()))
    }

    /// The fitted MSE and the MPRESS over each region that has stations.
    pub fn errors_by_region(&self, network: &Network) -> Vec<(f64, f64)> {
        let mut errors = Vec::new();
        for stations in network.by_region().iter().filter(|stations| !stations.is_empty()) {
            errors.push((
                error_among(network, stations, &self.fitted),
                error_among(network, stations, &self.predictions),
            ));
        }
        errors
    }
}
