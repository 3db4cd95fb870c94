//! Estimates the field by restricted maximum likelihood.

use faer::MatRef;

use super::field::{FieldModel, Whitened};
use super::{check_size, simplex};
use crate::regression::Trend;
use crate::space::{mean_position, squared_chord};
use crate::{Error, Samples};

/// The fall in deviance that a field must bring: Akaike's price of one parameter, the sill.
const EVIDENCE: f64 = 2.0;
/// Differences in deviance below this mean nothing.
const TOLERANCE: f64 = 0.05;

impl FieldModel {
    /// The model that best explains the stations, given the covariance of their errors. Its sill is
    /// zero where they show no spatial pattern beyond the trend.
    pub fn estimate(
        samples: &Samples,
        columns: &[usize],
        noise: MatRef<f64>,
    ) -> Result<Self, Error> {
        let trend = Trend(columns.to_vec());
        check_size(samples, &trend)?;
        let count = samples.count() as f64;
        let mean = samples.values.iter().sum::<f64>() / count;
        let variance = (samples.values.iter().map(|value| (value - mean).powi(2)).sum::<f64>()
            / count)
            .max(1e-12);
        let positions = samples.positions();
        let centre = mean_position(positions.iter().copied());
        let spread_km = (positions.iter().map(|&at| squared_chord(at, centre)).sum::<f64>()
            / count)
            .sqrt()
            .max(1e-3);

        let deviance =
            |model| Whitened::new(samples, &trend, noise, model).map(|fit| fit.deviance());
        let flat = |[nugget]: [f64; 1]| Self {
            sill: 0.0,
            range_km: spread_km,
            nugget: variance * nugget.exp(),
        };
        let patterned = |[sill, range, nugget]: [f64; 3]| Self {
            sill: variance * sill.exp(),
            range_km: spread_km * range.exp(),
            nugget: variance * nugget.exp(),
        };
        deviance(flat([0.0]))?;
        let score = |model| deviance(model).unwrap_or(f64::INFINITY);
        let (without, flat_deviance) =
            simplex::minimise(|x| score(flat(x)) + nugget_prior(x[0]), [-1.5], TOLERANCE);
        let (with, field_deviance) = simplex::minimise(
            |x| score(patterned(x)) + range_prior(x[1]) + nugget_prior(x[2]),
            [-2.0, -1.0, without[0] - 0.7],
            TOLERANCE,
        );
        Ok(if flat_deviance - field_deviance > EVIDENCE { patterned(with) } else { flat(without) })
    }
}

/// Weak log-normal priors, as deviances, keep the search off the likelihood's flat ridges. They
/// are on the logarithms of the nugget over the values' variance, and of the range over the
/// stations' RMS distance from their centre.
fn nugget_prior(nugget: f64) -> f64 {
    ((nugget + 2.0) / 2.0).powi(2)
}

fn range_prior(range: f64) -> f64 {
    (range + 1.0).powi(2)
}
