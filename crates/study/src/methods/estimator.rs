//! What every method is given, and what it must do.

use geo::Coord;
use skewmap_surface::{LocalMean, Samples, Smoothed, Smoothing, Surface};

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
    /// Whether to compute the diagnostics, some of which cost more than the fit.
    pub(crate) describe: bool,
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

pub(super) fn smoothed(
    raw: impl LocalMean + 'static,
    smooth: Smooth,
    cover: &[Coord],
    details: &mut FitDetails,
) -> Result<Box<dyn Surface>, Error> {
    let length_km = match smooth {
        Smooth::None => 0.0,
        Smooth::Automatic(multiple) => multiple * Smoothing::automatic_km(raw.samples()),
        Smooth::Km(km) => km,
    };
    // Stations at one place have no spacing, and their surface is flat already.
    if length_km < 1e-9 {
        return Ok(Box::new(raw));
    }
    details.smoothing_km = Some(length_km);
    let smoothing = Smoothing::new(raw.samples(), length_km);
    Ok(Box::new(Smoothed::new(Box::new(raw), smoothing, cover)?))
}
