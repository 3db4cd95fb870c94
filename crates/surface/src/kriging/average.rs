//! Kriging averaged over models of the field.

use faer::{Col, Mat, MatRef};
use rayon::prelude::*;

use super::field::{FieldMixture, FieldSum};
use super::shared_trend::SharedTrend;
use super::single::Kriging;
use crate::{Error, Samples, Surface, Target, Terrain, Tile, Weights};

/// Stations or sites taken at once, which bounds the memory.
const CHUNK: usize = 192;

/// Each model's prediction, weighted by the model's probability. The variance is the mean of their
/// variances plus the variance between their predictions.
#[derive(Clone)]
pub struct KrigingAverage {
    parts: Vec<(f64, Kriging)>,
}

impl KrigingAverage {
    /// As [`Kriging::fit`], for each model of a mixture that has at least one.
    pub fn fit(
        samples: &Samples,
        columns: &[usize],
        noise: MatRef<f64>,
        mixture: &FieldMixture,
    ) -> Result<Self, Error> {
        Self::fit_about(None, samples, columns, noise, mixture)
    }

    pub(super) fn fit_about(
        shared: Option<&SharedTrend>,
        samples: &Samples,
        columns: &[usize],
        noise: MatRef<f64>,
        mixture: &FieldMixture,
    ) -> Result<Self, Error> {
        let fit = |(number, &(probability, model)): (usize, &_)| {
            let shared = shared.map(|trend| (&trend.coefficients, &trend.covariances[number]));
            Ok((probability, Kriging::fit_about(shared, samples.clone(), columns, noise, model)?))
        };
        Ok(Self { parts: mixture.0.par_iter().enumerate().map(fit).collect::<Result<_, Error>>()? })
    }

    /// The trend's constant, then a coefficient for each covariate.
    pub fn coefficients(&self) -> Vec<f64> {
        let mut sum = Col::zeros(self.parts[0].1.coefficients.nrows());
        for (probability, part) in &self.parts {
            sum += &part.coefficients * *probability;
        }
        sum.iter().copied().collect()
    }

    fn mean(&self, of: impl Fn(&Kriging) -> Vec<f64> + Sync) -> Vec<f64> {
        self.weighted(&self.parts.par_iter().map(|(_, part)| of(part)).collect::<Vec<_>>())
    }

    fn weighted(&self, each: &[Vec<f64>]) -> Vec<f64> {
        let mut sums = vec![0.0; each[0].len()];
        for ((probability, _), values) in self.parts.iter().zip(each) {
            for (sum, value) in sums.iter_mut().zip(values) {
                *sum += probability * value;
            }
        }
        sums
    }

    fn mixed_variances(
        &self,
        predict: impl Fn(&Kriging) -> Vec<f64> + Sync,
        variances: impl Fn(&Kriging) -> Vec<f64> + Sync,
    ) -> Vec<f64> {
        let mut sums = self.mean(variances);
        if self.parts.len() > 1 {
            let predictions: Vec<Vec<f64>> =
                self.parts.par_iter().map(|(_, part)| predict(part)).collect();
            let mean = self.weighted(&predictions);
            for ((probability, _), own) in self.parts.iter().zip(&predictions) {
                for (site, sum) in sums.iter_mut().enumerate() {
                    *sum += probability * (own[site] - mean[site]).powi(2);
                }
            }
        }
        sums
    }

    pub(super) fn variances_on_tile(&self, tile: &Tile, terrain: &dyn Terrain) -> Vec<f64> {
        let predict = |part: &Kriging| part.predict_on_tile(tile, terrain);
        self.mixed_variances(predict, |part| part.variances_on_tile(tile, terrain))
    }

    fn has_independent_noise(&self) -> bool {
        self.parts[0].1.own_variances.is_some()
    }

    /// Each model's field, with its probability.
    pub(super) fn fields(&self) -> Vec<(f64, FieldSum)> {
        self.parts.iter().map(|(probability, part)| (*probability, part.field.clone())).collect()
    }

    /// The mean of [`Kriging::kriged_from_others`].
    pub(super) fn kriged_from_others(&self) -> Mat<f64> {
        let (_, first) = &self.parts[0];
        let mut sum = Mat::zeros(first.samples.count(), first.trend.terms() + 1);
        for (probability, part) in &self.parts {
            sum += part.kriged_from_others() * *probability;
        }
        sum
    }

    fn weights_of_chunk(&self, stations: &[usize]) -> Vec<Weights> {
        let mut sum = Mat::zeros(self.samples().count(), stations.len());
        for (probability, part) in &self.parts {
            sum += part.left_out_weights(stations) * *probability;
        }
        let mut all = Vec::new();
        for (column, &station) in sum.col_iter().zip(stations) {
            let others = column.iter().copied().enumerate().filter(|&(other, _)| other != station);
            all.push(if column[station].is_nan() { Weights::new() } else { others.collect() });
        }
        all
    }
}

fn single_precision(values: Vec<f64>) -> Vec<f32> {
    values.into_iter().map(|value| value as f32).collect()
}

impl Surface for KrigingAverage {
    fn samples(&self) -> &Samples {
        &self.parts[0].1.samples
    }

    fn predict(&self, site: Target) -> f64 {
        self.parts
            .iter()
            .map(|(probability, part)| probability * part.predict_all(&[site])[0])
            .sum()
    }

    fn predict_all(&self, sites: &[Target]) -> Vec<f64> {
        let of_chunk = |chunk| self.mean(|part| part.predict_all(chunk));
        sites.par_chunks(CHUNK).flat_map_iter(of_chunk).collect()
    }

    fn variances(&self, sites: &[Target]) -> Option<Vec<f64>> {
        let of_chunk = |chunk| {
            self.mixed_variances(|part| part.predict_all(chunk), |part| part.variances(chunk))
        };
        Some(sites.par_chunks(CHUNK).flat_map_iter(of_chunk).collect())
    }

    fn fitted(&self) -> Vec<f64> {
        self.mean(Kriging::fitted)
    }

    fn variances_at_stations(&self) -> Option<Vec<f64>> {
        if !self.has_independent_noise() {
            return self.variances(&self.samples().sites());
        }
        let variances = |part: &Kriging| part.variances_at_stations().unwrap_or_default();
        Some(self.mixed_variances(Kriging::fitted, variances))
    }

    fn left_out_variances(&self) -> Option<Vec<f64>> {
        let variances = |part: &Kriging| part.left_out_variances().unwrap_or_default();
        self.has_independent_noise().then(|| self.mixed_variances(Kriging::left_out, variances))
    }

    fn fill(&self, tile: &Tile, terrain: &dyn Terrain) -> Vec<f32> {
        single_precision(self.mean(|part| part.predict_on_tile(tile, terrain)))
    }

    fn fill_variance(&self, tile: &Tile, terrain: &dyn Terrain) -> Option<Vec<f32>> {
        Some(single_precision(self.variances_on_tile(tile, terrain)))
    }

    fn left_out(&self) -> Vec<f64> {
        self.mean(Kriging::left_out)
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        self.weights_of_chunk(&[station]).remove(0)
    }

    fn left_out_weights_of(&self, stations: &[usize]) -> Vec<Weights> {
        stations.par_chunks(CHUNK).flat_map_iter(|chunk| self.weights_of_chunk(chunk)).collect()
    }
}
