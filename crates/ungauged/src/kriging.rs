//! The level and the spread of the logarithms at sites.

use faer::linalg::solvers::{DenseSolveCore, Solve};
use faer::{Col, Mat};
use rayon::prelude::*;
use skewmap_hydro::{Moments, RegionalSkew};
use skewmap_surface::Patches;

use crate::covariance::{Point, Scaling};
use crate::fields::{FloodField, Group, LEVEL_FACTOR};
use crate::gauge::{factor, variance_from_skew};
use crate::model::heaviest;
use crate::site::Placing;
use crate::{FloodNetwork, LogFlood, Query, Variances};

/// A larger network is kriged in overlapping patches.
const MOST_AT_ONCE: usize = 1500;
/// So many sites share one product of matrices.
const SITES_TOGETHER: usize = 128;

/// What kriging gives at a site, before its errors are held against the gauges'.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct KrigedMoments {
    /// The mean of the logarithms, plus 1.28 standard deviations.
    pub level: f64,
    /// The natural logarithm of that standard deviation.
    pub spread: f64,
    /// That of the level's error.
    pub level_variance: f64,
    /// That of the spread's.
    pub spread_variance: f64,
}

impl KrigedMoments {
    pub(crate) fn with_skew(&self, skew: f64) -> Moments {
        let sd = self.spread.exp();
        Moments { mean: self.level - LEVEL_FACTOR * sd, sd, skew }
    }

    pub(crate) fn flood(&self, period: f64, skew: RegionalSkew) -> LogFlood {
        let sd = self.spread.exp();
        let above_level = (factor(period, skew.skew) - LEVEL_FACTOR) * sd;
        LogFlood {
            log: self.level + above_level,
            variance: self.level_variance
                + above_level.powi(2) * self.spread_variance
                + variance_from_skew(period, sd, skew.mse),
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Kriged {
    pub(crate) moments: KrigedMoments,
    /// The gauges with the most weight in the level.
    pub(crate) weights: Vec<(usize, f64)>,
}

impl Kriged {
    fn add(&mut self, other: Self, share: f64) {
        self.moments.level += share * other.moments.level;
        self.moments.spread += share * other.moments.spread;
        self.moments.level_variance += share * other.moments.level_variance;
        self.moments.spread_variance += share * other.moments.spread_variance;
        for (gauge, weight) in other.weights {
            match self.weights.iter_mut().find(|known| known.0 == gauge) {
                Some(known) => known.1 += share * weight,
                None => self.weights.push((gauge, share * weight)),
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Wanted {
    /// Far quicker, and from all gauges.
    ValuesAlone,
    All,
}

pub(crate) fn krige(
    network: &FloodNetwork,
    variances: &[Variances; 2],
    queries: &[Query],
    wanted: Wanted,
) -> Vec<Kriged> {
    let fields = FloodField::both(network);
    let scaling = Scaling::of(network);
    let mut found = vec![Kriged::default(); queries.len()];
    for placing in [Placing::Outlet, Placing::Centroid] {
        let of_patch = |patch: &Patch| {
            let group = Group::new(network, &patch.members, &scaling, placing);
            let solve =
                |field: usize| Solved::new(&group, &fields[field], variances[field], wanted);
            let solved: [Solved; 2] = rayon::join(|| solve(0), || solve(1)).into();
            let of_sites = |sites: &[(usize, f64)]| {
                let queries = sites.iter().map(|&(site, _)| &queries[site]);
                let points: Vec<_> = queries
                    .map(|query| (scaling.point(&query.site, placing), query.without))
                    .collect();
                at_points(&group, &solved, &points)
            };
            patch.sites.par_chunks(SITES_TOGETHER).flat_map_iter(of_sites).collect::<Vec<_>>()
        };
        let patches = patches(network, queries, placing);
        let by_patch: Vec<Vec<Kriged>> = patches.par_iter().map(of_patch).collect();
        for (patch, kriged) in patches.iter().zip(by_patch) {
            for (&(site, share), kriged) in patch.sites.iter().zip(kriged) {
                found[site].add(kriged, share);
            }
        }
    }
    found
}

struct Patch {
    /// The numbers of its gauges, rising.
    members: Vec<usize>,
    /// Those of the sites that it counts at, each with its share there.
    sites: Vec<(usize, f64)>,
}

/// Those that count at the sites that have this `placing`.
fn patches(network: &FloodNetwork, queries: &[Query], placing: Placing) -> Vec<Patch> {
    let has_placing = |&site: &usize| network.placing_for(&queries[site].site) == placing;
    let mut sites = (0..queries.len()).filter(has_placing).peekable();
    let mut patches = Vec::new();
    if sites.peek().is_none() {
        return patches;
    }
    if network.gauges.len() <= MOST_AT_ONCE {
        let members = (0..network.gauges.len()).collect();
        patches.push(Patch { members, sites: sites.map(|site| (site, 1.0)).collect() });
    } else {
        let all = Patches::of(&network.samples(placing));
        patches.extend(all.members.iter().map(|own| Patch { members: own.clone(), sites: vec![] }));
        for site in sites {
            for (patch, share) in all.shares(queries[site].site.at(placing)) {
                patches[patch].sites.push((site, share));
            }
        }
    }
    patches.retain(|patch| !patch.sites.is_empty());
    patches
}

/// One field on one group of gauges.
struct Solved {
    mean: f64,
    variances: Variances,
    /// C⁻¹ y.
    coefficients: Col<f64>,
    /// C⁻¹, if errors are wanted.
    inverse: Option<Mat<f64>>,
}

#[derive(Default)]
struct Prediction {
    value: f64,
    variance: f64,
    /// One for each gauge of the group.
    weights: Vec<f64>,
}

impl Solved {
    fn new(group: &Group, field: &FloodField, variances: Variances, wanted: Wanted) -> Self {
        let factor = group.factor(field, &variances);
        Self {
            mean: field.mean,
            variances,
            coefficients: factor.solve(group.values_of(field)),
            inverse: (wanted == Wanted::All).then(|| factor.inverse()),
        }
    }

    /// `covariances` has a column for each site, and the sites name any gauge by its place in the group.
    fn predict(
        &self,
        covariances: &Mat<f64>,
        sites: &[(&Point, Option<usize>)],
    ) -> Vec<Prediction> {
        let values = covariances.transpose() * &self.coefficients;
        let mut predictions: Vec<Prediction> = values
            .iter()
            .map(|value| Prediction { value: self.mean + value, ..Prediction::default() })
            .collect();
        let Some(inverse) = &self.inverse else { return predictions };
        let all_weights = inverse * covariances;
        for (site, (prediction, &(point, without))) in predictions.iter_mut().zip(sites).enumerate()
        {
            let weights = all_weights.col(site);
            let whole = point.trend(point) + self.variances.shared(&point.parts(point));
            let explained: f64 = weights.transpose() * covariances.col(site);
            prediction.variance = (whole - explained).max(0.0) + self.variances.own();
            prediction.weights = weights.iter().copied().collect();
            // Leaving a gauge out changes the inverse by one outer product (Dubrule 1983).
            if let Some(gauge) = without {
                let shift = weights[gauge] / inverse[(gauge, gauge)];
                prediction.value -= shift * self.coefficients[gauge];
                prediction.variance += shift * weights[gauge];
                for (weight, entry) in prediction.weights.iter_mut().zip(inverse.col(gauge).iter())
                {
                    *weight -= shift * entry;
                }
            }
        }
        predictions
    }
}

/// Each point comes with the number in the network of any gauge to go without.
fn at_points(
    group: &Group,
    solved: &[Solved; 2],
    points: &[(Point, Option<usize>)],
) -> Vec<Kriged> {
    let mut covariances = [(); 2].map(|()| Mat::zeros(group.points.len(), points.len()));
    let mut sites = Vec::new();
    for (site, (point, without)) in points.iter().enumerate() {
        for (gauge, other) in group.points.iter().enumerate() {
            let parts = point.parts(other);
            let trend = point.trend(other);
            for (matrix, field) in covariances.iter_mut().zip(solved) {
                matrix[(gauge, site)] = trend + field.variances.shared(&parts);
            }
        }
        sites.push((point, without.and_then(|gauge| group.members.binary_search(&gauge).ok())));
    }
    let levels = solved[0].predict(&covariances[0], &sites);
    let spreads = solved[1].predict(&covariances[1], &sites);
    let kriged = |(level, spread): (Prediction, Prediction)| Kriged {
        moments: KrigedMoments {
            level: level.value,
            spread: spread.value,
            level_variance: level.variance,
            spread_variance: spread.variance,
        },
        weights: heaviest(group.members.iter().copied().zip(level.weights).collect()),
    };
    levels.into_iter().zip(spreads).map(kriged).collect()
}
