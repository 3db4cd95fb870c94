//! A method fitted to all stations, with its errors.

use std::collections::BTreeSet;

use geo::Coord;

use crate::{Error, FitDetails, Model, ModelSpec, Network, RegionalError, mean, mean_square_error};

/// What a map is drawn from.
pub struct FittedModel {
    /// What was fitted.
    pub spec: ModelSpec,
    /// The surface and its parameters.
    pub model: Model,
    /// The estimate at each station.
    pub fitted: Vec<f64>,
    /// Each station predicted from the others.
    pub predictions: Vec<f64>,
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
    /// The covariates that have no raster, and so keep the surface from being drawn.
    pub undrawable: Vec<String>,
}

impl FittedModel {
    /// A study gives `predictions` that it made with the tuning nested. A smoothed surface reaches
    /// as far as the outline `cover`.
    pub fn new(
        network: &Network,
        spec: ModelSpec,
        predictions: Option<&[f64]>,
        cover: &[Coord],
    ) -> Result<Self, Error> {
        let model = spec.fit(network, cover)?;
        let predictions = predictions.map_or_else(|| model.surface.left_out(), <[f64]>::to_vec);
        let (values, fitted) = (&network.samples.values, model.surface.fitted());
        let mpress = mean_square_error(values, &predictions);

        let regional_error = spec.properties().error;
        let error_of = |part: &FitDetails| match (regional_error, &part.regression) {
            (RegionalError::Local, _) => mean(part.variances.iter().copied()),
            (RegionalError::Avp, Some(equation)) => equation.avp_new,
            _ => error_among(&part.stations, values, &predictions),
        };
        let part_mse: Vec<f64> = model.parts.iter().map(error_of).collect();
        let (mut sum, mut stations, mut undrawable) = (0.0, 0.0, BTreeSet::new());
        for (part, mse) in model.parts.iter().zip(&part_mse) {
            sum += part.stations.len() as f64 * mse;
            stations += part.stations.len() as f64;
            for term in part.columns.iter().map(|&column| &network.terms[column]) {
                if !term.drawable {
                    undrawable.insert(term.name.clone());
                }
            }
        }
        Ok(Self {
            regional_mse: if regional_error == RegionalError::Mpress {
                mpress
            } else {
                sum / stations
            },
            mse_fitted: mean_square_error(values, &fitted),
            undrawable: undrawable.into_iter().collect(),
            spec,
            model,
            fitted,
            predictions,
            mpress,
            part_mse,
            regional_error,
        })
    }

    /// Whether the surface is flat, or flat within each region or quadrangle.
    pub fn is_stepped(&self) -> bool {
        self.model.parts.iter().all(|part| {
            part.mean.is_some() || !part.quadrangles.is_empty() && part.smoothing_km.is_none()
        })
    }

    /// The mean of the estimates at the stations.
    pub fn mean_value(&self) -> f64 {
        mean(self.fitted.iter().copied().filter(|value| value.is_finite()))
    }

    /// The fitted MSE and the MPRESS over each region that has stations.
    pub fn errors_by_region(&self, network: &Network) -> Vec<(f64, f64)> {
        let values = &network.samples.values;
        let mut errors = Vec::new();
        for stations in network.by_region().iter().filter(|stations| !stations.is_empty()) {
            errors.push((
                error_among(stations, values, &self.fitted),
                error_among(stations, values, &self.predictions),
            ));
        }
        errors
    }
}

fn error_among(stations: &[usize], values: &[f64], estimates: &[f64]) -> f64 {
    let (values, estimates): (Vec<f64>, Vec<f64>) =
        stations.iter().map(|&i| (values[i], estimates[i])).unzip();
    mean_square_error(&values, &estimates)
}
