//! What the models need to know of a place on a river.

use geo::Coord;
use skewmap_hydro::{LonLat, RegionalSkew};
use skewmap_study::{Gauge, Location, SiteGap, Term};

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
    /// That of a station, with its values of the `terms` and its number among the `regions`.
    pub fn of(
        gauge: &Gauge,
        location: Location,
        terms: &[Term],
        regions: &[String],
        skew: RegionalSkew,
    ) -> Result<Self, SiteGap> {
        let details = gauge.station.details();
        let coord = |at: LonLat| Coord { x: at.lon, y: at.lat };
        let outlet = gauge.station.gauge.map(coord);
        let centroid =
            details.centroid.map(coord).filter(|_| location != Location::Gauge || outlet.is_none());
        outlet.or(centroid).ok_or(SiteGap::NoCoordinates)?;
        let value = |term: &Term| term.of(gauge).ok_or_else(|| SiteGap::NoCovariate(term.name()));
        Ok(Self {
            outlet,
            centroid,
            area_km2: details.area_km2.ok_or(SiteGap::NoArea)?,
            covariates: terms.iter().map(value).collect::<Result<_, _>>()?,
            region: regions.iter().position(|name| Some(name) == details.region.as_ref()),
            skew,
        })
    }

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
