//! Overlapping patches of a large network, and the shares by which they blend into one surface.

use std::collections::BTreeMap;

use geo::Coord;
use rayon::prelude::*;
use skewmap_interrupt::checkpoint;

use crate::space::{Position, mean_position, squared_chord};
use crate::{Samples, Space, StationIndex};

/// The network is halved until no part has more stations than this.
const CORE: usize = 128;
/// A patch has at least this many stations, the nearest to its centre.
const MEMBERS: usize = 360;
/// It also has so many neighbours of each station where it counts.
const NEIGHBOURS: usize = 12;
/// A patch counts out to this multiple of the distance to the nearest centre.
const OVERLAP: f64 = 1.6;
const MOST_AT_A_PLACE: usize = 4;
/// The fewest places that a thread takes at once.
const TOGETHER: usize = 256;

/// Compact groups of at most `size` stations, from halving along the widest axis again and again.
pub fn compact_groups(samples: &Samples, size: usize) -> Vec<Vec<usize>> {
    halve(&samples.positions(), Vec::from_iter(0..samples.count()), size)
}

fn halve(positions: &[Position], mut group: Vec<usize>, size: usize) -> Vec<Vec<usize>> {
    if group.len() <= size {
        group.sort_unstable();
        return vec![group];
    }
    checkpoint();
    let centre = mean_position(group.iter().map(|&station| positions[station]));
    let spread = |axis: usize| {
        group.iter().map(|&i| (positions[i][axis] - centre[axis]).powi(2)).sum::<f64>()
    };
    let axis = (0..3).max_by(|&a, &b| spread(a).total_cmp(&spread(b))).unwrap_or(0);
    let mut along: Vec<(f64, usize)> = group.iter().map(|&i| (positions[i][axis], i)).collect();
    along.sort_by(|a, b| a.0.total_cmp(&b.0));
    group = along.into_iter().map(|(_, station)| station).collect();
    let upper = group.split_off(group.len() / 2);
    let (mut groups, upper) =
        rayon::join(|| halve(positions, group, size), || halve(positions, upper, size));
    groups.extend(upper);
    groups
}

/// For each patch that counts at some places, the numbers of those places and its share at each.
pub(crate) type Claims = Vec<(usize, Vec<(usize, f64)>)>;

/// A partition of unity (Wendland 2002) over a network.
pub struct Patches {
    space: Space,
    centres: StationIndex,
    /// Each patch's stations, rising. A station is in every patch that has a share at its place.
    pub members: Vec<Vec<usize>>,
}

impl Patches {
    /// Cuts a network up.
    pub fn of(samples: &Samples) -> Self {
        let (space, index) = (samples.space, StationIndex::new(samples.space, &samples.points));
        let centre_of = |group: &Vec<usize>| {
            space.coord(mean_position(group.iter().map(|&i| index.positions[i])))
        };
        let centres: Vec<Coord> = compact_groups(samples, CORE).iter().map(centre_of).collect();
        let mut this =
            Self { space, centres: StationIndex::new(space, &centres), members: Vec::new() };

        let mut served = vec![Vec::new(); centres.len()];
        for (patch, claims) in this.claims(&samples.points) {
            served[patch].extend(claims.iter().map(|&(station, _)| station));
        }
        let neighbours = |&at: &Position| {
            index.nearest(at, NEIGHBOURS).into_iter().map(|near| near.station as u32).collect()
        };
        let neighbours: Vec<Vec<u32>> = index
            .positions
            .par_iter()
            .with_min_len(TOGETHER)
            .inspect(|_| checkpoint())
            .map(neighbours)
            .collect();
        let members = |(mut members, &centre): (Vec<usize>, &Position)| {
            checkpoint();
            for place in 0..members.len() {
                members.extend(neighbours[members[place]].iter().map(|&other| other as usize));
            }
            members.extend(index.nearest(centre, MEMBERS).iter().map(|near| near.station));
            members.sort_unstable();
            members.dedup();
            members.shrink_to_fit();
            members
        };
        this.members = served.into_par_iter().zip(&this.centres.positions).map(members).collect();
        this
    }

    pub(crate) fn claims(&self, places: &[Coord]) -> Claims {
        let together = places.par_iter().with_min_len(TOGETHER).inspect(|_| checkpoint());
        let shares: Vec<_> = together.map(|&at| self.shares(at)).collect();
        let mut claims = BTreeMap::<usize, Vec<_>>::new();
        for (place, shares) in shares.into_iter().enumerate() {
            for (patch, share) in shares {
                claims.entry(patch).or_default().push((place, share));
            }
        }
        Vec::from_iter(claims)
    }

    /// The patches that count at a place, the nearest first, with shares that sum to one. A share
    /// falls to zero before its patch drops out, so they change without a jump.
    pub fn shares(&self, at: Coord) -> Vec<(usize, f64)> {
        let at = self.space.position(at);
        let nearest = self.centres.nearest(at, MOST_AT_A_PLACE + 1);
        let away = |rank: usize| {
            nearest.get(rank).map_or(f64::INFINITY, |near| {
                squared_chord(at, self.centres.positions[near.station]).sqrt()
            })
        };
        let limit = (OVERLAP * away(0)).min(away(MOST_AT_A_PLACE));
        let mut shares = Vec::new();
        for (rank, near) in nearest.iter().enumerate().filter(|(rank, _)| away(*rank) < limit) {
            shares.push((near.station, (limit - away(rank)).powi(2)));
        }
        if shares.is_empty() {
            vec![(nearest[0].station, 1.0)]
        } else {
            crate::surface::normalised(shares)
        }
    }
}
