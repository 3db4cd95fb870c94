//! How coordinates become positions, and positions distances.

use geo::Coord;

/// Mean radius of the Earth (IUGG), in km.
pub const EARTH_RADIUS_KM: f64 = 6371.0088;

/// A place in three dimensions, in km. The chord between two positions orders them as their
/// distance does, so searches need no trigonometry.
pub(crate) type Position = [f64; 3];

/// The geometry of a coordinate system.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Space {
    /// Easting and northing, with straight lines.
    Plane {
        /// Length of one unit of the coordinates.
        km_per_unit: f64,
    },
    /// Longitude and latitude in degrees, with great circles.
    Sphere,
}

impl Space {
    /// Plain metres are laid out about the equator, so that a quadrangle has its usual size.
    pub fn plain_as_degrees(at: Coord) -> Coord {
        at / (1000.0 * Self::Sphere.km_per_unit())
    }

    /// The distance between two places.
    pub fn distance_km(self, from: Coord, to: Coord) -> f64 {
        self.arc_km(squared_chord(self.position(from), self.position(to)))
    }

    /// Length of one unit of the coordinates; on the sphere, along a meridian.
    pub fn km_per_unit(self) -> f64 {
        match self {
            Self::Plane { km_per_unit } => km_per_unit,
            Self::Sphere => EARTH_RADIUS_KM.to_radians(),
        }
    }

    /// Length of one unit of x, and of one of y, at a place.
    pub fn km_per_units(self, at: Coord) -> [f64; 2] {
        let squeeze = if self == Self::Sphere { at.y.to_radians().cos().max(0.01) } else { 1.0 };
        [squeeze * self.km_per_unit(), self.km_per_unit()]
    }

    /// The width and height in km of the cells of a raster that lies about `centre`.
    pub fn cell_km(self, geotransform: [f64; 6], centre: Coord) -> [f64; 2] {
        let [_, a, b, _, c, d] = geotransform;
        let [x, y] = self.km_per_units(centre);
        [(a * x).hypot(c * y), (b * x).hypot(d * y)]
    }

    /// A place in three dimensions, in km.
    pub fn position(self, at: Coord) -> Position {
        combine(self.column_factors(at.x), self.row_factors(at.y))
    }

    /// A position is the product of factors from x and from y, so a grid needs the sines and
    /// cosines of its rows and columns only.
    pub(crate) fn column_factors(self, x: f64) -> Position {
        match self {
            Self::Plane { km_per_unit } => [x * km_per_unit, 1.0, 0.0],
            Self::Sphere => {
                let (sin, cos) = x.to_radians().sin_cos();
                [cos, sin, 1.0]
            }
        }
    }

    pub(crate) fn row_factors(self, y: f64) -> Position {
        match self {
            Self::Plane { km_per_unit } => [1.0, y * km_per_unit, 0.0],
            Self::Sphere => {
                let (sin, cos) = y.to_radians().sin_cos();
                [cos, cos, sin].map(|part| part * EARTH_RADIUS_KM)
            }
        }
    }

    pub(crate) fn coord(self, [x, y, z]: Position) -> Coord {
        match self {
            Self::Plane { km_per_unit } => Coord { x, y } / km_per_unit,
            Self::Sphere => {
                Coord { x: y.atan2(x).to_degrees(), y: z.atan2(x.hypot(y)).to_degrees() }
            }
        }
    }

    #[inline]
    pub(crate) fn arc_km(self, squared_chord: f64) -> f64 {
        self.arc_of(squared_chord.sqrt())
    }

    /// The distance between two positions that are a `chord` apart.
    #[inline]
    pub fn arc_of(self, chord: f64) -> f64 {
        match self {
            Self::Plane { .. } => chord,
            Self::Sphere => 2.0 * EARTH_RADIUS_KM * (0.5 * chord / EARTH_RADIUS_KM).min(1.0).asin(),
        }
    }

    pub(crate) fn chord_km(self, arc_km: f64) -> f64 {
        match self {
            Self::Plane { .. } => arc_km,
            Self::Sphere if arc_km >= std::f64::consts::PI * EARTH_RADIUS_KM => f64::INFINITY,
            Self::Sphere => 2.0 * EARTH_RADIUS_KM * (0.5 * arc_km / EARTH_RADIUS_KM).sin(),
        }
    }
}

#[inline(always)]
pub(crate) fn combine(column: Position, row: Position) -> Position {
    [column[0] * row[0], column[1] * row[1], column[2] * row[2]]
}

/// The square of the straight distance between two positions.
#[inline(always)]
pub fn squared_chord(a: Position, b: Position) -> f64 {
    let x = a[0] - b[0];
    let y = a[1] - b[1];
    let z = a[2] - b[2];
    x * x + y * y + z * z
}

pub(crate) fn mean_position(positions: impl ExactSizeIterator<Item = Position>) -> Position {
    let count = positions.len().max(1) as f64;
    positions
        .fold([0.0; 3], |sum, at| [sum[0] + at[0], sum[1] + at[1], sum[2] + at[2]])
        .map(|sum| sum / count)
}

/// The lowest and the highest corner of the box that holds the positions.
pub(crate) fn corners(positions: impl Iterator<Item = Position>) -> (Position, Position) {
    let mut low = [f64::MAX; 3];
    let mut high = [f64::MIN; 3];
    for at in positions {
        // No position is NaN, and a plain comparison is quicker than `min`.
        for axis in 0..3 {
            low[axis] = if at[axis] < low[axis] { at[axis] } else { low[axis] };
            high[axis] = if at[axis] > high[axis] { at[axis] } else { high[axis] };
        }
    }
    (low, high)
}
