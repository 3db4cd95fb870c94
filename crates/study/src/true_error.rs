//! The error of any linear method against the true skew, under kriging's model of it.

use faer::Mat;
use rayon::prelude::*;
use skewmap_surface::{FieldMixture, Surface, Weights};

use crate::{Network, mean};

/// Stations taken at once, which bounds the memory.
const CHUNK: usize = 192;

/// The mean square error of each of `stations` predicted from the others; NaN where it cannot be.
///
/// With weights a on the stations, it is nugget + K(0) - 2 a·k + aᵀ(K + nugget I + S) a, where K is the
/// field's covariance among the stations, k that with the site, and S the sampling covariance.
/// `scales` turns the surface's weights into weights on the network's values.
pub(crate) fn left_out_errors(
    network: &Network,
    mixture: &FieldMixture,
    surface: &dyn Surface,
    stations: &[usize],
    scales: &[f64],
) -> Vec<f64> {
    let (count, nugget) = (network.count(), mixture.mean(|model| model.nugget));
    let field = mixture.field_covariance(&network.samples);
    let total = &field + network.covariance();
    let level = mean(network.samples.values.iter().copied());
    let of_chunk = |(stations, weights): (&[usize], &[Weights])| {
        let mut dense: Mat<f64> = Mat::zeros(count, stations.len());
        for (column, weights) in weights.iter().enumerate() {
            for &(other, weight) in weights {
                dense[(other, column)] += weight * scales[other];
            }
        }
        let spread = &total * &dense;
        let mut errors = Vec::new();
        for (column, &station) in stations.iter().enumerate() {
            let own = dense.col(column);
            // Weights that do not sum to one miss a part of the mean.
            let bias = level * (1.0 - own.sum());
            let error = nugget * (1.0 + own.squared_norm_l2()) + field[(station, station)]
                - 2.0 * (own.transpose() * field.col(station))
                + own.transpose() * spread.col(column)
                + bias * bias;
            errors.push(if weights[column].is_empty() { f64::NAN } else { error });
        }
        errors
    };
    let weights = surface.left_out_weights_of(stations);
    stations.par_chunks(CHUNK).zip(weights.par_chunks(CHUNK)).flat_map_iter(of_chunk).collect()
}
