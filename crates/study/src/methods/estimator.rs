//! What every method is given, and what it must do.

use geo::Coord;
use skewmap_surface::{InverseDistance, Neighbourhood, Progress, Samples, Smoothing, Surface};

use crate::{Error, FitDetails, Network, Parameters, Smooth, regression};

/// One fit's stations and choices.
#[derive(Clone)]
pub(crate) struct FitInput<'a> {
    pub(crate) network: &'a Network,
    /// The network's, with any other weights or values that the fit is to have.
    pub(crate) samples: Samples,
    pub(crate) parameters: Parameters,
    /// The network's covariates that it uses.
    pub(crate) columns: &'a [usize],
    /// A smoothed surface must reach this far.
    pub(crate) cover: &'a [Coord],
    pub(crate) effort: Effort,
    pub(crate) progress: Progress<'a>,
}

/// How much is asked of a fit.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Effort {
    /// A surface that is only scored. In a large network it may be a little rough.
    Trial,
    /// The surface alone.
    Surface,
    /// Its diagnostics too, some of which cost more than the fit.
    Described,
}

pub(crate) trait Estimator: Sync {
    /// Fits the surface, and notes in `details` what came of it.
    fn fit(&self, input: FitInput, details: &mut FitDetails) -> Result<Box<dyn Surface>, Error>;

    /// Whether `parameters` leave a choice to the data.
    fn needs_tuning(&self, _parameters: &Parameters) -> bool {
        false
    }

    /// The parameters with nothing left open.
    fn tune(&self, input: FitInput) -> Result<Parameters, Error> {
        Ok(input.parameters)
    }

    /// The network's covariates that are worth having. With `describe` they will be reported.
    fn choose_covariates(&self, network: &Network, describe: bool) -> Vec<usize> {
        regression::choose_covariates(regression::LeastSquares::Bayesian, network, describe)
    }
}

impl FitInput<'_> {
    pub(super) fn is_described(&self) -> bool {
        self.effort == Effort::Described
    }

    /// None where nothing is smoothed.
    pub(super) fn smoothing_km(&self) -> Option<f64> {
        match self.parameters.smooth {
            Smooth::None => None,
            Smooth::Automatic(multiple) => Some(multiple * Smoothing::automatic_km(&self.samples)?),
            Smooth::Km(km) => Some(km),
        }
    }

    /// Fits a weighted mean of the stations in a neighbourhood, smoothed as the parameters say.
    pub(super) fn local_mean(
        self,
        neighbourhood: Neighbourhood,
        power: f64,
        details: &mut FitDetails,
    ) -> Result<Box<dyn Surface>, Error> {
        details.radius_km = neighbourhood.radius_km;
        details.smoothing_km = self.smoothing_km();
        let method = InverseDistance { neighbourhood, power, smoothing_km: details.smoothing_km };
        let barriers = &self.network.barriers;
        if self.effort == Effort::Trial && self.network.is_large {
            return Ok(method.fit_roughly(self.samples, barriers, self.cover)?);
        }
        Ok(method.fit(self.samples, barriers, self.cover)?)
    }
}
