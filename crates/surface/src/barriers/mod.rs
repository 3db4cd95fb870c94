//! Surfaces that no influence carries across a barrier.
//!
//! All here work in the stations' tangent plane, in km. [`mesh`] says what can be seen from a place,
//! and [`routes`] finds the shortest ways around. The smoother and the spline are solved on a
//! [`lattice`] whose links are cut wherever a barrier passes.

mod filter;
mod inverse_distance;
mod lattice;
mod mesh;
mod plate;
mod routes;
mod smooth;
mod spline;
mod strips;
mod walls;

use geo::LineString;
pub(crate) use inverse_distance::IdwAround;
pub(crate) use smooth::SmoothedAround;
pub use spline::SplineAround;

use crate::{Error, Samples};

/// Lines in the stations' coordinates, straight between their vertices. They may end anywhere, and
/// may touch or cross.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Barriers(pub Vec<LineString>);

impl Barriers {
    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The first station that lies on one, which no method can take.
    pub fn station_on(&self, samples: &Samples) -> Option<usize> {
        match mesh::Mesh::new(samples, self) {
            Err(Error::OnBarrier { station }) => Some(station),
            _ => None,
        }
    }
}
