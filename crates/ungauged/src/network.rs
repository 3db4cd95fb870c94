//! The gauges of a region, and the storms that they share.

use geo::Coord;
use skewmap_study::Correlation;
use skewmap_surface::{Neighbourhood, Samples, Space, StationIndex, squared_chord};

use crate::site::Placing;
use crate::{FloodGauge, FloodSite};

/// All that a model is fitted to.
pub struct FloodNetwork {
    /// With flows in one unit.
    pub gauges: Vec<FloodGauge>,
    /// How their floods go together.
    pub correlation: Correlation,
    /// The names of the covariates beside area.
    pub covariates: Vec<String>,
    /// The names of the regions.
    pub regions: Vec<String>,
    /// The unit that equations take area in, in km².
    pub area_unit_km2: f64,
    /// That which most gauges allow.
    pub(crate) placing: Placing,
    outlets: StationIndex,
    centroids: StationIndex,
}

/// What two gauges' records have in common.
#[derive(Clone, Copy)]
pub(crate) struct Shared {
    /// That of their floods in one year.
    pub(crate) correlation: f64,
    pub(crate) years: f64,
}

impl FloodNetwork {
    /// With no covariates or regions, and areas in km².
    pub fn new(gauges: Vec<FloodGauge>, correlation: Correlation) -> Self {
        let index = |placing| StationIndex::new(Space::Sphere, &places(&gauges, placing));
        let with_centroid = gauges.iter().filter(|gauge| gauge.site.centroid.is_some()).count();
        Self {
            placing: match 2 * with_centroid > gauges.len() {
                true => Placing::Centroid,
                false => Placing::Outlet,
            },
            outlets: index(Placing::Outlet),
            centroids: index(Placing::Centroid),
            gauges,
            correlation,
            covariates: Vec::new(),
            regions: Vec::new(),
            area_unit_km2: 1.0,
        }
    }

    /// The same region with other `gauges`.
    pub(crate) fn with_gauges(&self, gauges: Vec<FloodGauge>) -> Self {
        Self {
            covariates: self.covariates.clone(),
            regions: self.regions.clone(),
            area_unit_km2: self.area_unit_km2,
            ..Self::new(gauges, self.correlation)
        }
    }

    /// The same without its covariates.
    pub fn with_area_alone(&self) -> Self {
        let mut network = self.with_gauges(self.gauges.clone());
        network.covariates.clear();
        for gauge in &mut network.gauges {
            gauge.site.covariates.clear();
        }
        network
    }

    /// The fewest gauges for an equation on its covariates: five for each coefficient.
    pub fn fewest_gauges(&self) -> usize {
        5 * (2 + self.covariates.len())
    }

    /// The gauge whose outlet is nearest to a place.
    pub fn nearest_outlet(&self, at: Coord) -> &FloodGauge {
        &self.gauges[self.outlets.search(at, Neighbourhood { count: Some(1), radius_km: None })[0]]
    }

    /// The numbers of the gauges whose outlets are within so many km of a place.
    pub(crate) fn outlets_within(&self, at: Coord, km: f64) -> Vec<usize> {
        self.outlets.search(at, Neighbourhood { count: None, radius_km: Some(km) })
    }

    /// The numbers of so many gauges, the nearest first, but never that of the one to go `without`.
    pub(crate) fn nearest(
        &self,
        site: &FloodSite,
        count: usize,
        without: Option<usize>,
    ) -> Vec<usize> {
        let placing = self.placing_for(site);
        let index = if placing == Placing::Outlet { &self.outlets } else { &self.centroids };
        let neighbourhood = Neighbourhood { count: Some(count + 1), radius_km: None };
        let mut found = index.search(site.at(placing), neighbourhood);
        found.retain(|&gauge| Some(gauge) != without);
        found.truncate(count);
        found
    }

    pub(crate) fn placing_for(&self, site: &FloodSite) -> Placing {
        match (site.outlet, site.centroid) {
            (Some(_), None) => Placing::Outlet,
            (None, Some(_)) => Placing::Centroid,
            _ => self.placing,
        }
    }

    /// Their places alone, to be cut into groups.
    pub(crate) fn samples(&self, placing: Placing) -> Samples {
        let ones = vec![1.0; self.gauges.len()];
        Samples::new(Space::Sphere, places(&self.gauges, placing), ones.clone(), ones)
    }

    /// Between each two of some gauges, as the rows of a lower triangle with its diagonal.
    pub(crate) fn shared_among(&self, members: &[usize]) -> Vec<Shared> {
        let gauges: Vec<&FloodGauge> = members.iter().map(|&gauge| &self.gauges[gauge]).collect();
        let positions: Vec<_> =
            gauges.iter().map(|own| position(own.site.at(self.placing))).collect();
        let mut shared = Vec::with_capacity(members.len() * (members.len() + 1) / 2);
        for (i, gauge) in gauges.iter().enumerate() {
            for (j, other) in gauges[..i].iter().enumerate() {
                let km = chord_km(positions[i], positions[j]);
                // A curve that is fitted to near pairs can dip below zero for far ones.
                let correlation = self.correlation.at_km(km).max(0.0);
                shared.push(Shared { correlation, years: gauge.common_years(other) });
            }
            shared.push(Shared { correlation: 1.0, years: gauge.years });
        }
        shared
    }
}

fn places(gauges: &[FloodGauge], placing: Placing) -> Vec<Coord> {
    gauges.iter().map(|gauge| gauge.site.at(placing)).collect()
}

/// In km from the Earth's centre.
pub(crate) fn position(at: Coord) -> [f64; 3] {
    Space::Sphere.position(at)
}

/// Unlike the arc, the chord gives valid covariances on a sphere.
pub(crate) fn chord_km(a: [f64; 3], b: [f64; 3]) -> f64 {
    squared_chord(a, b).sqrt()
}
