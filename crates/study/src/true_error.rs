//! The error of any linear method against the true skew, under kriging's model of it.

use faer::Mat;
use rayon::prelude::*;
use skewmap_surface::{FieldMixture, Neighbourhood, Patches, StationIndex, Surface, Weights};

use crate::sampling::SamplingCovariance;
use crate::{Network, mean};

/// Stations taken at once, which bounds the memory.
const CHUNK: usize = 192;
/// In a large network, so many stations stand for all those outside a patch.
const PROXIES: usize = 200;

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
    let model = ErrorModel { network, mixture, noise: network.covariance(), scales };
    if !network.is_large {
        let everyone = model
            .neighbourhood(Vec::from_iter(0..network.count()), Vec::from_iter(0..network.count()));
        let weights = surface.left_out_weights_of(stations);
        let chunks = stations.par_chunks(CHUNK).zip(weights.par_chunks(CHUNK));
        return chunks
            .flat_map_iter(|(stations, weights)| model.errors(&everyone, stations, weights))
            .collect();
    }

    let samples = &network.samples;
    let patches = Patches::of(&network.samples);
    let proxies: Vec<usize> =
        (0..network.count()).step_by(network.count().div_ceil(PROXIES)).collect();
    let index = StationIndex::new(samples.space, &samples.subset(&proxies).points);
    let nearest = Neighbourhood { count: Some(1), radius_km: None };
    let proxy_of: Vec<usize> =
        samples.points.iter().map(|&at| proxies[index.search(at, nearest)[0]]).collect();
    let mut groups = vec![Vec::new(); patches.members.len()];
    for &station in stations {
        groups[patches.shares(samples.points[station])[0].0].push(station);
    }
    let of_patch = |(group, members): (&Vec<usize>, &Vec<usize>)| {
        if group.is_empty() {
            return Vec::new();
        }
        let mut held = [&members[..], &proxies].concat();
        held.sort_unstable();
        held.dedup();
        let place = |station: usize| {
            held.binary_search(&station).or_else(|_| held.binary_search(&proxy_of[station]))
        };
        let places = (0..network.count()).map(|station| place(station).unwrap_or(0)).collect();
        model.errors(&model.neighbourhood(held, places), group, &surface.left_out_weights_of(group))
    };
    let found: Vec<Vec<f64>> = groups.par_iter().zip(&patches.members).map(of_patch).collect();
    let mut errors = vec![f64::NAN; network.count()];
    for (&station, error) in groups.iter().flatten().zip(found.concat()) {
        errors[station] = error;
    }
    stations.iter().map(|&station| errors[station]).collect()
}

struct ErrorModel<'a> {
    network: &'a Network,
    mixture: &'a FieldMixture,
    noise: SamplingCovariance<'a>,
    scales: &'a [f64],
}

/// The covariances among some stations, which stand for all.
struct Held {
    /// For each station of the network, the row that stands for it.
    places: Vec<usize>,
    /// K.
    field: Mat<f64>,
    /// K + S, without S's diagonal.
    shared: Mat<f64>,
}

impl ErrorModel<'_> {
    fn neighbourhood(&self, stations: Vec<usize>, places: Vec<usize>) -> Held {
        let field = self.mixture.field_covariance(&self.network.samples.subset(&stations));
        let mut shared = self.noise.among(&stations);
        shared.diagonal_mut().column_vector_mut().fill(0.0);
        shared += &field;
        Held { places, field, shared }
    }

    fn errors(&self, held: &Held, stations: &[usize], weights: &[Weights]) -> Vec<f64> {
        let nugget = self.mixture.mean(|model| model.nugget);
        let level = mean(self.network.samples.values.iter().copied());
        let mut dense: Mat<f64> = Mat::zeros(held.field.nrows(), stations.len());
        // The variance that each station brings on its own needs no matrix.
        let mut apart = vec![0.0; stations.len()];
        let mut whole = vec![0.0; self.network.count()];
        for (column, weights) in weights.iter().enumerate() {
            for &(other, weight) in weights {
                dense[(held.places[other], column)] += weight * self.scales[other];
                whole[other] += weight * self.scales[other];
            }
            for &(other, _) in weights {
                apart[column] += std::mem::take(&mut whole[other]).powi(2)
                    * (nugget + self.noise.between(other, other));
            }
        }
        let spread = &held.shared * &dense;
        let mut errors = Vec::new();
        for (column, &station) in stations.iter().enumerate() {
            let own = dense.col(column);
            let place = held.places[station];
            // Weights that do not sum to one miss a part of the mean.
            let bias = level * (1.0 - own.sum());
            let error = nugget + apart[column] + held.field[(place, place)]
                - 2.0 * (own.transpose() * held.field.col(place))
                + own.transpose() * spread.col(column)
                + bias * bias;
            errors.push(if weights[column].is_empty() { f64::NAN } else { error });
        }
        errors
    }
}
