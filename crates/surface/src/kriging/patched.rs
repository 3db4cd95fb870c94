//! Kriging of a network too large for one covariance matrix: each patch is kriged exactly, with its
//! own trend and its stations' correlated errors, and the patches are blended.

use std::collections::BTreeMap;

use faer::Mat;
use rayon::prelude::*;

use super::{FieldMixture, KrigingAverage};
use crate::{Error, Patches, Samples, Site, Surface, Terrain, Tile, Weights};

/// Time and memory grow as the number of stations.
pub struct PatchedKriging {
    samples: Samples,
    patches: Patches,
    fits: Vec<KrigingAverage>,
    terms: usize,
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
        let fit = |members: &Vec<usize>| {
            let (own, noise) = (samples.subset(members), noise(members));
            match KrigingAverage::fit(&own, columns, noise.as_ref(), mixture) {
                // A covariate may be constant within one patch, whose own mean then takes its place.
                Err(Error::DependentCovariates) => {
                    KrigingAverage::fit(&own, &[], noise.as_ref(), mixture)
                }
                fitted => fitted,
            }
        };
        let fits = patches.members.par_iter().map(fit).collect::<Result<_, _>>()?;
        Ok(Self { samples, patches, fits, terms: columns.len() + 1 })
    }

    /// The patches' mean trend: its constant, then a coefficient for each covariate.
    pub fn coefficients(&self) -> Vec<f64> {
        let mut means = vec![0.0; self.terms];
        for fit in &self.fits {
            for (mean, own) in means.iter_mut().zip(fit.coefficients()) {
                *mean += own / self.fits.len() as f64;
            }
        }
        means
    }

    /// The variance of prediction of the true value at new sites. The patches' errors are nearly the
    /// same where they overlap, so their variances are blended as their values are.
    pub fn variances(&self, sites: &[Site]) -> Vec<f64> {
        self.blend(sites, |patch, places| {
            self.fits[patch]
                .variances(&places.iter().map(|&place| sites[place]).collect::<Vec<_>>())
        })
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
        sites: &[Site],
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
            let (left, right) = (cols.clone().min().unwrap_or(0), cols.max().unwrap_or(0));
            let (top, bottom) = (claims[0].0 / tile.cols, claims[claims.len() - 1].0 / tile.cols);
            let (cols, rows) = (right - left + 1, bottom - top + 1);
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

    fn place_in(&self, patch: usize, station: usize) -> usize {
        self.patches.members[patch].partition_point(|&member| member < station)
    }

    /// Leaving stations out needs inverses, which would double the memory if the patches kept them.
    fn scratch_copy(&self, patch: usize) -> KrigingAverage {
        self.fits[patch].clone()
    }
}

impl Surface for PatchedKriging {
    fn samples(&self) -> &Samples {
        &self.samples
    }

    fn predict(&self, site: Site) -> f64 {
        self.patches
            .shares(site.at)
            .into_iter()
            .map(|(patch, share)| share * self.fits[patch].predict(site))
            .sum()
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
        let sites: Vec<Site> =
            (0..self.samples.count()).map(|station| self.samples.site(station)).collect();
        self.blend(&sites, |patch, stations| {
            let all = self.scratch_copy(patch).left_out();
            stations.iter().map(|&station| all[self.place_in(patch, station)]).collect()
        })
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        self.left_out_weights_of(&[station]).remove(0)
    }

    /// A station may stand in the weights once for each patch that it is in.
    fn left_out_weights_of(&self, stations: &[usize]) -> Vec<Weights> {
        let claims = Vec::from_iter(
            self.claims(stations.iter().map(|&station| self.samples.points[station])),
        );
        let own = |(patch, claims): &(usize, Vec<(usize, f64)>)| {
            let places: Vec<usize> =
                claims.iter().map(|claim| self.place_in(*patch, stations[claim.0])).collect();
            self.scratch_copy(*patch).left_out_weights_of(&places)
        };
        let found: Vec<Vec<Weights>> = claims.par_iter().map(own).collect();
        let mut all = vec![Weights::new(); stations.len()];
        for ((patch, claims), found) in claims.iter().zip(found) {
            let members = &self.patches.members[*patch];
            for (&(place, share), weights) in claims.iter().zip(found) {
                all[place].extend(
                    weights.into_iter().map(|(member, weight)| (members[member], share * weight)),
                );
            }
        }
        all
    }
}
