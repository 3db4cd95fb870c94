//! A change of coordinate system over a rectangle, interpolated from a lattice of places that PROJ moves.
//!
//! PROJ takes half a microsecond for a vertex, which is several times what tracing it does.

use geo::{Coord, Rect};

/// Steps along the rectangle's side.
const STEPS: usize = 48;
/// The nodes along the side of one polynomial. The lattice runs past the rectangle by as many as it needs.
const TAPS: usize = 6;
const MARGIN: usize = TAPS / 2 - 1;
const SIDE: usize = STEPS + TAPS - 1;

#[derive(Debug)]
pub(crate) struct MovedLattice {
    area: Rect,
    /// Row by row.
    moved: Vec<Coord>,
}

impl MovedLattice {
    /// None unless it is within `tolerance` of the `exact` change in the middle of every step, where it
    /// errs most. So a jump, as at the date line or the edge of a datum's grid, rules it out.
    pub(crate) fn new(
        area: Rect,
        tolerance: f64,
        exact: impl Fn(&mut [Coord]) -> bool,
    ) -> Option<Self> {
        let places = |side: usize, first: f64| {
            let share = |step: usize| (first + step as f64) / STEPS as f64;
            let place = |i: usize| Coord {
                x: share(i % side) * area.width(),
                y: share(i / side) * area.height(),
            };
            Vec::from_iter((0..side * side).map(|i| area.min() + place(i)))
        };
        let mut moved = places(SIDE, -(MARGIN as f64));
        let middles = places(STEPS, 0.5);
        let mut expected = middles.clone();
        let this = (exact(&mut moved) && exact(&mut expected)).then_some(Self { area, moved })?;
        let is_close = |(&at, expected): (&Coord, Coord)| {
            let error = this.at(at) - expected;
            error.x.abs() <= tolerance && error.y.abs() <= tolerance
        };
        middles.iter().zip(expected).all(is_close).then_some(this)
    }

    pub(crate) fn holds(&self, at: Coord) -> bool {
        let (min, max) = (self.area.min(), self.area.max());
        (min.x..=max.x).contains(&at.x) && (min.y..=max.y).contains(&at.y)
    }

    /// For a place that it holds.
    pub(crate) fn at(&self, at: Coord) -> Coord {
        let from_corner = at - self.area.min();
        let (col, across) = taps(from_corner.x / self.area.width());
        let (row, down) = taps(from_corner.y / self.area.height());
        let mut sum = Coord::zero();
        for (nodes, share) in self.moved[row * SIDE + col..].chunks(SIDE).zip(down) {
            let mut along = Coord::zero();
            for (&node, share) in nodes[..TAPS].iter().zip(across) {
                along = along + node * share;
            }
            sum = sum + along * share;
        }
        sum
    }
}

/// The first node that counts at a `share` of the side, and Lagrange's weights from that one on.
fn taps(share: f64) -> (usize, [f64; TAPS]) {
    let place = share * STEPS as f64;
    let step = (place as usize).min(STEPS - 1);
    let t = place - step as f64;
    let [a, b, c, d, e, f] = [t + 2.0, t + 1.0, t, t - 1.0, t - 2.0, t - 3.0];
    let [ab, cd, ef] = [a * b, c * d, e * f];
    let [but_ab, but_cd, but_ef] = [cd * ef, ab * ef, ab * cd];
    let weights = [
        but_ab * b * (-1.0 / 120.0),
        but_ab * a * (1.0 / 24.0),
        but_cd * d * (-1.0 / 12.0),
        but_cd * c * (1.0 / 12.0),
        but_ef * f * (-1.0 / 24.0),
        but_ef * e * (1.0 / 120.0),
    ];
    (step, weights)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Crs, Reprojection};

    fn lattice(code: &str, area: Rect) -> (Reprojection, Option<MovedLattice>) {
        let way = Reprojection::new(&Crs::parse(code).unwrap(), &Crs::wgs84().unwrap()).unwrap();
        let lattice = MovedLattice::new(area, 1e-9, |places| way.apply(places).is_ok());
        (way, lattice)
    }

    #[test]
    fn it_matches_proj_across_a_continent() {
        let area = Rect::new((-2.4e6, 2e5), (2.3e6, 3.2e6));
        let (way, lattice) = lattice("EPSG:5070", area);
        let lattice = lattice.unwrap();
        for step in 0..=1000 {
            let share = f64::from(step) / 1000.0;
            let at = area.min()
                + Coord { x: share * area.width(), y: (share * 37.3).fract() * area.height() };
            let error = lattice.at(at) - way.point(at).unwrap();
            assert!(error.x.hypot(error.y) < 2e-9, "{error:?} at {at:?}");
        }
    }

    #[test]
    fn the_date_line_rules_it_out() {
        assert!(lattice("EPSG:3338", Rect::new((-2.2e6, 4e5), (0.0, 2e6))).1.is_none());
    }
}
