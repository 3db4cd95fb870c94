//! Which gauges an equation is fitted to: all, those of a region, or those nearest to a site.

use rayon::prelude::*;
use skewmap_surface::compact_groups;

use crate::gauge::factor;
use crate::model::heaviest;
use crate::regression::{FloodRegression, Observation, Squares, StormBlock};
use crate::{
    DESIGN_PERIOD, FloodGauge, FloodMethod, FloodNetwork, FloodSite, LogCurve, LogFlood, Periods,
    Query, RegionalFloods,
};

/// A region of influence has so many gauges, or more for many covariates.
const NEAREST_GAUGES: usize = 30;
/// In a larger network, GLS takes compact groups of gauges as independent of each other.
const LARGEST_BLOCK: usize = 1000;

/// log Q = b₀ + b₁ log A + b₂ x₂ + …, for one return period.
#[derive(Debug, Clone, PartialEq)]
pub struct RegionalEquation {
    /// How it was fitted.
    pub method: FloodMethod,
    /// The number of its region, if it is of one.
    pub region: Option<usize>,
    /// In years.
    pub period: f64,
    /// How many gauges it rests on.
    pub gauges: usize,
    /// The constant, that of area, and one for each covariate; zero for a term that does not vary.
    pub coefficients: Vec<f64>,
    /// Those of the coefficients.
    pub standard_errors: Vec<f64>,
    /// Its variance; for OLS, the mean square error.
    pub model_error: f64,
    /// The average variance of prediction.
    pub mean_variance: f64,
}

/// An equation for each return period, from the same gauges.
struct EquationSet {
    /// In the order of the observations.
    members: Vec<usize>,
    regressions: Vec<FloodRegression>,
}

/// The gauges as observations of each return period's flood.
struct Observed<'a> {
    network: &'a FloodNetwork,
    periods: &'a Periods,
    by_period: Vec<Vec<Observation>>,
}

impl FloodNetwork {
    /// Whether these gauges allow a method.
    pub fn allows(&self, method: FloodMethod) -> bool {
        match method {
            FloodMethod::Regions => {
                self.regions.len() > 1
                    && (0..self.regions.len()).any(|region| self.large_region(region).is_some())
            }
            FloodMethod::Influence => self.gauges.len() > self.gauges_of_influence(),
            _ => true,
        }
    }

    /// How many a region of influence has.
    pub fn gauges_of_influence(&self) -> usize {
        NEAREST_GAUGES.max(self.fewest_gauges())
    }

    /// Every equation that can be written down: those of all gauges, and those of each region.
    pub fn equations(&self, periods: &[f64]) -> Vec<RegionalEquation> {
        let periods = Periods::just(periods);
        let observed = Observed::new(self, &periods);
        let mut sets = Vec::new();
        for method in [FloodMethod::Ols, FloodMethod::Wls, FloodMethod::Gls] {
            sets.push((method, None, observed.fit(self.all(), method)));
        }
        for region in (0..self.regions.len()).filter(|_| self.allows(FloodMethod::Regions)) {
            if let Some(members) = self.large_region(region) {
                let method = FloodMethod::Regions;
                sets.push((method, Some(region), observed.fit(members, method)));
            }
        }
        let mut equations = Vec::new();
        for (method, region, set) in sets {
            for (regression, &period) in set.regressions.iter().zip(periods.years()) {
                let mut coefficients = vec![0.0; 2 + self.covariates.len()];
                let mut standard_errors = coefficients.clone();
                for (place, &column) in regression.columns.iter().enumerate() {
                    coefficients[column] = regression.coefficients[place];
                    standard_errors[column] = regression.covariance[(place, place)].sqrt();
                }
                equations.push(RegionalEquation {
                    method,
                    region,
                    period,
                    gauges: set.members.len(),
                    coefficients,
                    standard_errors,
                    model_error: regression.model_error,
                    mean_variance: regression.mean_variance,
                });
            }
        }
        equations
    }

    /// The gauges of a region, if they are enough for an equation.
    pub(crate) fn large_region(&self, region: usize) -> Option<Vec<usize>> {
        let mut members = self.all();
        members.retain(|&gauge| self.gauges[gauge].site.region == Some(region));
        (members.len() >= self.fewest_gauges()).then_some(members)
    }

    pub(crate) fn all(&self) -> Vec<usize> {
        (0..self.gauges.len()).collect()
    }

    fn terms(&self, site: &FloodSite) -> Vec<f64> {
        [&[1.0, (site.area_km2 / self.area_unit_km2).log10()], &site.covariates[..]].concat()
    }
}

/// By any `method` but kriging. A site in a region with few gauges, or in none, takes the GLS equation of all.
pub(crate) fn estimate(
    network: &FloodNetwork,
    method: FloodMethod,
    queries: &[Query],
    periods: &Periods,
) -> Vec<RegionalFloods> {
    let observed = Observed::new(network, periods);
    if method == FloodMethod::Influence {
        let from_nearest = |query: &Query| {
            let members =
                network.nearest(&query.site, network.gauges_of_influence(), query.without);
            observed.predict(&observed.fit(members, method), query)
        };
        return queries.par_iter().map(from_nearest).collect();
    }
    let of_region = |region: usize| {
        let is_asked = queries.iter().any(|query| query.site.region == Some(region));
        let members = network.large_region(region).filter(|_| is_asked)?;
        Some(observed.fit(members, method))
    };
    let regions = if method == FloodMethod::Regions { network.regions.len() } else { 0 };
    let by_region: Vec<Option<EquationSet>> = (0..regions).map(of_region).collect();
    let of_all = observed.fit(network.all(), method);
    let from_equation = |query: &Query| {
        let own = query.site.region.and_then(|region| by_region.get(region)?.as_ref());
        match own {
            Some(own) => {
                RegionalFloods { region: query.site.region, ..observed.predict(own, query) }
            }
            None => observed.predict(&of_all, query),
        }
    };
    queries.par_iter().map(from_equation).collect()
}

impl<'a> Observed<'a> {
    fn new(network: &'a FloodNetwork, periods: &'a Periods) -> Self {
        let observe = |gauge: &FloodGauge, period: f64| {
            let curve = gauge.curve;
            let factor = factor(period, curve.skew);
            Observation {
                terms: network.terms(&gauge.site),
                log_flow: curve.mean + factor * curve.sd,
                sd: curve.sd,
                skew: curve.skew,
                factor,
                years: gauge.years,
            }
        };
        let of_period =
            |&period: &f64| network.gauges.iter().map(|gauge| observe(gauge, period)).collect();
        Self { network, periods, by_period: periods.years().par_iter().map(of_period).collect() }
    }

    fn fit(&self, mut members: Vec<usize>, method: FloodMethod) -> EquationSet {
        let mut blocks = Vec::new();
        let squares = match method {
            FloodMethod::Ols => Squares::Ordinary,
            FloodMethod::Wls => Squares::Weighted,
            _ => {
                let groups = self.groups(members);
                for group in &groups {
                    blocks.push(StormBlock {
                        size: group.len(),
                        shared: self.network.shared_among(group),
                    });
                }
                members = groups.concat();
                Squares::Generalised(&blocks)
            }
        };
        let of_period = |all: &Vec<Observation>| {
            let own: Vec<Observation> = members.iter().map(|&gauge| all[gauge].clone()).collect();
            FloodRegression::fit(&own, squares)
        };
        EquationSet { regressions: self.by_period.par_iter().map(of_period).collect(), members }
    }

    fn groups(&self, members: Vec<usize>) -> Vec<Vec<usize>> {
        if members.len() <= LARGEST_BLOCK {
            return vec![members];
        }
        let samples = self.network.samples(self.network.placing).subset(&members);
        let mut groups = compact_groups(&samples, LARGEST_BLOCK);
        for place in groups.iter_mut().flatten() {
            *place = members[*place];
        }
        groups
    }

    fn predict(&self, set: &EquationSet, query: &Query) -> RegionalFloods {
        let terms = self.network.terms(&query.site);
        let without =
            query.without.and_then(|gauge| set.members.iter().position(|&own| own == gauge));
        let flood = |regression: &FloodRegression| {
            let (log, variance) = regression.predict(&terms, without);
            LogFlood { log, variance }
        };
        let design = &set.regressions[self.periods.place(DESIGN_PERIOD)];
        let mut weights: Vec<_> =
            set.members.iter().copied().zip(design.weights_at(&terms)).collect();
        weights.retain(|&(gauge, _)| Some(gauge) != query.without);
        RegionalFloods {
            curve: LogCurve(set.regressions.iter().map(flood).collect()).rising(self.periods),
            moments: None,
            region: None,
            weights: heaviest(weights),
        }
    }
}
