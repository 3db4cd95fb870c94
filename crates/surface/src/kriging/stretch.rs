//! Geometric anisotropy (Cressie 1993, section 2.3.1): a field that stays alike for longer in one
//! direction.

use geo::Coord;

use crate::space::{Position, Space};

/// A change of lengths after which the field is the same in all directions. It keeps areas.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stretch {
    /// The direction of the longest range, in degrees clockwise from north.
    pub azimuth: f64,
    /// The longest range over the shortest.
    pub ratio: f64,
    /// That direction as a unit vector.
    along: Position,
}

impl Stretch {
    /// On the sphere the direction holds at `centre`.
    pub fn new(space: Space, centre: Coord, azimuth: f64, ratio: f64) -> Self {
        let (east, north) = azimuth.to_radians().sin_cos();
        let along = match space {
            Space::Plane { .. } => [east, north, 0.0],
            Space::Sphere => {
                let (sin_lon, cos_lon) = centre.x.to_radians().sin_cos();
                let (sin_lat, cos_lat) = centre.y.to_radians().sin_cos();
                [
                    -east * sin_lon - north * sin_lat * cos_lon,
                    east * cos_lon - north * sin_lat * sin_lon,
                    north * cos_lat,
                ]
            }
        };
        Self { azimuth, ratio, along }
    }

    pub(super) fn apply(&self, at: Position) -> Position {
        let root = self.ratio.sqrt();
        let length = at[0] * self.along[0] + at[1] * self.along[1] + at[2] * self.along[2];
        std::array::from_fn(|i| root * at[i] - (root - root.recip()) * length * self.along[i])
    }
}
