//! The size of floods where there is no gauge.
//!
//! A [`FloodModel`] is fitted to a [`FloodNetwork`], and gives a whole frequency curve at any
//! [`FloodSite`], by kriging or by an equation. [`validate`] scores each way on gauges that it has not
//! seen. Logarithms are to base 10. This crate is a part of `skewmap` and changes with it: programs
//! should depend on `skewmap`.

mod at_sites;
mod calibration;
mod covariance;
mod curve;
mod equations;
mod fields;
mod gauge;
mod kriging;
mod likelihood;
mod matrices;
mod method;
mod model;
mod network;
mod regression;
mod site;
mod stream;
mod support;
mod units;
mod validation;

pub use at_sites::{AskedSite, Carried, FloodsAtSite, StreamGauge, UnknownGauge};
pub use calibration::LeftOut;
pub use covariance::Variances;
pub use curve::{FloodEstimate, LogCurve, LogFlood, Periods};
pub use equations::RegionalEquation;
pub use gauge::FloodGauge;
pub use kriging::KrigedMoments;
pub use method::FloodMethod;
use model::Query;
pub use model::{FloodModel, RegionalFloods};
pub use network::FloodNetwork;
pub use site::FloodSite;
pub use units::{areas_in_another_unit, flows_in_another_unit, seem_in_other_units};
pub use validation::{Score, percent_error, validate};

/// The return period that methods are judged by, and that is mapped.
pub const DESIGN_PERIOD: f64 = 100.0;

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    skewmap_study::mean_of_known(values)
}

/// That of the least-squares line through pairs of x and y; zero if x does not vary.
fn slope(pairs: &[(f64, f64)]) -> f64 {
    let centre = mean(pairs.iter().map(|pair| pair.0));
    let variance = mean(pairs.iter().map(|(x, _)| (x - centre).powi(2)));
    let covariance = mean(pairs.iter().map(|(x, y)| (x - centre) * y));
    if variance > 1e-12 { covariance / variance } else { 0.0 }
}

#[cfg(test)]
#[path = "../../../tests/skipping.rs"]
mod skipping;
#[cfg(test)]
mod tests;
