//! Kriging of a network too large for one covariance matrix: each patch is kriged exactly about one
//! trend, with its stations' correlated errors, and the patches are blended.

use std::collections::BTreeMap;

use faer::Mat;
use rayon::prelude::*;

use super::shared_trend::SharedTrend;
use super::{FieldMixture, KrigingAverage};
use crate::{Error, Patches, Samples, Surface, Target, Terrain, Tile, Weights};

/// Time and memory grow as the number of stations.
pub struct PatchedKriging {
    samples: Samples,
    patches: Patches,
    fits: Vec<KrigingAverage>,
    trend: SharedTrend,
}

/// For each patch, the places in some list where it counts, with its share there.
type Claims = BTreeMap<usize, Vec<(usize, f64)>>;

impl PatchedKriging {
    /// `noise` gives the covariance of the errors of any few stations.
    pub fn fit(
        samples: Samples,
        columns: &[usize],
        noise: &(dyn Fn(&[usize]) -> Mat<f64> + Sync),
        mixture: &FieldMixture,
    ) -> Result<Self, Error> {
        let patches = Patches::of(&samples);
        let trend = SharedTrend::fit(&samples, columns, noise, mixture)?;
        let fit = |members: &Vec<usize>| {
            let own = samples.subset(members);
            let noise = noise(members);
            KrigingAverage::fit_about(Some(&trend), &own, columns, noise.as_ref(), mixture)
        };
        let fits = patches.members.par_iter().map(fit).collect::<Result<_, _>>()?;
        Ok(Self { samples, patches, fits, trend })
    }

    /// The trend's constant, then a coefficient for each covariate.
    pub fn coefficients(&self) -> Vec<f64> {
        self.trend.coefficients.iter().copied().collect()
    }

    fn claims(&self, places: impl Iterator<Item = geo::Coord>) -> Claims {
        let mut claims = Claims::new();
        for (place, at) in places.enumerate() {
            for (patch, share) in self.patches.shares(at) {
                claims.entry(patch).or_default().push((place, share));
            }
        }
        claims
    }

    /// `of_patch` gives a patch's values at those of the `sites` that it is told.
    fn blend(
        &self,
        sites: &[Target],
        of_patch: impl Fn(usize, &[usize]) -> Vec<f64> + Sync,
    ) -> Vec<f64> {
        let claims = Vec::from_iter(self.claims(sites.iter().map(|site| site.at)));
        let own = |(patch, claims): &(usize, Vec<(usize, f64)>)| {
            of_patch(*patch, &claims.iter().map(|claim| claim.0).collect::<Vec<_>>())
        };
        let values: Vec<Vec<f64>> = claims.par_iter().map(own).collect();
        let mut sums = vec![0.0; sites.len()];
        for ((_, claims), values) in claims.iter().zip(values) {
            for (&(place, share), value) in claims.iter().zip(values) {
                sums[place] += share * value;
            }
        }
        sums
    }

    /// Each patch fills only the rectangle of the tile that it has a share in.
    fn blend_tile(
        &self,
        tile: &Tile,
        fill: impl Fn(&KrigingAverage, &Tile) -> Vec<f32>,
    ) -> Vec<f32> {
        let mut sums = vec![0.0; tile.cols * tile.rows];
        for (patch, claims) in self.claims(tile.centres()) {
            let cols = claims.iter().map(|(cell, _)| cell % tile.cols);
            let left = cols.clone().min().unwrap_or(0);
            let right = cols.max().unwrap_or(0);
            let top = claims[0].0 / tile.cols;
            let bottom = claims[claims.len() - 1].0 / tile.cols;
            let cols = right - left + 1;
            let rows = bottom - top + 1;
            let values = fill(
                &self.fits[patch],
                &Tile { col: tile.col + left, row: tile.row + top, cols, rows, ..*tile },
            );
            for (cell, share) in claims {
                sums[cell] += share
                    * f64::from(values[(cell / tile.cols - top) * cols + cell % tile.cols - left]);
            }
        }
        sums.into_iter().map(|sum| sum as f32).collect()
    }

    /// The weights that a patch gives the others' residuals, for each of `stations` left out.
    fn residual_weights(&self, patch: usize, stations: &[usize]) -> Vec<Weights> {
        let members = &self.patches.members[patch];
        let place = |station: &usize| members.partition_point(|member| member < station);
        // This needs inverses, which would double the memory if the patches kept them.
        let mut all = self.fits[patch]
            .clone()
            .left_out_weights_of(&Vec::from_iter(stations.iter().map(place)));
        for (member, _) in all.iter_mut().flatten() {
            *member = members[*member];
        }
        all
    }
}

fn chosen<'a>(sites: &[Target<'a>], places: &[usize]) -> Vec<Target<'a>> {
    places.iter().map(|&place| sites[place]).collect()
}

impl Surface for PatchedKriging {
    fn samples(&self) -> &Samples {
        &self.samples
    }

    fn predict(&self, site: Target) -> f64 {
        self.patches
            .shares(site.at)
            .into_iter()
            .map(|(patch, share)| share * self.fits[patch].predict(site))
            .sum()
    }

    fn predict_all(&self, sites: &[Target]) -> Vec<f64> {
        self.blend(sites, |patch, places| self.fits[patch].predict_all(&chosen(sites, places)))
    }

    /// The patches' errors are nearly the same where they overlap, so their variances are blended as
    /// their values are.
    fn variances(&self, sites: &[Target]) -> Option<Vec<f64>> {
        Some(self.blend(sites, |patch, places| {
            self.fits[patch].variances(&chosen(sites, places)).unwrap_or_default()
        }))
    }

    fn fill(&self, tile: &Tile, terrain: &dyn Terrain) -> Vec<f32> {
        self.blend_tile(tile, |fit, part| fit.fill(part, terrain))
    }

    fn fill_variance(&self, tile: &Tile, terrain: &dyn Terrain) -> Option<Vec<f32>> {
        Some(
            self.blend_tile(tile, |fit, part| fit.fill_variance(part, terrain).unwrap_or_default()),
        )
    }

    fn left_out(&self) -> Vec<f64> {
        let sites: Vec<Target> =
            (0..self.samples.count()).map(|station| self.samples.site(station)).collect();
        self.blend(&sites, |patch, stations| {
            let weights = self.residual_weights(patch, stations);
            stations
                .iter()
                .zip(&weights)
                .map(|(&i, weights)| self.trend.left_out(i, weights))
                .collect()
        })
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        self.left_out_weights_of(&[station]).remove(0)
    }

    /// A station may stand in the weights once for each patch that it is in, and once for the trend.
    fn left_out_weights_of(&self, stations: &[usize]) -> Vec<Weights> {
        let claims = Vec::from_iter(
            self.claims(stations.iter().map(|&station| self.samples.points[station])),
        );
        let own = |(patch, claims): &(usize, Vec<(usize, f64)>)| {
            self.residual_weights(
                *patch,
                &Vec::from_iter(claims.iter().map(|claim| stations[claim.0])),
            )
        };
        let found: Vec<Vec<Weights>> = claims.par_iter().map(own).collect();
        let mut all = vec![Weights::new(); stations.len()];
        for ((_, claims), found) in claims.iter().zip(found) {
            for (&(place, share), weights) in claims.iter().zip(found) {
                all[place]
                    .extend(weights.into_iter().map(|(member, weight)| (member, share * weight)));
            }
        }
        all.par_iter_mut().zip(stations).for_each(|(weights, &i)| self.trend.complete(i, weights));
        all
    }
}
