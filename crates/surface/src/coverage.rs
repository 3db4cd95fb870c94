//! How far a place is from the stations, and how far is too far.

use geo::Coord;

use crate::blocks::for_each_leaf;
use crate::nodes::Nodes;
use crate::{Space, StationIndex, Tile};

/// The ground that a set of stations speaks for.
pub struct Coverage {
    space: Space,
    index: StationIndex,
    /// Twice the distance within which nine stations in ten have a neighbour. Among stations that
    /// are spread at random, one place in ten thousand is farther than this from them all.
    pub reach_km: f64,
}

impl Coverage {
    /// None for fewer than two distinct places.
    pub fn of(space: Space, points: &[Coord]) -> Option<Self> {
        const MOST_SAMPLED: usize = 2_000;
        let mut places = points.to_vec();
        places.sort_unstable_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
        places.dedup();
        let index = StationIndex::new(space, &places);
        let mut gaps = Vec::new();
        for &at in index.positions.iter().step_by(places.len().div_ceil(MOST_SAMPLED).max(1)) {
            gaps.push(space.arc_km(index.nearest(at, 2).get(1)?.squared_chord));
        }
        gaps.sort_by(f64::total_cmp);
        let reach_km = 2.0 * gaps.get(gaps.len() * 9 / 10)?;
        Some(Self { space, index, reach_km })
    }

    /// The distance to the nearest station.
    pub fn distance_km(&self, at: Coord) -> f64 {
        let nearest = self.index.nearest(self.space.position(at), 1);
        nearest.first().map_or(f64::INFINITY, |near| self.space.arc_km(near.squared_chord))
    }

    /// The same at a tile's cell centres.
    pub fn fill_distances(&self, tile: &Tile) -> Vec<f32> {
        let nodes = Nodes::of_tile(self.space, tile);
        let mut distances = vec![0.0; nodes.positions.len()];
        for_each_leaf(&self.index, &nodes, Some(1), f64::INFINITY, &mut |leaf| {
            for node in nodes.numbers(leaf.block) {
                let chord = |&station: &usize| {
                    self.index.near(nodes.positions[node], station).squared_chord
                };
                let least =
                    leaf.sure.iter().chain(leaf.ring).map(chord).fold(f64::INFINITY, f64::min);
                distances[node] = self.space.arc_km(least) as f32;
            }
        });
        distances
    }
}
