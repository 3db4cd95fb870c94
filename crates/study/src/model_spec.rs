//! A method with all its choices, and how it is fitted.

use geo::Coord;
use skewmap_surface::{Mosaic, Progress, Samples, Surface};

use crate::methods::{Effort, Estimator, FitInput};
use crate::{Error, FitDetails, Method, Network, Parameters, Properties, Weighting};

/// Which of the network's covariates a regression or a trend uses.
#[derive(Debug, Clone, PartialEq)]
pub enum Covariates {
    /// These.
    Listed(Vec<usize>),
    /// The best subset of all, which may be none.
    BestSubset,
}

/// A method with all its choices.
#[derive(Debug, Clone, PartialEq)]
pub struct ModelSpec {
    /// The estimator.
    pub method: Method,
    /// Its numbers.
    pub parameters: Parameters,
    /// Its covariates.
    pub covariates: Covariates,
    /// Fit each region on its own.
    pub by_region: bool,
    /// In place of the network's weights.
    pub weighting: Option<Weighting>,
    /// Fit the skews with their bias left in. They are still scored against the unbiased ones.
    pub station_skews: bool,
}

/// A fitted specification.
pub struct FittedSurface {
    /// Its estimates.
    pub surface: Box<dyn Surface>,
    /// One for the whole, or one for each region that has stations.
    pub parts: Vec<FitDetails>,
}

impl ModelSpec {
    /// The method with the default parameters, over all stations.
    pub fn of(method: Method) -> Self {
        Self {
            method,
            parameters: Parameters::default(),
            covariates: Covariates::Listed(Vec::new()),
            by_region: false,
            weighting: None,
            station_skews: false,
        }
    }

    /// The facts about its method.
    pub fn properties(&self) -> Properties {
        Properties::of(self.method)
    }

    /// Fits and describes. A smoothed surface reaches as far as the outline `cover`.
    pub fn fit(&self, network: &Network, cover: &[Coord]) -> Result<FittedSurface, Error> {
        self.fit_with_progress(network, cover, &|_, _| ())
    }

    pub(crate) fn fit_with_progress(
        &self,
        network: &Network,
        cover: &[Coord],
        progress: Progress,
    ) -> Result<FittedSurface, Error> {
        self.build(network, cover, Effort::Described, progress)
    }

    /// Fits without the diagnostics, some of which cost more than the fit.
    pub fn surface(&self, network: &Network, cover: &[Coord]) -> Result<Box<dyn Surface>, Error> {
        Ok(self.build(network, cover, Effort::Surface, &|_, _| ())?.surface)
    }

    /// The same for a surface that is only scored.
    pub(crate) fn trial(
        &self,
        network: &Network,
        cover: &[Coord],
    ) -> Result<Box<dyn Surface>, Error> {
        Ok(self.build(network, cover, Effort::Trial, &|_, _| ())?.surface)
    }

    /// What each of the network's values is multiplied by before it is fitted.
    pub(crate) fn value_scales(&self, network: &Network) -> Vec<f64> {
        let scale =
            |station| if self.station_skews { network.bias_factor(station).recip() } else { 1.0 };
        (0..network.count()).map(scale).collect()
    }

    pub(crate) fn needs_tuning(&self) -> bool {
        self.covariates == Covariates::BestSubset || self.estimator().needs_tuning(&self.parameters)
    }

    /// The same specification with nothing left open, for the whole of `network`.
    pub(crate) fn tuned(&self, network: &Network) -> Result<Self, Error> {
        let columns = self.columns(network, false);
        let parameters = self.tuned_parameters(network, &columns)?;
        Ok(Self { parameters, covariates: Covariates::Listed(columns), ..*self })
    }

    fn estimator(&self) -> &'static dyn Estimator {
        self.properties().estimator
    }

    fn columns(&self, network: &Network, describe: bool) -> Vec<usize> {
        match &self.covariates {
            Covariates::Listed(columns) => columns.clone(),
            Covariates::BestSubset => self.estimator().choose_covariates(network, describe),
        }
    }

    fn tuned_parameters(&self, network: &Network, columns: &[usize]) -> Result<Parameters, Error> {
        if !self.estimator().needs_tuning(&self.parameters) {
            return Ok(self.parameters.clone());
        }
        let samples = self.samples(network);
        let parameters = self.parameters.clone();
        self.estimator().tune(FitInput {
            network,
            samples,
            parameters,
            columns,
            cover: &[],
            effort: Effort::Trial,
            progress: &|_, _| (),
        })
    }

    fn samples(&self, network: &Network) -> Samples {
        let mut samples = network.samples.clone();
        if let Some(weighting) = self.weighting {
            samples.weights = network.weights(weighting);
        }
        if self.station_skews {
            for (station, value) in samples.values.iter_mut().enumerate() {
                *value /= network.bias_factor(station);
            }
        }
        samples
    }

    fn build(
        &self,
        network: &Network,
        cover: &[Coord],
        effort: Effort,
        progress: Progress,
    ) -> Result<FittedSurface, Error> {
        if !self.by_region {
            let (surface, mut details) = self.build_one(network, cover, effort, progress)?;
            details.stations = (0..network.count()).collect();
            return Ok(FittedSurface { surface, parts: vec![details] });
        }
        let mut parts = Vec::new();
        let mosaic = Mosaic::new(self.samples(network), |region, stations| {
            let (surface, mut details) =
                self.build_one(&network.subset(stations), cover, effort, progress).map_err(
                    |error| Error::InRegion(network.regions[region].clone(), Box::new(error)),
                )?;
            for station in details.merged.iter_mut().flatten() {
                *station = stations[*station];
            }
            parts.push(FitDetails { region: Some(region), stations: stations.to_vec(), ..details });
            Ok::<_, Error>(surface)
        })?;
        Ok(FittedSurface { surface: Box::new(mosaic), parts })
    }

    fn build_one(
        &self,
        network: &Network,
        cover: &[Coord],
        effort: Effort,
        progress: Progress,
    ) -> Result<(Box<dyn Surface>, FitDetails), Error> {
        let columns = self.columns(network, effort == Effort::Described);
        let input = FitInput {
            network,
            samples: self.samples(network),
            parameters: self.parameters.clone(),
            columns: &columns,
            cover,
            effort,
            progress,
        };
        let mut details = FitDetails { columns: columns.clone(), ..FitDetails::default() };
        let surface = self.estimator().fit(input, &mut details)?;
        Ok((surface, details))
    }
}
