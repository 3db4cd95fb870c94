//! A local plane in km, for the methods that cannot work on a sphere.

use geo::Coord;

use crate::space::{EARTH_RADIUS_KM, Position, Space, mean_position};

/// The azimuthal equidistant plane about the stations' centre (Snyder 1987, section 25).
/// On a projected grid it only moves the origin.
#[derive(Debug, Clone, Copy)]
pub(crate) struct TangentPlane {
    space: Space,
    centre: Position,
    east: Position,
    north: Position,
}

impl TangentPlane {
    pub(crate) fn around(space: Space, positions: &[Position]) -> Self {
        let mean = mean_position(positions.iter().copied());
        if space != Space::Sphere {
            return Self { space, centre: mean, east: [1.0, 0.0, 0.0], north: [0.0, 1.0, 0.0] };
        }
        let at = space.coord(mean);
        let (sin_lon, cos_lon) = at.x.to_radians().sin_cos();
        let (sin_lat, cos_lat) = at.y.to_radians().sin_cos();
        Self {
            space,
            centre: space.position(at),
            east: [-sin_lon, cos_lon, 0.0],
            north: [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat],
        }
    }

    pub(crate) fn project(&self, at: Position) -> Coord {
        if self.space != Space::Sphere {
            return Coord { x: at[0] - self.centre[0], y: at[1] - self.centre[1] };
        }
        let along = |axis: Position| at[0] * axis[0] + at[1] * axis[1] + at[2] * axis[2];
        let (x, y) = (along(self.east), along(self.north));
        let across = (x * x + y * y).sqrt();
        let arc = EARTH_RADIUS_KM * across.atan2(along(self.centre) / EARTH_RADIUS_KM);
        if across > 0.0 { Coord { x, y } * (arc / across) } else { Coord { x: arc, y: 0.0 } }
    }

    pub(crate) fn unproject(&self, at: Coord) -> Position {
        let angle = (at.x * at.x + at.y * at.y).sqrt() / EARTH_RADIUS_KM;
        let (up, across) = match self.space {
            Space::Sphere if angle > 0.0 => (angle.cos(), angle.sin() / angle),
            _ => (1.0, 1.0),
        };
        std::array::from_fn(|axis| {
            self.centre[axis] * up + across * (at.x * self.east[axis] + at.y * self.north[axis])
        })
    }
}
