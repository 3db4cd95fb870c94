//! The places and kinds of basin that a map's gauges speak for.

use std::path::Path;

use geo::Coord;
use serde::Deserialize;
use skewmap_study::{Flag, Gauge, Term};
use skewmap_surface::{Coverage, Space};

use crate::StoredFit;

/// However dense the gauges, regional skew changes little over this distance.
const LEAST_REACH_KM: f64 = 50.0;

#[derive(Default)]
pub(crate) struct Support {
    coverage: Option<Coverage>,
    ranges: Vec<CovariateRange>,
}

struct CovariateRange {
    region: Option<String>,
    term: Term,
    range: [f64; 2],
}

impl Support {
    /// `gauges` are the longitudes and latitudes of the map's gauges.
    pub(crate) fn of(gauges: &[Coord], fits: &[StoredFit], attribute_names: &[String]) -> Self {
        let mut ranges = Vec::new();
        for fit in fits {
            for (name, &range) in fit.covariates.iter().zip(&fit.covariate_ranges) {
                let term = Term::bound(name, attribute_names);
                if !term.is_bend() {
                    ranges.push(CovariateRange { region: fit.region.clone(), term, range });
                }
            }
        }
        Self { coverage: Coverage::of(Space::Sphere, gauges), ranges }
    }

    pub(crate) fn knows_places(&self) -> bool {
        self.coverage.is_some()
    }

    /// How a site lies beyond them.
    pub(crate) fn flags(&self, site: &Gauge) -> Vec<Flag> {
        let mut flags = Vec::new();
        if let Some((coverage, at)) = self.coverage.as_ref().zip(site.at) {
            let distance_km = coverage.distance_km(at);
            if distance_km > coverage.reach_km.max(LEAST_REACH_KM) {
                flags.push(Flag::FarFromGauges { distance_km });
            }
        }
        for CovariateRange { region, term, range } in &self.ranges {
            let slack = 1e-6 * (range[1] - range[0]);
            if (region.is_none() || *region == site.station.details().region)
                && let Some(value) = term.of(site)
                && (value < range[0] - slack || value > range[1] + slack)
            {
                flags.push(Flag::BeyondCovariate { term: term.name(), value, range: *range });
            }
        }
        flags
    }
}

/// The places of the used gauges in `stations.geojson`, for a folder that has no `left_out.csv`.
/// Users may edit that layer, so one that cannot be read gives none.
pub(crate) fn places_in_layer(path: &Path) -> Vec<Coord> {
    #[derive(Deserialize)]
    struct Layer {
        features: Vec<Feature>,
    }
    #[derive(Deserialize)]
    struct Feature {
        geometry: Option<Point>,
        properties: Properties,
    }
    #[derive(Deserialize)]
    struct Point {
        coordinates: [f64; 2],
    }
    #[derive(Deserialize)]
    struct Properties {
        used: bool,
    }
    let layer =
        std::fs::read(path).ok().and_then(|text| serde_json::from_slice::<Layer>(&text).ok());
    let used = layer
        .into_iter()
        .flat_map(|layer| layer.features)
        .filter(|feature| feature.properties.used);
    used.filter_map(|feature| Some(feature.geometry?.coordinates.into())).collect()
}
