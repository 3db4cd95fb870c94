//! Regions and covariates between the stations.

use geo::Coord;
use skewmap_ground::Regions;
use skewmap_study::Term;
use skewmap_surface::{Terrain, ToLonLat};

use crate::gauges::Gauges;

pub(crate) struct RegionsAndCovariates {
    pub(crate) regions: Regions,
    pub(crate) terms: Vec<Term>,
    pub(crate) to_lon_lat: ToLonLat,
}

impl Terrain for RegionsAndCovariates {
    fn region(&self, at: Coord) -> Option<usize> {
        self.regions.at(at)
    }

    fn covariates(&self, at: Coord) -> Vec<f64> {
        if !self.terms.iter().any(Term::is_drawable) {
            return Vec::new();
        }
        let lon_lat = (self.to_lon_lat)(at);
        self.terms.iter().map(|term| term.at(lon_lat).unwrap_or(f64::NAN)).collect()
    }
}

/// The map as if one region covered it all.
pub(crate) struct AllOneRegion<'a>(pub(crate) &'a RegionsAndCovariates, pub(crate) usize);

impl Terrain for AllOneRegion<'_> {
    fn region(&self, _: Coord) -> Option<usize> {
        Some(self.1)
    }

    fn covariates(&self, at: Coord) -> Vec<f64> {
        self.0.covariates(at)
    }
}

/// The regions that the stations in use name. Numbered ones go by their numbers.
pub(super) fn regions_named_by(gauges: &Gauges) -> Vec<String> {
    let mut names: Vec<&String> =
        gauges.used().filter_map(|gauge| gauge.station.details().region.as_ref()).collect();
    names.sort_by_key(|name| (name.parse::<u64>().unwrap_or(u64::MAX), *name));
    names.dedup();
    names.into_iter().cloned().collect()
}
