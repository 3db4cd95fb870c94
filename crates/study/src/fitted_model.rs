//! A method fitted to all stations, with its errors.

use std::collections::BTreeSet;

use geo::Coord;
use skewmap_surface::Surface;

use crate::true_error::left_out_errors;
use crate::{
    Error, FitDetails, FittedSurface, ModelSpec, Network, RegionalError, check_size, mean,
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
    /// The error of each of those predictions, of the same kind as `regional_mse`.
    pub prediction_mse: Vec<f64>,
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
        basis: ErrorBasis,
        predictions: Option<&[f64]>,
        cover: &[Coord],
    ) -> Result<Self, Error> {
        let FittedSurface { surface, parts } = spec.fit(network, cover)?;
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
            prediction_mse: vec![f64::NAN; network.count()],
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

    fn state_errors(&mut self, network: &Network, basis: ErrorBasis) -> Result<(), Error> {
        let mut under_model = None;
        if self.regional_error == RegionalError::Mpress && basis == ErrorBasis::Model {
            under_model = Some(self.errors_under_model(network)?);
            self.regional_error = RegionalError::Avp;
        }
        let mut sum = 0.0;
        let mut stations = 0.0;
        for part in &self.parts {
            let (mse, each) = self.errors_of_part(network, part, under_model.as_deref());
            for (&station, own) in part.stations.iter().zip(each) {
                self.prediction_mse[station] = own;
            }
            self.part_mse.push(mse);
            if mse.is_finite() {
                sum += part.stations.len() as f64 * mse;
                stations += part.stations.len() as f64;
            }
        }
        self.regional_mse =
            if self.regional_error == RegionalError::Mpress { self.mpress } else { sum / stations };
        Ok(())
    }

    fn errors_under_model(&self, network: &Network) -> Result<Vec<f64>, Error> {
        check_size("the model's error", network.count(), 3)?;
        let columns: BTreeSet<usize> =
            self.parts.iter().flat_map(|part| part.columns.clone()).collect();
        let mixture = network.estimate_field(
            &network.samples,
            &Vec::from_iter(columns),
            &network.covariance(),
        )?;
        let everyone: Vec<usize> = (0..network.count()).collect();
        Ok(left_out_errors(
            network,
            &mixture,
            self.surface.as_ref(),
            &everyone,
            &self.spec.value_scales(network),
        ))
    }

    /// A part's error, and that of each of its stations predicted from the others.
    fn errors_of_part(
        &self,
        network: &Network,
        part: &FitDetails,
        under_model: Option<&[f64]>,
    ) -> (f64, Vec<f64>) {
        if let Some(errors) = under_model {
            let each: Vec<f64> = part.stations.iter().map(|&station| errors[station]).collect();
            return (mean(each.iter().copied().filter(|error| error.is_finite())), each);
        }
        if let Some(mixture) = &part.mixture {
            let surface = self.surface.as_ref();
            let scales = self.spec.value_scales(network);
            return (
                mean(part.variances.iter().copied()),
                left_out_errors(network, mixture, surface, &part.stations, &scales),
            );
        }
        let mse = match &part.regression {
            Some(equation) if self.regional_error == RegionalError::Avp => equation.avp_new,
            _ => error_among(&part.stations, &network.samples.values, &self.predictions),
        };
        let at_station =
            |&station: &usize| part.mse_at(mse, network.samples.site(station).covariates);
        (mse, part.stations.iter().map(at_station).collect())
    }

    /// Whether the surface is flat, or flat within each region or quadrangle.
    pub fn is_stepped(&self) -> bool {
        self.parts.iter().all(|part| {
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
