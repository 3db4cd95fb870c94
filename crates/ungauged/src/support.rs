//! The places and kinds of basin that the gauges speak for.

use skewmap_study::{Flag, Term};
use skewmap_surface::{Coverage, Space};

use crate::{FloodMethod, FloodModel, FloodSite};

/// What a model's gauges span.
pub(crate) struct FloodSupport {
    coverage: Option<Coverage>,
    covariates: Vec<String>,
    of_all: Ranges,
    /// Those of each region that has equations of its own.
    by_region: Vec<Option<Ranges>>,
}

/// The least and the greatest of each.
struct Ranges {
    area_km2: [f64; 2],
    covariates: Vec<[f64; 2]>,
}

impl FloodSupport {
    /// That of the adopted method.
    pub(crate) fn of(model: &FloodModel) -> Self {
        let network = &model.network;
        let ranges = |members: Vec<usize>| {
            let range = |value: &dyn Fn(&FloodSite) -> f64| {
                let values = members.iter().map(|&gauge| value(&network.gauges[gauge].site));
                [values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max)]
            };
            let columns = 0..network.covariates.len();
            Ranges {
                area_km2: range(&|site| site.area_km2),
                covariates: columns.map(|column| range(&|site| site.covariates[column])).collect(),
            }
        };
        let regions = if model.method == FloodMethod::Regions { network.regions.len() } else { 0 };
        let places: Vec<_> = network.gauges.iter().map(|gauge| gauge.site.place()).collect();
        Self {
            coverage: Coverage::of(Space::Sphere, &places),
            covariates: network.covariates.clone(),
            of_all: ranges(network.all()),
            by_region: (0..regions)
                .map(|region| network.large_region(region).map(ranges))
                .collect(),
        }
    }

    /// How a site lies beyond the gauges.
    pub(crate) fn flags(&self, site: &FloodSite) -> Vec<Flag> {
        let mut flags = Vec::new();
        if let Some(coverage) = &self.coverage {
            flags.extend(Flag::far_from(coverage, site.place()));
        }
        let own = site.region.and_then(|region| self.by_region.get(region)?.as_ref());
        let ranges = own.unwrap_or(&self.of_all);
        if is_beyond(site.area_km2, ranges.area_km2) {
            flags.push(Flag::BeyondAreas { area_km2: site.area_km2, range: ranges.area_km2 });
        }
        for ((term, &value), &range) in
            self.covariates.iter().zip(&site.covariates).zip(&ranges.covariates)
        {
            if is_beyond(value, range) && !Term::parse(term).is_bend() {
                flags.push(Flag::BeyondCovariate { term: term.clone(), value, range });
            }
        }
        flags
    }
}

/// A change of unit must not put a gauge's own value outside.
fn is_beyond(value: f64, [least, most]: [f64; 2]) -> bool {
    value < least - 1e-6 * least.abs() || value > most + 1e-6 * most.abs()
}
