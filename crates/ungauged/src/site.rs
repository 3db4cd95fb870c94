//! What the models need to know of a place on a river.

use geo::Coord;
use skewmap_hydro::RegionalSkew;

/// A basin, gauged or not. Places are in degrees, and it has at least one.
#[derive(Debug, Clone, PartialEq)]
pub struct FloodSite {
    /// Where it drains out.
    pub outlet: Option<Coord>,
    /// Its centre of area.
    pub centroid: Option<Coord>,
    /// Above zero.
    pub area_km2: f64,
    /// One for each of the network's.
    pub covariates: Vec<f64>,
    /// Its number among the network's regions.
    pub region: Option<usize>,
    /// The regional skew there.
    pub skew: RegionalSkew,
}

/// Which place stands for a basin. A site and the gauges must be placed alike: the centroid of a large
/// basin is far from a gauge on the same bridge.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Placing {
    Outlet,
    Centroid,
}

impl FloodSite {
    /// The other place serves where that one is not known.
    pub(crate) fn at(&self, placing: Placing) -> Coord {
        let place = match placing {
            Placing::Outlet => self.outlet.or(self.centroid),
            Placing::Centroid => self.centroid.or(self.outlet),
        };
        place.unwrap_or_default()
    }

    /// Its outlet, or else its centroid.
    pub fn place(&self) -> Coord {
        self.at(Placing::Outlet)
    }
}
