//! The method of a map, and its parameters.

use std::path::PathBuf;

use skewmap_study::{ErrorBasis, Method, ModelSpec, Parameters, Properties, Smooth};
use skewmap_surface::{Lambda, Variogram};

use super::units::Length;

/// One method with its parameters. Those of other methods have no effect.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct MethodSettings {
    /// The estimator.
    pub method: Method,
    /// How many stations count, in inverse distance.
    pub neighbours: Neighbours,
    /// How far a station counts. None for no limit, or 100 miles in the mean within a radius.
    pub radius: Option<Length>,
    /// The power of distance that a station's weight falls with; from 0 to 16.
    pub power: f64,
    /// None for automatic smoothing of inverse distance, and none of the means.
    pub smoothing: Option<Smoothing>,
    /// The spline's stiffness.
    pub lambda: Lambda,
    /// Kriging's one model, whose missing parts are estimated; None to average over many.
    pub variogram: Option<Variogram>,
    /// A GIS file of lines or polygons that influence does not cross.
    pub barriers: Option<PathBuf>,
    /// Fit each region on its own.
    pub by_region: bool,
    /// The error stated for a method that has none of its own.
    pub regional_error: ErrorBasis,
}

impl Default for MethodSettings {
    fn default() -> Self {
        Self {
            method: Method::Idw,
            neighbours: Neighbours::Nearest(20),
            radius: None,
            power: 1.0,
            smoothing: None,
            lambda: Lambda::Gcv,
            variogram: None,
            barriers: None,
            by_region: false,
            regional_error: ErrorBasis::Mpress,
        }
    }
}

impl MethodSettings {
    pub(crate) fn spec(&self) -> ModelSpec {
        let parameters = Parameters {
            neighbours: match self.neighbours {
                Neighbours::Nearest(count) => Some(count),
                Neighbours::All => None,
            },
            radius_km: self.radius.map(Length::km),
            power: self.power,
            smooth: match self.smoothing {
                None => Properties::of(self.method).smooth,
                Some(Smoothing::Automatic) => Smooth::Automatic(1.0),
                Some(Smoothing::Off) => Smooth::None,
                Some(Smoothing::Wavelength(length)) => Smooth::Km(length.km()),
            },
            lambda: self.lambda,
            variogram: self.variogram,
            ..Parameters::default()
        };
        ModelSpec { parameters, by_region: self.by_region, ..ModelSpec::of(self.method) }
    }
}

/// How many stations count at a place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Neighbours {
    /// So many of the nearest.
    Nearest(usize),
    /// Every one.
    All,
}

/// How much a grid is smoothed.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Smoothing {
    /// Over four times the spacing of the stations, or of a raster's cells.
    Automatic,
    /// Not at all.
    Off,
    /// So that waves of this length keep half their height.
    Wavelength(Length),
}
