//! Merges stations that share a place, which no spline or triangle could tell apart.

use geo::Coord;
use skewmap_interrupt::checkpoint;

use crate::Samples;
use crate::neighbours::StationIndex;
use crate::space::Position;
use crate::tangent_plane::TangentPlane;

/// Stations farther apart than a metre are never one site.
const SAME_PLACE_KM: f64 = 1e-3;

/// The distinct places, in the tangent plane, with the weighted mean and total weight of each.
pub(crate) struct Sites {
    pub(crate) positions: Vec<Position>,
    pub(crate) values: Vec<f64>,
    pub(crate) weights: Vec<f64>,
    pub(crate) members: Vec<Vec<usize>>,
    pub(crate) of_station: Vec<usize>,
    /// The weighted variance of values within sites, which no surface can explain.
    pub(crate) pure_error: f64,
}

pub(crate) fn flat(Coord { x, y }: Coord) -> Position {
    [x, y, 0.0]
}

impl Sites {
    /// Merges those within `share` of the network's radius, so that a small one keeps its stations.
    pub(crate) fn merge(samples: &Samples, plane: &TangentPlane, share: f64) -> Self {
        let index = StationIndex::new(samples.space, &samples.points);
        let radii = index.positions.iter().map(|&at| plane.project(at)).map(|at| at.x.hypot(at.y));
        let same_place_km = (share * radii.fold(1e-9, f64::max)).min(SAME_PLACE_KM);
        let mut of_station = vec![usize::MAX; samples.count()];
        let (mut positions, mut values, mut weights, mut members) =
            (vec![], vec![], vec![], vec![]);
        let mut squares = 0.0;
        for (station, &at) in index.positions.iter().enumerate() {
            checkpoint();
            if of_station[station] != usize::MAX {
                continue;
            }
            let mut group = index.within(at, same_place_km.powi(2));
            group.retain(|&other| of_station[other] == usize::MAX);
            group.sort_unstable();
            group.iter().for_each(|&member| of_station[member] = positions.len());
            let sum = |term: &dyn Fn(f64) -> f64| -> f64 {
                group.iter().map(|&i| samples.weights[i] * term(samples.values[i])).sum()
            };
            let weight = sum(&|_| 1.0);
            let mean = sum(&|value| value) / weight;
            squares += sum(&|value| (value - mean).powi(2));
            positions.push(flat(plane.project(at)));
            values.push(mean);
            weights.push(weight);
            members.push(group);
        }
        let pure_error = squares / (samples.count() - positions.len()).max(1) as f64;
        Self { positions, values, weights, members, of_station, pure_error }
    }

    /// The groups of more than one station.
    pub(crate) fn merged(&self) -> impl Iterator<Item = &[usize]> {
        self.members.iter().filter(|group| group.len() > 1).map(Vec::as_slice)
    }

    pub(crate) fn count(&self) -> usize {
        self.positions.len()
    }
}
