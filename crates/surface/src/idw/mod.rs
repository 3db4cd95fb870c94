//! Inverse-distance weighting of weighted stations.

mod blend;
mod decay;
mod leaf;
mod quick;
mod tile;

pub(crate) use decay::Decay;
use decay::OfOthers;
use quick::Quick;

use crate::neighbours::{Near, Neighbourhood, StationIndex};
use crate::scattered_sum::sum_at_places;
use crate::space::Position;
use crate::squares::map_in_squares;
use crate::surface::{apply, normalised, predict_each};
use crate::{Samples, Surface, Target, Terrain, Tile, Weights};

/// Fewer places lie too far apart to share their searches and sums.
const FEWEST_TO_SHARE: usize = 2000;

/// Σ G W / d^p over Σ W / d^p among a place's neighbours (Landers, equation 8; Lumia and Baevsky,
/// equation 6, both with p = 1).
///
/// A place on a station takes its value; on several, their weighted mean. Power 0 gives the
/// weighted mean of the neighbourhood.
pub struct Idw {
    samples: Samples,
    index: StationIndex,
    neighbourhood: Neighbourhood,
    decay: Decay,
    /// Set where a raster's means can be found in single precision.
    quick: Option<Quick>,
}

impl Idw {
    /// The steepest decay whose weights stay within floating point.
    pub const MAX_POWER: f64 = 16.0;

    /// Indexes the stations. `power` is from 0 to [`Self::MAX_POWER`].
    pub fn new(samples: Samples, mut neighbourhood: Neighbourhood, power: f64) -> Self {
        assert!((0.0..=Self::MAX_POWER).contains(&power));
        neighbourhood.count = neighbourhood.count.filter(|&count| count < samples.count());
        let index = StationIndex::new(samples.space, &samples.points);
        let decay = Decay { space: samples.space, power };
        let is_by_count = neighbourhood.count.is_some() && neighbourhood.radius_km.is_none();
        let quick = if is_by_count { Quick::of(&samples, power) } else { None };
        Self { samples, index, neighbourhood, decay, quick }
    }

    fn weigh(&self, near: Near) -> (usize, f64) {
        (
            near.station,
            self.samples.weights[near.station] * self.decay.influence(near.squared_chord),
        )
    }

    fn weights(&self, at: Position, without: Option<usize>) -> Weights {
        let neighbours = self.index.neighbours(at, self.neighbourhood, without);
        normalised(neighbours.into_iter().map(|near| self.weigh(near)).collect())
    }
}

impl Surface for Idw {
    fn samples(&self) -> &Samples {
        &self.samples
    }

    fn predict(&self, site: Target) -> f64 {
        apply(&self.weights(self.samples.space.position(site.at), None), &self.samples.values)
    }

    fn predict_all(&self, sites: &[Target]) -> Vec<f64> {
        let space = self.samples.space;
        if sites.len() < FEWEST_TO_SHARE {
            return predict_each(self, sites);
        }
        if self.neighbourhood != (Neighbourhood { count: None, radius_km: None }) {
            return map_in_squares(space, sites, |nodes| self.means_at(nodes, &self.decay, None));
        }
        let places: Vec<_> = sites.iter().map(|site| site.at).collect();
        let sums = sum_at_places(&self.decay, &self.sources(), space, &places);
        sums.iter().map(|[values, weights]| values / weights).collect()
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        self.weights(self.index.positions[station], Some(station))
    }

    fn fill(&self, tile: &Tile, _: &dyn Terrain) -> Vec<f32> {
        match self.neighbourhood {
            Neighbourhood { count: None, radius_km: None } => self.fill_from_all(tile),
            _ => self.fill_from_neighbours(tile),
        }
    }

    fn fitted(&self) -> Vec<f64> {
        let alone = self.index.alone();
        self.index.map_stations(|station| {
            // Alone under its own node, a station overwhelms all others.
            if self.decay.power > 0.0 && alone[station] {
                self.samples.values[station]
            } else {
                apply(&self.weights(self.index.positions[station], None), &self.samples.values)
            }
        })
    }

    fn left_out(&self) -> Vec<f64> {
        let one_by_one = |station| apply(&self.left_out_weights(station), &self.samples.values);
        if let Some(count) = self.neighbourhood.count {
            return self.left_out_of_nearest(count);
        }
        if self.neighbourhood != (Neighbourhood { count: None, radius_km: None }) {
            return self.index.map_stations(one_by_one);
        }
        let Samples { space, points, .. } = &self.samples;
        let sums = sum_at_places(&OfOthers(self.decay), &self.sources(), *space, points);
        let alone = self.index.alone();
        self.index.map_stations(|i| if alone[i] { sums[i][0] / sums[i][1] } else { one_by_one(i) })
    }
}
