//! Inverse distance by the shortest ways around the barriers.

use geo::Coord;

use super::Barriers;
use super::mesh::Mesh;
use super::routes::Routes;
use crate::idw::Decay;
use crate::smooth::Blend;
use crate::surface::{apply, normalised};
use crate::{Error, Neighbourhood, Samples, Space, Surface, Target, Weights};

/// Each corner of a barrier keeps so many stations, and each cell sorts those of all that it sees.
const MOST_NEIGHBOURS: usize = 500;

/// As [`crate::Idw`]. A place that no way leads to from any station has no estimate.
pub(crate) struct IdwAround {
    samples: Samples,
    pub(super) routes: Routes,
    pub(super) neighbourhood: Neighbourhood,
    decay: Decay,
}

impl IdwAround {
    pub(crate) fn new(
        samples: Samples,
        neighbourhood: Neighbourhood,
        power: f64,
        barriers: &Barriers,
    ) -> Result<Self, Error> {
        let found = neighbourhood.count.unwrap_or(usize::MAX).min(samples.count());
        if found > MOST_NEIGHBOURS && neighbourhood.radius_km.is_none() {
            return Err(Error::TooManyNeighbours { limit: MOST_NEIGHBOURS, found });
        }
        let routes = Routes::new(Mesh::new(&samples, barriers)?, with_spare(neighbourhood));
        let decay = Decay { space: Space::Plane { km_per_unit: 1.0 }, power };
        Ok(Self { samples, routes, neighbourhood, decay })
    }

    /// The stations that make up a node's value. A hole takes the nearest station's.
    pub(super) fn blend(&self, at: Coord) -> Blend {
        let mut found = self.routes.nearest(at, with_spare(self.neighbourhood));
        let mut count = self.neighbourhood.count.unwrap_or(usize::MAX);
        if found.len() < 2 && self.neighbourhood.radius_km.is_some() {
            found = self.routes.nearest(at, Neighbourhood { count: Some(2), radius_km: None });
            count = 1;
        }
        let mut members: Weights = found.into_iter().map(|near| self.weigh(near)).collect();
        let spare = if members.len() > count { members.pop() } else { None };
        Blend { members, spare }
    }

    fn weigh(&self, (km, station): (f64, usize)) -> (usize, f64) {
        (station, self.samples.weights[station] * self.decay.influence(km * km))
    }
}

fn with_spare(neighbourhood: Neighbourhood) -> Neighbourhood {
    Neighbourhood {
        count: neighbourhood.count.map(|count| count.saturating_add(1)),
        ..neighbourhood
    }
}

impl Surface for IdwAround {
    fn samples(&self) -> &Samples {
        &self.samples
    }

    fn predict(&self, site: Target) -> f64 {
        let found = self.routes.nearest(self.routes.mesh.place(site.at), self.neighbourhood);
        let weights = found.into_iter().map(|near| self.weigh(near)).collect();
        apply(&normalised(weights), &self.samples.values)
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        let at = self.routes.mesh.places[station];
        let found = self.routes.nearest(at, with_spare(self.neighbourhood));
        let others = found.into_iter().filter(|&(_, other)| other != station);
        let count = self.neighbourhood.count.unwrap_or(usize::MAX);
        normalised(others.take(count).map(|near| self.weigh(near)).collect())
    }
}
