//! The error of any linear method against the true value, under kriging's model of it.

use faer::Mat;
use rayon::prelude::*;

use super::{FieldMixture, KrigingProblem};
use crate::{Miss, Neighbourhood, Patches, StationIndex, Surface, Weights, mean_and_variance};

/// Stations taken at once, which bounds the memory.
const CHUNK: usize = 192;
/// In a large network, so many stations stand for all those outside a patch.
const PROXIES: usize = 200;

/// The mean square of the residual of a station that is left out, in its two parts.
#[derive(Debug, Clone, Copy)]
pub struct ExpectedMiss {
    /// The prediction's error against the true value; NaN if there is no prediction.
    pub error: f64,
    /// The station's own noise, less twice what the prediction shares of it.
    pub noise: f64,
}

impl ExpectedMiss {
    /// Beside the `residual` that was found.
    pub fn with(self, residual: f64) -> Miss {
        Miss { residual, stated: self.error, noise: self.noise }
    }
}

impl KrigingProblem<'_> {
    /// What to expect of each of `stations` when `surface` predicts it from the others.
    ///
    /// With weights a on the stations, the error is nugget + K(0) - 2 a·k + aᵀ(K + nugget I + S) a, where
    /// K is the field's covariance among the stations, k that with the site, and S that of the noise.
    /// `scales` turns the surface's weights into weights on these values.
    pub fn expected_misses(
        &self,
        mixture: &FieldMixture,
        surface: &dyn Surface,
        stations: &[usize],
        scales: &[f64],
    ) -> Vec<ExpectedMiss> {
        if let Some(errors) = surface.left_out_variances() {
            let miss =
                |&i: &usize| ExpectedMiss { error: errors[i], noise: self.noise.between(i, i) };
            return stations.iter().map(miss).collect();
        }
        let model = ErrorModel { problem: *self, mixture, scales };
        if self.is_large {
            return model.by_patches(surface, stations);
        }
        let everyone = Vec::from_iter(0..self.samples.count());
        let everyone = model.neighbourhood(everyone.clone(), everyone);
        let weights = surface.left_out_weights_of(stations);
        let chunks = stations.par_chunks(CHUNK).zip(weights.par_chunks(CHUNK));
        chunks.flat_map_iter(|(own, weights)| model.errors(&everyone, own, weights)).collect()
    }
}

struct ErrorModel<'a> {
    problem: KrigingProblem<'a>,
    mixture: &'a FieldMixture,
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
    fn by_patches(&self, surface: &dyn Surface, stations: &[usize]) -> Vec<ExpectedMiss> {
        let samples = self.problem.samples;
        let count = samples.count();
        let patches = Patches::of(samples);
        let proxies: Vec<usize> = (0..count).step_by(count.div_ceil(PROXIES)).collect();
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
            let places = (0..count).map(|station| place(station).unwrap_or(0)).collect();
            self.errors(
                &self.neighbourhood(held, places),
                group,
                &surface.left_out_weights_of(group),
            )
        };
        let found: Vec<_> = groups.par_iter().zip(&patches.members).map(of_patch).collect();
        let mut misses = vec![ExpectedMiss { error: f64::NAN, noise: 0.0 }; count];
        for (&station, miss) in groups.iter().flatten().zip(found.concat()) {
            misses[station] = miss;
        }
        stations.iter().map(|&station| misses[station]).collect()
    }

    fn neighbourhood(&self, stations: Vec<usize>, places: Vec<usize>) -> Held {
        let field = self.mixture.field_covariance(&self.problem.samples.subset(&stations));
        let mut shared = self.problem.noise.among(&stations);
        shared.diagonal_mut().column_vector_mut().fill(0.0);
        shared += &field;
        Held { places, field, shared }
    }

    fn errors(&self, held: &Held, stations: &[usize], weights: &[Weights]) -> Vec<ExpectedMiss> {
        let KrigingProblem { samples, noise, .. } = self.problem;
        let nugget = self.mixture.mean(|model| model.nugget);
        let (level, _) = mean_and_variance(&samples.values);
        let mut dense: Mat<f64> = Mat::zeros(held.field.nrows(), stations.len());
        // The variance that each station brings on its own needs no matrix.
        let mut apart = vec![0.0; stations.len()];
        let mut whole = vec![0.0; samples.count()];
        for (column, weights) in weights.iter().enumerate() {
            for &(other, weight) in weights {
                dense[(held.places[other], column)] += weight * self.scales[other];
                whole[other] += weight * self.scales[other];
            }
            for &(other, _) in weights {
                apart[column] += std::mem::take(&mut whole[other]).powi(2)
                    * (nugget + noise.between(other, other));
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
            let shared_noise = own.transpose() * (held.shared.col(place) - held.field.col(place));
            errors.push(ExpectedMiss {
                error: if weights[column].is_empty() { f64::NAN } else { error },
                noise: noise.between(station, station) - 2.0 * shared_noise,
            });
        }
        errors
    }
}
