//! Kriging of a network too large for one covariance matrix: each patch is kriged exactly about one
//! trend, with its stations' correlated errors, and the patches are blended.

use std::borrow::Cow;

use faer::Mat;
use geo::Coord;
use rayon::prelude::*;

use super::field::FieldSum;
use super::shared_trend::SharedTrend;
use super::{FieldMixture, IndependentNoise, KrigingAverage, KrigingProblem, Noise};
use crate::regression::Trend;
use crate::{Error, Patches, Samples, Surface, Target, Terrain, Tile, Weights};

/// A patch's matrix takes 15 kB for each station of the network. With more stations the matrices are
/// not kept, but made again where a variance is wanted.
const MOST_WITH_MATRICES: usize = 20_000;
/// Patches that are solved between two reports of progress.
const BATCH: usize = 64;

/// Time and memory grow as the number of stations.
pub struct PatchedKriging {
    samples: Samples,
    patches: Patches,
    columns: Trend,
    mixture: FieldMixture,
    trend: SharedTrend,
    /// For each patch, each model's field with its probability.
    fields: Vec<Vec<(f64, FieldSum)>>,
    matrices: Matrices,
    /// [`KrigingAverage::kriged_from_others`], blended.
    from_others: Mat<f64>,
    /// None under correlated noise.
    at_stations: Option<AtStations>,
}

enum Matrices {
    Kept(Vec<KrigingAverage>),
    Dropped(IndependentNoise),
}

/// What independent noise lets a fit say of its stations at no cost.
struct AtStations {
    fitted: Vec<f64>,
    variances: Vec<f64>,
    left_out_variances: Vec<f64>,
}

impl AtStations {
    fn of(fit: &KrigingAverage) -> Option<Self> {
        let left_out_variances = fit.left_out_variances()?;
        Some(Self {
            fitted: fit.fitted(),
            variances: fit.variances_at_stations()?,
            left_out_variances,
        })
    }
}

impl PatchedKriging {
    /// Fits the models of a `mixture`.
    pub fn fit(problem: &KrigingProblem, mixture: &FieldMixture) -> Result<Self, Error> {
        let KrigingProblem { samples, columns, noise, progress, .. } = *problem;
        let count = samples.count();
        let matrices = if noise.is_independent() && count > MOST_WITH_MATRICES {
            Matrices::Dropped(IndependentNoise((0..count).map(|i| noise.between(i, i)).collect()))
        } else {
            Matrices::Kept(Vec::new())
        };
        let zeros = || vec![0.0; count];
        let mut this = Self {
            samples: samples.clone(),
            patches: Patches::of(samples),
            columns: Trend(columns.to_vec()),
            mixture: mixture.clone(),
            trend: SharedTrend::fit(problem, mixture)?,
            fields: Vec::new(),
            matrices,
            from_others: Mat::zeros(count, columns.len() + 2),
            at_stations: noise.is_independent().then(|| AtStations {
                fitted: zeros(),
                variances: zeros(),
                left_out_variances: zeros(),
            }),
        };
        let mut served = vec![Vec::new(); this.patches.members.len()];
        for (patch, claims) in this.patches.claims(&samples.points) {
            served[patch] = claims;
        }
        for (first, batch) in (0..).step_by(BATCH).zip(served.chunks(BATCH)) {
            progress(first, served.len());
            let solve = |patch: usize| {
                let fit = this.solve(patch, noise)?;
                Ok((fit.kriged_from_others(), AtStations::of(&fit), fit))
            };
            let patches = (first..first + batch.len()).into_par_iter().with_max_len(1);
            let solved: Vec<_> = patches.map(solve).collect::<Result<_, Error>>()?;
            for (served, (from_others, at_stations, fit)) in batch.iter().zip(solved) {
                this.add_shares(served, &from_others, at_stations);
                this.fields.push(fit.fields());
                if let Matrices::Kept(fits) = &mut this.matrices {
                    fits.push(fit);
                }
            }
        }
        Ok(this)
    }

    fn solve(&self, patch: usize, noise: &dyn Noise) -> Result<KrigingAverage, Error> {
        let members = &self.patches.members[patch];
        let own = self.samples.subset(members);
        let noise = noise.among(members);
        KrigingAverage::fit_about(
            Some(&self.trend),
            &own,
            &self.columns.0,
            noise.as_ref(),
            &self.mixture,
        )
    }

    /// Adds the next patch's share in what is said of the stations that it serves.
    fn add_shares(
        &mut self,
        served: &[(usize, f64)],
        from_others: &Mat<f64>,
        own: Option<AtStations>,
    ) {
        let members = &self.patches.members[self.fields.len()];
        for &(station, share) in served {
            let member = members.partition_point(|&member| member < station);
            for column in 0..from_others.ncols() {
                self.from_others[(station, column)] += share * from_others[(member, column)];
            }
            if let Some((sums, own)) = self.at_stations.as_mut().zip(own.as_ref()) {
                sums.fitted[station] += share * own.fitted[member];
                sums.variances[station] += share * own.variances[member];
                sums.left_out_variances[station] += share * own.left_out_variances[member];
            }
        }
    }

    fn solved(&self, patch: usize) -> Cow<'_, KrigingAverage> {
        match &self.matrices {
            Matrices::Kept(fits) => Cow::Borrowed(&fits[patch]),
            Matrices::Dropped(noise) => {
                Cow::Owned(self.solve(patch, noise).expect("the same patch was solved before"))
            }
        }
    }

    /// The trend's constant, then a coefficient for each covariate.
    pub fn coefficients(&self) -> Vec<f64> {
        self.trend.coefficients.iter().copied().collect()
    }

    /// `of_patch` gives a patch's values at those of the `places` whose numbers it is told.
    fn blend(
        &self,
        places: &[Coord],
        of_patch: impl Fn(usize, &[usize]) -> Vec<f64> + Sync,
    ) -> Vec<f64> {
        let claims = self.patches.claims(places);
        let own = |(patch, claims): &(usize, Vec<(usize, f64)>)| {
            of_patch(*patch, &claims.iter().map(|claim| claim.0).collect::<Vec<_>>())
        };
        let values: Vec<Vec<f64>> = claims.par_iter().map(own).collect();
        let mut sums = vec![0.0; places.len()];
        for ((_, claims), values) in claims.iter().zip(values) {
            for (&(place, share), value) in claims.iter().zip(values) {
                sums[place] += share * value;
            }
        }
        sums
    }

    /// A patch with a share in many cells fills the rectangle around them. One with few gives its
    /// values `at_places`.
    fn blend_tile(
        &self,
        tile: &Tile,
        fill: impl Fn(usize, &Tile) -> Vec<f64> + Sync,
        at_places: impl Fn(usize, &[Coord]) -> Vec<f64> + Sync,
    ) -> Vec<f64> {
        const FEW_CELLS: usize = 700;
        let centres: Vec<Coord> = tile.centres().collect();
        self.blend(&centres, |patch, cells| {
            if cells.len() <= FEW_CELLS {
                return at_places(patch, &chosen(&centres, cells));
            }
            let left = cells.iter().map(|cell| cell % tile.cols).min().unwrap_or(0);
            let right = cells.iter().map(|cell| cell % tile.cols).max().unwrap_or(0);
            let top = cells[0] / tile.cols;
            let cols = right - left + 1;
            let rows = cells[cells.len() - 1] / tile.cols - top + 1;
            let values = fill(
                patch,
                &Tile { col: tile.col + left, row: tile.row + top, cols, rows, ..*tile },
            );
            let within = |cell: &usize| (cell / tile.cols - top) * cols + cell % tile.cols - left;
            cells.iter().map(|cell| values[within(cell)]).collect()
        })
    }

    fn field_at(&self, patch: usize, places: &[Coord]) -> Vec<f64> {
        let mut sums = vec![0.0; places.len()];
        for (probability, field) in &self.fields[patch] {
            for (sum, value) in sums.iter_mut().zip(field.at(places)) {
                *sum += probability * value;
            }
        }
        sums
    }

    fn variances_in(&self, patch: usize, sites: &[Target]) -> Vec<f64> {
        self.solved(patch).variances(sites).unwrap_or_default()
    }

    /// The weights that a patch gives the others' residuals, for each of `stations` left out.
    fn residual_weights(&self, patch: usize, stations: &[usize]) -> Vec<Weights> {
        let members = &self.patches.members[patch];
        let place = |station: &usize| members.partition_point(|member| member < station);
        let mut all =
            self.solved(patch).left_out_weights_of(&Vec::from_iter(stations.iter().map(place)));
        for (member, _) in all.iter_mut().flatten() {
            *member = members[*member];
        }
        all
    }
}

fn chosen<T: Copy>(all: &[T], numbers: &[usize]) -> Vec<T> {
    numbers.iter().map(|&number| all[number]).collect()
}

fn places_of(sites: &[Target]) -> Vec<Coord> {
    sites.iter().map(|site| site.at).collect()
}

impl Surface for PatchedKriging {
    fn samples(&self) -> &Samples {
        &self.samples
    }

    fn predict(&self, site: Target) -> f64 {
        self.predict_all(&[site])[0]
    }

    fn predict_all(&self, sites: &[Target]) -> Vec<f64> {
        let places = places_of(sites);
        let mut values =
            self.blend(&places, |patch, own| self.field_at(patch, &chosen(&places, own)));
        for (value, site) in values.iter_mut().zip(sites) {
            *value += self.columns.at(&self.trend.coefficients, site.covariates);
        }
        values
    }

    /// The patches' errors are nearly the same where they overlap, so their variances are blended as
    /// their values are.
    fn variances(&self, sites: &[Target]) -> Option<Vec<f64>> {
        Some(
            self.blend(&places_of(sites), |patch, own| {
                self.variances_in(patch, &chosen(sites, own))
            }),
        )
    }

    fn variances_at_stations(&self) -> Option<Vec<f64>> {
        match &self.at_stations {
            Some(known) => Some(known.variances.clone()),
            None => self.variances(&self.samples.sites()),
        }
    }

    fn left_out_variances(&self) -> Option<Vec<f64>> {
        Some(self.at_stations.as_ref()?.left_out_variances.clone())
    }

    fn fill(&self, tile: &Tile, terrain: &dyn Terrain) -> Vec<f32> {
        let fill = |patch: usize, part: &Tile| {
            let mut sums = vec![0.0; part.cols * part.rows];
            for (probability, field) in &self.fields[patch] {
                field.add_on_tile(part, *probability, &mut sums);
            }
            sums
        };
        let field = self.blend_tile(tile, fill, |patch, places| self.field_at(patch, places));
        let trend = self.columns.on_tile(&self.trend.coefficients, tile, terrain);
        trend.iter().zip(field).map(|(trend, field)| (trend + field) as f32).collect()
    }

    fn fill_variance(&self, tile: &Tile, terrain: &dyn Terrain) -> Option<Vec<f32>> {
        let fill = |patch: usize, part: &Tile| self.solved(patch).variances_on_tile(part, terrain);
        let at_places = |patch: usize, places: &[Coord]| {
            let covariates: Vec<Vec<f64>> =
                places.iter().map(|&at| terrain.covariates(at)).collect();
            let sites = places.iter().zip(&covariates);
            let sites = sites.map(|(&at, covariates)| Target { at, region: None, covariates });
            self.variances_in(patch, &Vec::from_iter(sites))
        };
        Some(self.blend_tile(tile, fill, at_places).into_iter().map(|own| own as f32).collect())
    }

    fn fitted(&self) -> Vec<f64> {
        match &self.at_stations {
            Some(known) => known.fitted.clone(),
            None => self.predict_all(&self.samples.sites()),
        }
    }

    fn left_out(&self) -> Vec<f64> {
        let stations = (0..self.samples.count()).into_par_iter();
        stations
            .map(|station| self.trend.left_out(station, self.from_others.row(station)))
            .collect()
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        self.left_out_weights_of(&[station]).remove(0)
    }

    /// A station may stand in the weights once for each patch that it is in, and once for the trend.
    fn left_out_weights_of(&self, stations: &[usize]) -> Vec<Weights> {
        let claims = self.patches.claims(&chosen(&self.samples.points, stations));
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
