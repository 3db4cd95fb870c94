//! Finds the stations near a place, with an R-tree.

use geo::Coord;
use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::space::{Position, Space, mean_position, squared_chord};

/// Which stations count at a place. With both limits, both apply; with neither, all stations count.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Neighbourhood {
    /// At most this many of the nearest.
    pub count: Option<usize>,
    /// Only those within this distance.
    pub radius_km: Option<f64>,
}

/// A station with its squared chord to some place. Ordered by nearness, then by station.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Near {
    pub(crate) squared_chord: f64,
    pub(crate) station: usize,
}

impl Near {
    #[inline]
    pub(crate) fn order(a: &Self, b: &Self) -> std::cmp::Ordering {
        // Non-negative floats order as their bits do.
        (a.squared_chord.to_bits(), a.station).cmp(&(b.squared_chord.to_bits(), b.station))
    }
}

/// A flat set gets a tree of its own kind: packing along a constant axis makes nodes overlap.
enum Tree {
    Flat(RTree<GeomWithData<[f64; 2], usize>>),
    Round(RTree<GeomWithData<Position, usize>>),
}

/// Stations indexed by place.
pub struct StationIndex {
    space: Space,
    pub(crate) positions: Vec<Position>,
    tree: Tree,
}

impl StationIndex {
    /// Indexes the points; stations are known by their order here.
    pub fn new(space: Space, points: &[Coord]) -> Self {
        let positions: Vec<Position> = points.iter().map(|&at| space.position(at)).collect();
        let numbered = positions.iter().zip(0..);
        let tree = match space {
            Space::Sphere => Tree::Round(RTree::bulk_load(
                numbered.map(|(&at, i)| GeomWithData::new(at, i)).collect(),
            )),
            Space::Plane { .. } => Tree::Flat(RTree::bulk_load(
                numbered.map(|(at, i)| GeomWithData::new([at[0], at[1]], i)).collect(),
            )),
        };
        Self { space, positions, tree }
    }

    /// The stations of a place's neighbourhood, nearest first.
    pub fn search(&self, at: Coord, neighbourhood: Neighbourhood) -> Vec<usize> {
        let mut found = self.neighbours(self.space.position(at), neighbourhood, None);
        found.sort_unstable_by(Near::order);
        found.iter().map(|near| near.station).collect()
    }

    /// The stations of a neighbourhood in no set order, as if `without` did not exist.
    pub(crate) fn neighbours(
        &self,
        at: Position,
        rule: Neighbourhood,
        without: Option<usize>,
    ) -> Vec<Near> {
        let reach = self.squared_reach(rule);
        let mut found = match rule.count {
            Some(count) => self.nearest(at, count + usize::from(without.is_some())),
            None => self.within(at, reach).into_iter().map(|i| self.near(at, i)).collect(),
        };
        found.retain(|near| near.squared_chord <= reach && Some(near.station) != without);
        found.truncate(rule.count.unwrap_or(usize::MAX));
        found
    }

    pub(crate) fn squared_reach(&self, rule: Neighbourhood) -> f64 {
        rule.radius_km.map_or(f64::INFINITY, |km| self.space.chord_km(km).powi(2))
    }

    #[inline]
    pub(crate) fn near(&self, at: Position, station: usize) -> Near {
        Near { squared_chord: squared_chord(at, self.positions[station]), station }
    }

    /// The nearest `count` stations, nearest first.
    pub(crate) fn nearest(&self, at: Position, count: usize) -> Vec<Near> {
        let mut found: Vec<Near> = Vec::with_capacity(count.min(self.positions.len()) + 1);
        // The tree breaks ties as it likes, so read on while the last place is tied.
        let mut take = |station: usize| {
            let near = self.near(at, station);
            let done = found.len() >= count
                && found.last().is_none_or(|last| near.squared_chord > last.squared_chord);
            if !done {
                found.push(near);
            }
            done
        };
        match &self.tree {
            Tree::Flat(tree) => tree.nearest_neighbor_iter([at[0], at[1]]).any(|s| take(s.data)),
            Tree::Round(tree) => tree.nearest_neighbor_iter(at).any(|s| take(s.data)),
        };
        found.sort_unstable_by(Near::order);
        found.truncate(count);
        found
    }

    pub(crate) fn within(&self, at: Position, squared_chord: f64) -> Vec<usize> {
        match &self.tree {
            _ if squared_chord.is_infinite() => (0..self.positions.len()).collect(),
            Tree::Flat(tree) => {
                tree.locate_within_distance([at[0], at[1]], squared_chord).map(|s| s.data).collect()
            }
            Tree::Round(tree) => {
                tree.locate_within_distance(at, squared_chord).map(|s| s.data).collect()
            }
        }
    }

    /// A value for each station, computed in the tree's order so that neighbours share the cache.
    pub(crate) fn map_stations(&self, value: impl Fn(usize) -> f64 + Sync) -> Vec<f64> {
        self.map_runs(|run| run.iter().map(|&station| value(station)).collect())
    }

    /// A value for each station from its nearest `count` others, nearest first. One query of the
    /// tree serves a run of stations that lie together.
    pub(crate) fn map_nearest_others(
        &self,
        count: usize,
        value: impl Fn(&[Near]) -> f64 + Sync,
    ) -> Vec<f64> {
        self.map_runs(|run| {
            let mut values = Vec::with_capacity(run.len());
            self.visit_nearest_others(run, count, &mut |nearest| values.push(value(nearest)));
            values
        })
    }

    fn visit_nearest_others(&self, run: &[usize], count: usize, visit: &mut dyn FnMut(&[Near])) {
        let centre = mean_position(run.iter().map(|&station| self.positions[station]));
        let away = |station: usize| squared_chord(centre, self.positions[station]).sqrt();
        let radius = run.iter().map(|&station| away(station)).fold(0.0, f64::max);
        let last =
            self.nearest(centre, count + 1).last().map_or(0.0, |near| near.squared_chord.sqrt());
        if run.len() > 1 && radius > 1.5 * last {
            let (first, second) = run.split_at(run.len() / 2);
            self.visit_nearest_others(first, count, visit);
            return self.visit_nearest_others(second, count, visit);
        }
        // A station's neighbours lie within `last` and its own distance from the centre.
        let slack = |km: f64| (km * (1.0 + 1e-9) + 1e-9).powi(2);
        let candidates: Vec<_> = self
            .within(centre, slack(last + 2.0 * radius))
            .into_iter()
            .map(|i| (i, self.positions[i]))
            .collect();
        let mut near = vec![Near { squared_chord: 0.0, station: 0 }; candidates.len() + 1];
        for &station in run {
            let (at, limit, mut found) = (self.positions[station], slack(last + away(station)), 0);
            for &(other, position) in &candidates {
                near[found] = Near { squared_chord: squared_chord(at, position), station: other };
                found += usize::from((near[found].squared_chord <= limit) & (other != station));
            }
            if found > count {
                near[..found].select_nth_unstable_by(count, Near::order);
            }
            let nearest = &mut near[..found.min(count)];
            nearest.sort_unstable_by(Near::order);
            visit(nearest);
        }
    }

    fn map_runs(&self, values_of: impl Fn(&[usize]) -> Vec<f64> + Sync) -> Vec<f64> {
        const RUN: usize = 24;
        let order: Vec<usize> = match &self.tree {
            Tree::Flat(tree) => tree.iter().map(|s| s.data).collect(),
            Tree::Round(tree) => tree.iter().map(|s| s.data).collect(),
        };
        let computed: Vec<f64> = order.par_chunks(RUN).flat_map_iter(&values_of).collect();
        let mut values = vec![0.0; order.len()];
        for (&station, value) in order.iter().zip(computed) {
            values[station] = value;
        }
        values
    }
}
