//! The stations nearest to a place by the shortest ways around the barriers.
//!
//! Such a way is straight, or runs straight to a corner and on from there. So each corner keeps its
//! own nearest stations, and a place adds those of the corners that it sees to the stations that it sees.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use geo::Coord;
use rayon::prelude::*;
use skewmap_interrupt::checkpoint;

use super::mesh::{Mesh, Sight};
use crate::{Neighbourhood, Space, StationIndex};

/// Distances in km with their stations, nearest first.
pub(super) type Nearest = Vec<(f64, usize)>;

/// However far they are, a corner knows so many stations: one to fill a hole, and one to spare.
const FEWEST_KNOWN: usize = 2;

pub(super) struct Routes {
    pub(super) mesh: Mesh,
    index: StationIndex,
    of_corners: Vec<Nearest>,
}

impl Routes {
    /// For questions that ask no more than `most` does, or for the nearest two.
    pub(super) fn new(mesh: Mesh, most: Neighbourhood) -> Self {
        let index = StationIndex::new(Space::Plane { km_per_unit: 1.0 }, &mesh.places);
        let mut routes = Self { mesh, index, of_corners: Vec::new() };
        routes.of_corners = routes.nearest_to_corners(most);
        routes
    }

    pub(super) fn nearest(&self, at: Coord, wanted: Neighbourhood) -> Nearest {
        checkpoint();
        let reach = wanted.radius_km.unwrap_or(f64::INFINITY);
        let (straight, mut km) = self.straight(at, wanted);
        if !self.mesh.walls.are_within(at, km) {
            return straight;
        }
        let view = self.mesh.view_from(at);
        let count = wanted.count.unwrap_or(usize::MAX).min(self.mesh.stations_reached(&view).len());
        let mut growth = 1.5;
        loop {
            km = (growth * km).max(1e-6).min(reach);
            let Sight { stations: mut found, corners, is_cut_short } =
                self.mesh.look(at, &view, km);
            let limit = if is_cut_short { km } else { reach };
            for (first_leg, corner) in corners {
                let onward =
                    self.of_corners[corner].iter().map(|&(rest, to)| (first_leg + rest, to));
                found.extend(onward.take_while(|&(distance, _)| distance <= limit));
            }
            keep_shortest(&mut found);
            if found.len() >= count || limit >= reach {
                found.truncate(count);
                return found;
            }
            growth = if found.is_empty() { 3.0 } else { 1.5 };
        }
    }

    /// As if there were no barriers; and the distance within which they would matter.
    fn straight(&self, at: Coord, wanted: Neighbourhood) -> (Nearest, f64) {
        let found = self.index.neighbours([at.x, at.y, 0.0], wanted, None);
        let mut found: Nearest =
            found.iter().map(|near| (near.squared_chord.sqrt(), near.station)).collect();
        sort(&mut found);
        let km = found.last().map_or(0.0, |last| last.0);
        (found, km)
    }

    /// Dijkstra's method, in which a corner is settled once for each of its nearest stations.
    fn nearest_to_corners(&self, most: Neighbourhood) -> Vec<Nearest> {
        let count = most.count.unwrap_or(usize::MAX).max(FEWEST_KNOWN);
        let reach = most.radius_km.unwrap_or(f64::INFINITY);
        let corners = self.mesh.corners.len();
        let sights: Vec<Sight> = (0..corners)
            .into_par_iter()
            .map(|corner| self.look_around(corner, count, reach))
            .collect();
        let mut seen_by = vec![Vec::new(); corners];
        // Distances are not negative, so they order as their bits do.
        let mut waiting = BinaryHeap::new();
        for (corner, sight) in sights.iter().enumerate() {
            for &(distance, other) in &sight.corners {
                seen_by[other].push((distance, corner));
            }
            for &(distance, station) in sight.stations.iter().take(count) {
                waiting.push(Reverse((distance.to_bits(), station, corner)));
            }
        }
        let mut nearest = vec![Nearest::new(); corners];
        let mut settled = HashSet::new();
        let has_room = |known: &Nearest, distance: f64| {
            known.len() < FEWEST_KNOWN || known.len() < count && distance <= reach
        };
        while let Some(Reverse((bits, station, corner))) = waiting.pop() {
            let distance = f64::from_bits(bits);
            if !has_room(&nearest[corner], distance) || !settled.insert((corner, station)) {
                continue;
            }
            nearest[corner].push((distance, station));
            for &(leg, other) in &seen_by[corner] {
                if has_room(&nearest[other], distance + leg) && !settled.contains(&(other, station))
                {
                    waiting.push(Reverse(((distance + leg).to_bits(), station, other)));
                }
            }
        }
        nearest
    }

    /// Far enough to see the corner's nearest stations, since no way through a farther corner beats those.
    fn look_around(&self, corner: usize, count: usize, reach: f64) -> Sight {
        checkpoint();
        let corner = &self.mesh.corners[corner];
        let first = Neighbourhood { count: Some(FEWEST_KNOWN), radius_km: None };
        let mut km = self.straight(corner.at, first).1.max(1e-6);
        loop {
            km *= 1.5;
            let mut sight = self.mesh.look(corner.at, &corner.view, km);
            keep_shortest(&mut sight.stations);
            let seen = sight.stations.len();
            let is_enough = seen >= count || seen >= FEWEST_KNOWN && km >= reach;
            if is_enough || !sight.is_cut_short || km > 2.0 * self.mesh.radius_km {
                keep_shortest(&mut sight.corners);
                return sight;
            }
        }
    }
}

fn sort(found: &mut Nearest) {
    found.sort_unstable_by_key(|&(distance, number)| (distance.to_bits(), number));
}

/// Leaves each once, nearest first.
fn keep_shortest(found: &mut Nearest) {
    found.sort_unstable_by_key(|&(distance, number)| (number, distance.to_bits()));
    found.dedup_by_key(|&mut (_, number)| number);
    sort(found);
}
