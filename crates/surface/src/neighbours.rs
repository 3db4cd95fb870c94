//! Finds the stations near a place.

use std::ops::ControlFlow;

use geo::Coord;
use rayon::prelude::*;

use crate::buckets::{Buckets, MANY};
use crate::space::{Position, Space, squared_chord};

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

/// Stations indexed by place.
pub struct StationIndex {
    space: Space,
    pub(crate) positions: Vec<Position>,
    pub(crate) buckets: Buckets,
}

impl StationIndex {
    /// Indexes the points; stations are known by their order here.
    pub fn new(space: Space, points: &[Coord]) -> Self {
        let positions: Vec<Position> =
            points.par_iter().with_min_len(MANY).map(|&at| space.position(at)).collect();
        Self { space, buckets: Buckets::new(space, &positions), positions }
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
        if count == 0 {
            return Vec::new();
        }
        let mut found = Vec::with_capacity(count.min(self.positions.len()) + 32);
        let mut limit = f64::INFINITY;
        // A station at the limit itself may still win the tie.
        self.buckets.by_nearness(at, |bucket, least| {
            if least > limit {
                return ControlFlow::Break(());
            }
            let before = found.len();
            for placed in bucket {
                let squared_chord = squared_chord(at, placed.position);
                if squared_chord <= limit {
                    found.push(Near { squared_chord, station: placed.station });
                }
            }
            if found.len() >= count && found.len() > before {
                limit = found.select_nth_unstable_by(count - 1, Near::order).1.squared_chord;
                found.truncate(count);
            }
            ControlFlow::Continue(())
        });
        found.sort_unstable_by(Near::order);
        found
    }

    /// `reach` is a squared chord.
    pub(crate) fn within(&self, at: Position, reach: f64) -> Vec<usize> {
        if reach.is_infinite() {
            return (0..self.positions.len()).collect();
        }
        let mut found = Vec::with_capacity(64);
        self.buckets.within(at, reach, |bucket| {
            let near = bucket.iter().filter(|placed| squared_chord(at, placed.position) <= reach);
            found.extend(near.map(|placed| placed.station));
        });
        found
    }

    /// For each station, whether no other is within a metre.
    pub(crate) fn alone(&self) -> Vec<bool> {
        const METRE: f64 = 1e-3;
        // Close stations are close along any line. This one is slanted, so that no row of a grid
        // lies across it.
        let along = |at: &Position| 0.7913 * at[0] + 0.5237 * at[1] + 0.3109 * at[2];
        let mut line: Vec<(f64, usize)> = self.positions.iter().map(along).zip(0..).collect();
        line.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let is_crowded = |&place: &usize| {
            let (own, station) = line[place];
            let is_near = |other: &&(f64, usize)| (other.0 - own).abs() <= METRE;
            let before = line[..place].iter().rev().take_while(is_near);
            let mut others = line[place + 1..].iter().take_while(is_near).chain(before);
            others.any(|other| {
                self.near(self.positions[station], other.1).squared_chord <= METRE * METRE
            })
        };
        let mut alone = vec![true; line.len()];
        for place in (0..line.len()).into_par_iter().filter(is_crowded).collect::<Vec<_>>() {
            alone[line[place].1] = false;
        }
        alone
    }

    /// A value for each station.
    pub(crate) fn map_stations(&self, value: impl Fn(usize) -> f64 + Sync) -> Vec<f64> {
        self.buckets.map(|(): &mut (), bucket, values| {
            for (out, placed) in values.iter_mut().zip(bucket) {
                *out = value(placed.station);
            }
        })
    }
}
