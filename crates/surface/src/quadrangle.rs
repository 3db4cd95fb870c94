//! Means by one-degree quadrangle, as on Plate I of Bulletin 17B.

use std::collections::BTreeMap;
use std::sync::Arc;

use geo::Coord;
use skewmap_geometry::wrapped_longitude;

use crate::neighbours::StationIndex;
use crate::smooth::{Blend, LocalMean};
use crate::surface::{apply, normalised};
use crate::{Samples, Surface, Target, Weights};

/// Turns the grid's coordinates into longitude and latitude.
pub type ToLonLat = Arc<dyn Fn(Coord) -> Coord + Send + Sync>;

/// One quadrangle that has stations.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Quadrangle {
    /// Longitude of its western edge, from -180 to 179.
    pub west: i32,
    /// Latitude of its southern edge.
    pub south: i32,
    /// How many stations it holds.
    pub stations: usize,
    /// Their weighted mean.
    pub mean: f64,
}

/// The weighted mean of the stations in each place's quadrangle, whose western and southern edges
/// belong to it.
pub struct QuadrangleMeans {
    samples: Samples,
    index: StationIndex,
    to_lon_lat: ToLonLat,
    members: BTreeMap<(i32, i32), Weights>,
}

impl QuadrangleMeans {
    /// Sorts the stations into quadrangles.
    pub fn new(samples: Samples, to_lon_lat: ToLonLat) -> Self {
        let mut members: BTreeMap<_, Weights> = BTreeMap::new();
        for (station, (&at, &weight)) in samples.points.iter().zip(&samples.weights).enumerate() {
            if let Some(corner) = Self::corner(to_lon_lat(at)) {
                members.entry(corner).or_default().push((station, weight));
            }
        }
        members.values_mut().for_each(|weights| *weights = normalised(std::mem::take(weights)));
        Self {
            index: StationIndex::new(samples.space, &samples.points),
            samples,
            to_lon_lat,
            members,
        }
    }

    /// The western and southern edges of the quadrangle at a longitude and latitude.
    pub fn corner(lon_lat: Coord) -> Option<(i32, i32)> {
        // A gauge listed on a whole degree stays there after a round trip through a projection.
        let [west, south] = [lon_lat.x, lon_lat.y].map(|degrees| (degrees + 1e-9).floor());
        let middle = wrapped_longitude(west + 0.5);
        (west + south).is_finite().then(|| (middle.floor() as i32, south as i32))
    }

    /// The quadrangles that have stations, from west to east.
    pub fn quadrangles(&self) -> Vec<Quadrangle> {
        let describe = |(&(west, south), weights): (_, &Weights)| Quadrangle {
            west,
            south,
            stations: weights.len(),
            mean: apply(weights, &self.samples.values),
        };
        self.members.iter().map(describe).collect()
    }

    fn members_at(&self, at: Coord) -> Option<&Weights> {
        self.members.get(&Self::corner((self.to_lon_lat)(at))?)
    }
}

impl Surface for QuadrangleMeans {
    fn samples(&self) -> &Samples {
        &self.samples
    }

    fn predict(&self, site: Target) -> f64 {
        self.members_at(site.at).map_or(f64::NAN, |weights| apply(weights, &self.samples.values))
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        let members = self.members_at(self.samples.points[station]).into_iter().flatten();
        normalised(members.copied().filter(|&(member, _)| member != station).collect())
    }
}

impl LocalMean for QuadrangleMeans {
    fn has_holes(&self) -> bool {
        true
    }

    fn blends(&self, _: usize, positions: Vec<[f64; 3]>, visit: &mut dyn FnMut(usize, &Blend)) {
        for (number, at) in positions.into_iter().enumerate() {
            let members = self.members_at(self.samples.space.coord(at)).cloned();
            let mut blend = Blend { members: members.unwrap_or_default(), spare: None };
            if blend.members.len() < 2 {
                // An empty quadrangle takes the nearest station's value.
                let mut nearest =
                    self.index.nearest(at, 2).into_iter().map(|near| (near.station, 1.0));
                if blend.members.is_empty() {
                    blend.members.extend(nearest.next());
                }
                blend.spare = nearest.find(|other| other.0 != blend.members[0].0);
            }
            visit(number, &blend);
        }
    }
}
