//! The errors that a map states, and how they compare with those that its stations show.

use std::collections::BTreeSet;

use skewmap_surface::{ErrorScale, ExpectedMiss, Miss, Noise, Terrain, Tile};

use crate::network::error_among;
use crate::{
    Error, ErrorBasis, FitDetails, FittedModel, Network, RegionalError, check_size, mean,
    mean_of_known,
};

/// A region's measured error is well above the stated one at this multiple of it, if chance would
/// give so much less than one time in ten.
const WELL_ABOVE: f64 = 1.3;
const STANDARD_ERRORS: f64 = 1.282;

/// A region whose stations are missed by more than the map says.
#[derive(Debug, Clone, Copy)]
pub struct Understated {
    /// Its number.
    pub region: usize,
    /// The mean square error of its stations when each is left out, in the terms of the stated one.
    pub measured: f64,
    /// The mean of the errors that the map states for those predictions.
    pub stated: f64,
}

impl FittedModel {
    pub(crate) fn state_errors(
        &mut self,
        network: &Network,
        basis: ErrorBasis,
    ) -> Result<(), Error> {
        let mut under_model = None;
        if self.regional_error == RegionalError::Mpress && basis == ErrorBasis::Model {
            under_model = Some(self.misses_under_model(network)?);
            self.regional_error = RegionalError::Avp;
        }
        let mut sum = 0.0;
        let mut stations = 0.0;
        for part in &self.parts {
            let (mse, each) = self.errors_of_part(network, part, under_model.as_deref());
            for (&station, expected) in part.stations.iter().zip(each) {
                self.misses[station] =
                    expected.with(network.samples.values[station] - self.predictions[station]);
            }
            self.part_mse.push(mse);
            if mse.is_finite() {
                sum += part.stations.len() as f64 * mse;
                stations += part.stations.len() as f64;
            }
        }
        self.regional_mse =
            if self.regional_error == RegionalError::Mpress { self.mpress } else { sum / stations };
        if self.may_follow_the_place(network, basis) {
            self.error_scale = ErrorScale::fit(&network.samples, &self.misses);
        }
        if let Some(scale) = &self.error_scale {
            for (miss, factor) in self.misses.iter_mut().zip(scale.at(&network.samples.points)) {
                miss.stated *= factor;
            }
        }
        Ok(())
    }

    /// The papers' MPRESS and USGS's variance of prediction stand as they are published, and so does a
    /// variance that the user gives.
    fn may_follow_the_place(&self, network: &Network, basis: ErrorBasis) -> bool {
        let is_as_published = network.is_skew
            && basis == ErrorBasis::Mpress
            && self.regional_error != RegionalError::Local;
        let is_given = self.regional_error == RegionalError::Local
            && self.spec.parameters.variogram.is_some_and(|variogram| variogram.sill.is_some());
        network.has_places && !is_as_published && !is_given
    }

    fn misses_under_model(&self, network: &Network) -> Result<Vec<ExpectedMiss>, Error> {
        check_size("the model's error", network.count(), 3)?;
        let columns: BTreeSet<usize> =
            self.parts.iter().flat_map(|part| part.columns.clone()).collect();
        let columns = Vec::from_iter(columns);
        let noise = network.covariance();
        let problem = network.kriging(&network.samples, &columns, &noise);
        let everyone: Vec<usize> = (0..network.count()).collect();
        let scales = self.spec.value_scales(network);
        Ok(problem.expected_misses(
            &problem.estimate(None)?,
            self.surface.as_ref(),
            &everyone,
            &scales,
        ))
    }

    /// A part's error, and what is expected of each of its stations when it is left out.
    fn errors_of_part(
        &self,
        network: &Network,
        part: &FitDetails,
        under_model: Option<&[ExpectedMiss]>,
    ) -> (f64, Vec<ExpectedMiss>) {
        if let Some(misses) = under_model {
            let each: Vec<ExpectedMiss> =
                part.stations.iter().map(|&station| misses[station]).collect();
            return (mean_of_known(each.iter().map(|miss| miss.error)), each);
        }
        let noise = (self.regional_error != RegionalError::Mpress).then(|| network.covariance());
        if let Some((mixture, noise)) = part.mixture.as_ref().zip(noise.as_ref()) {
            let problem = network.kriging(&network.samples, &part.columns, noise);
            let scales = self.spec.value_scales(network);
            let each =
                problem.expected_misses(mixture, self.surface.as_ref(), &part.stations, &scales);
            return (mean(part.variances.iter().copied()), each);
        }
        let mse = match &part.regression {
            Some(equation) if self.regional_error == RegionalError::Avp => equation.avp_new,
            _ => error_among(network, &part.stations, &self.predictions),
        };
        let at_station = |&station: &usize| ExpectedMiss {
            error: part.mse_at(mse, network.samples.site(station).covariates),
            noise: noise.as_ref().map_or(0.0, |noise| noise.between(station, station)),
        };
        (mse, part.stations.iter().map(at_station).collect())
    }

    /// Whether the stated error differs from place to place.
    pub fn has_uneven_error(&self) -> bool {
        self.regional_error == RegionalError::Local
            || self.spec.by_region
            || self.error_scale.is_some()
            || self.parts.iter().any(|part| !part.columns.is_empty())
    }

    /// The stated mean square error at a tile's cell centres.
    pub fn fill_error(&self, tile: &Tile, terrain: &dyn Terrain) -> Vec<f32> {
        let at_place = |at| {
            let region = if self.spec.by_region { terrain.region(at) } else { None };
            let Some(part) = self.parts.iter().position(|part| part.region == region) else {
                return f32::NAN;
            };
            self.parts[part].mse_at(self.part_mse[part], &terrain.covariates(at)) as f32
        };
        let mut errors = match self.surface.fill_variance(tile, terrain) {
            Some(variances) if self.regional_error == RegionalError::Local => variances,
            _ => tile.centres().map(at_place).collect(),
        };
        if let Some(scale) = &self.error_scale {
            scale.apply(tile, &mut errors);
        }
        errors
    }

    /// The regions whose measured error is well above the stated one.
    pub fn understated_regions(&self, network: &Network) -> Vec<Understated> {
        let mut found = Vec::new();
        for (region, stations) in network.by_region().iter().enumerate() {
            let mut misses: Vec<Miss> =
                stations.iter().map(|&station| self.misses[station]).collect();
            misses.retain(|miss| (miss.residual + miss.stated).is_finite());
            let mean_of = |of: fn(&Miss) -> f64| mean(misses.iter().map(of));
            let measured = mean_of(|miss| miss.residual.powi(2) - miss.noise);
            let stated = mean_of(|miss| miss.stated);
            // The square of a normal variate of variance v has the variance 2 v².
            let variance = mean_of(|miss| 2.0 * (miss.stated + miss.noise).powi(2));
            let by_chance = STANDARD_ERRORS * (variance / misses.len() as f64).sqrt();
            if measured > (WELL_ABOVE * stated).max(stated + by_chance) {
                found.push(Understated { region, measured, stated });
            }
        }
        found
    }
}
