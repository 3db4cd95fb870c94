//! A fitted model, and its floods at sites.

use rayon::prelude::*;
use skewmap_hydro::Moments;

use crate::calibration::{Calibration, NEAR_GAUGES};
use crate::kriging::{Kriged, Wanted, krige};
use crate::{
    DESIGN_PERIOD, FloodGauge, FloodMethod, FloodNetwork, FloodSite, LeftOut, LogCurve, Periods,
    Variances, equations, likelihood,
};

/// A site lists so many of the gauges that count most there.
const LISTED_GAUGES: usize = 5;

/// Gauges and parameters; nothing in it is solved.
pub struct FloodModel {
    /// The gauges.
    pub network: FloodNetwork,
    /// What gives a site its floods.
    pub method: FloodMethod,
    /// Kriging's, of the level and of the spread.
    pub variances: [Variances; 2],
    /// Each gauge, kriged from the others.
    pub left_out: Vec<LeftOut>,
}

/// A site to be estimated.
#[derive(Debug, Clone)]
pub(crate) struct Query {
    /// Its basin.
    pub(crate) site: FloodSite,
    /// The number of a gauge that must not count: the site's own.
    pub(crate) without: Option<usize>,
}

/// What the region says of one site.
#[derive(Debug, Clone)]
pub struct RegionalFloods {
    /// Its floods, which rise.
    pub curve: LogCurve,
    /// The log-Pearson III curve that they lie on; equations give none.
    pub moments: Option<Moments>,
    /// The number of the region whose own equations gave them.
    pub region: Option<usize>,
    /// The numbers of the gauges that count most, the heaviest first, each with its weight.
    pub weights: Vec<(usize, f64)>,
}

impl FloodModel {
    /// The network has at least its [fewest gauges](FloodNetwork::fewest_gauges), and allows the `method`.
    pub fn fit(network: FloodNetwork, method: FloodMethod) -> Self {
        let variances = likelihood::estimate(&network);
        Self::with_variances(network, method, variances)
    }

    pub(crate) fn with_variances(
        network: FloodNetwork,
        method: FloodMethod,
        variances: [Variances; 2],
    ) -> Self {
        let kriged = krige(&network, &variances, &own_queries(&network), Wanted::All);
        let numbered = kriged.into_iter().enumerate();
        let left_out =
            numbered.map(|(gauge, kriged)| LeftOut::new(&network, gauge, kriged)).collect();
        Self { network, method, variances, left_out }
    }

    /// False for one that no fit could have given, as from a damaged file.
    pub fn is_sound(&self) -> bool {
        let network = &self.network;
        let is_sound = |gauge: &FloodGauge| {
            let FloodGauge { site, curve, .. } = gauge;
            [site.area_km2, curve.sd, gauge.years].iter().all(|value| (1e-30..1e30).contains(value))
                && [curve.mean, curve.skew, site.skew.skew].iter().all(|value| value.abs() < 100.0)
                && site.covariates.len() == network.covariates.len()
        };
        network.gauges.len() >= network.fewest_gauges()
            && network.allows(self.method)
            && network.area_unit_km2 > 0.0
            && network.gauges.iter().all(is_sound)
            && self.variances.iter().flat_map(|own| own.0).all(|own| (0.0..1e6).contains(&own))
    }

    /// By the adopted method.
    pub(crate) fn estimate(&self, queries: &[Query], periods: &Periods) -> Vec<RegionalFloods> {
        if queries.is_empty() {
            Vec::new()
        } else if self.method == FloodMethod::Kriging {
            let kriged = krige(&self.network, &self.variances, queries, Wanted::All);
            self.complete(kriged, queries, periods)
        } else {
            equations::estimate(&self.network, self.method, queries, periods)
        }
    }

    /// The logarithm of each site's 100-year flood by kriging, without its error.
    pub fn kriged_logs(&self, sites: Vec<FloodSite>) -> Vec<f64> {
        let queries: Vec<_> = sites.into_iter().map(|site| Query { site, without: None }).collect();
        let kriged = krige(&self.network, &self.variances, &queries, Wanted::ValuesAlone);
        let log = |(kriged, query): (&Kriged, &Query)| {
            kriged.moments.flood(DESIGN_PERIOD, query.site.skew).log
        };
        kriged.par_iter().zip(&queries).map(log).collect()
    }

    /// Each gauge from the others, by any `method`.
    pub(crate) fn at_gauges(&self, method: FloodMethod, periods: &Periods) -> Vec<RegionalFloods> {
        let queries = own_queries(&self.network);
        if method != FloodMethod::Kriging {
            return equations::estimate(&self.network, method, &queries, periods);
        }
        let kriged =
            self.left_out.iter().map(|own| Kriged { moments: own.moments, weights: Vec::new() });
        self.complete(kriged.collect(), &queries, periods)
    }

    fn complete(
        &self,
        kriged: Vec<Kriged>,
        queries: &[Query],
        periods: &Periods,
    ) -> Vec<RegionalFloods> {
        let calibrate = |&period: &f64| Calibration::new(&self.network, &self.left_out, period);
        let calibrations: Vec<Calibration> = periods.years().par_iter().map(calibrate).collect();
        let of_site = |(kriged, Query { site, without }): (Kriged, &Query)| {
            let near = self.network.nearest(site, NEAR_GAUGES, *without);
            let mut floods = Vec::new();
            for (&period, calibration) in periods.years().iter().zip(&calibrations) {
                let mut flood = kriged.moments.flood(period, site.skew);
                flood.variance *= calibration.factor(site, &near);
                floods.push(flood);
            }
            RegionalFloods {
                curve: LogCurve(floods),
                moments: Some(kriged.moments.with_skew(site.skew.skew)),
                region: None,
                weights: heaviest(kriged.weights),
            }
        };
        kriged.into_par_iter().zip(queries).map(of_site).collect()
    }
}

fn own_queries(network: &FloodNetwork) -> Vec<Query> {
    let numbered = network.gauges.iter().enumerate();
    numbered
        .map(|(number, gauge)| Query { site: gauge.site.clone(), without: Some(number) })
        .collect()
}

/// The few of some gauges' weights that are listed.
pub(crate) fn heaviest(mut weights: Vec<(usize, f64)>) -> Vec<(usize, f64)> {
    let order = |a: &(usize, f64), b: &(usize, f64)| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0));
    if weights.len() > LISTED_GAUGES {
        weights.select_nth_unstable_by(LISTED_GAUGES, order);
        weights.truncate(LISTED_GAUGES);
        weights.shrink_to_fit();
    }
    weights.sort_by(order);
    weights
}
