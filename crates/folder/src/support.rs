//! The places and kinds of basin that a map's gauges speak for.

use std::path::Path;

use geo::Coord;
use serde::Deserialize;
use skewmap_study::{Flag, Gauge, Term};
use skewmap_surface::{Coverage, Space};

use crate::StoredFit;

/// An area is far outside the gauges' at this multiple of the largest, or this share of the smallest.
const FAR_BEYOND: f64 = 2.0;

#[derive(Default)]
pub(crate) struct Support {
    coverage: Option<Coverage>,
    areas_km2: Option<[f64; 2]>,
    ranges: Vec<CovariateRange>,
}

struct CovariateRange {
    region: Option<String>,
    term: Term,
    range: [f64; 2],
}

impl Support {
    /// `gauges` are the longitudes and latitudes of the map's gauges.
    pub(crate) fn of(
        gauges: &[Coord],
        areas_km2: Option<[f64; 2]>,
        fits: &[StoredFit],
        attribute_names: &[String],
    ) -> Self {
        let mut ranges = Vec::new();
        for fit in fits {
            for (name, &range) in fit.covariates.iter().zip(&fit.covariate_ranges) {
                let term = Term::bound(name, attribute_names);
                if !term.is_bend() {
                    ranges.push(CovariateRange { region: fit.region.clone(), term, range });
                }
            }
        }
        Self { coverage: Coverage::of(Space::Sphere, gauges), areas_km2, ranges }
    }

    pub(crate) fn knows_places(&self) -> bool {
        self.coverage.is_some()
    }

    /// How a site lies beyond them.
    pub(crate) fn flags(&self, site: &Gauge) -> Vec<Flag> {
        let mut flags = Vec::new();
        if let Some((coverage, at)) = self.coverage.as_ref().zip(site.at) {
            flags.extend(Flag::far_from(coverage, at));
        }
        if let Some((area_km2, range)) = site.station.details().area_km2.zip(self.areas_km2)
            && !(range[0] / FAR_BEYOND..=range[1] * FAR_BEYOND).contains(&area_km2)
        {
            flags.push(Flag::BeyondAreas { area_km2, range });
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

pub(crate) struct GaugeInLayer {
    pub(crate) place: Option<Coord>,
    pub(crate) area_km2: Option<f64>,
}

/// The used gauges in `stations.geojson`, for an older folder that says no more of them elsewhere.
/// Users may edit that layer, so one that cannot be read gives none.
pub(crate) fn gauges_in_layer(path: &Path) -> Vec<GaugeInLayer> {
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
        area_km2: Option<f64>,
    }
    let layer =
        std::fs::read(path).ok().and_then(|text| serde_json::from_slice::<Layer>(&text).ok());
    let used = layer
        .into_iter()
        .flat_map(|layer| layer.features)
        .filter(|feature| feature.properties.used);
    let gauge = |feature: Feature| GaugeInLayer {
        place: feature.geometry.map(|point| point.coordinates.into()),
        area_km2: feature.properties.area_km2,
    };
    used.map(gauge).collect()
}
