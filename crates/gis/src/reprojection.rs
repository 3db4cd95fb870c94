//! Moves coordinates between two systems, from any thread.

use std::cell::RefCell;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::mem::ManuallyDrop;
use std::sync::Arc;

use gdal::spatial_ref::CoordTransform;
use geo::{Coord, Rect};

use crate::moved_lattice::MovedLattice;
use crate::{Crs, Error, runtime};

thread_local! {
    /// GDAL's transforms cannot be shared. They are never dropped, because PROJ's own
    /// thread-local context may be gone by the time the thread ends.
    static TRANSFORMS: RefCell<ManuallyDrop<HashMap<u64, CoordTransform>>> = RefCell::default();
}

/// The way from one coordinate system to another.
#[derive(Debug, Clone)]
pub struct Reprojection {
    /// None where nothing changes.
    systems: Option<(Crs, Crs)>,
    key: u64,
    lattice: Option<Arc<MovedLattice>>,
}

impl Reprojection {
    /// Fails if PROJ knows no way.
    pub fn new(from: &Crs, to: &Crs) -> Result<Self, Error> {
        let reprojection = Self::untried(from, to);
        let no_way = |cause| {
            Error::Crs(format!(
                "there is no way from {} to {} ({cause}); choose another system",
                from.label(),
                to.label()
            ))
        };
        reprojection.with_transform(|_| ()).map_err(no_way)?;
        Ok(reprojection)
    }

    /// For a way that may never be taken. PROJ searches for it, in 10 ms or more, only when it is.
    pub fn untried(from: &Crs, to: &Crs) -> Self {
        let mut hasher = DefaultHasher::new();
        (&from.wkt, &to.wkt).hash(&mut hasher);
        let same = from.is_plain()
            || to.is_plain()
            || from.wkt == to.wkt
            || from.authority.is_some() && from.authority == to.authority;
        Self {
            systems: (!same).then(|| (from.clone(), to.clone())),
            key: hasher.finish(),
            lattice: None,
        }
    }

    /// The same way, made quick for many places within an `area`. It then errs by about 0.1 mm at most.
    pub fn prepared_for(self, area: Rect) -> Self {
        let Some((_, to)) = &self.systems else { return self };
        let tolerance = to.km_per_unit().map_or(1e-9, |unit| 1e-7 / unit);
        let lattice = MovedLattice::new(area, tolerance, |places| self.apply(places).is_ok());
        Self { lattice: lattice.map(Arc::new), ..self }
    }

    /// Whether it changes nothing.
    pub fn is_identity(&self) -> bool {
        self.systems.is_none()
    }

    /// One place; None where a system does not reach.
    pub fn point(&self, at: Coord) -> Option<Coord> {
        let mut points = [at];
        self.apply(&mut points).ok().map(|()| points[0])
    }

    /// Fails if any place is beyond a system's reach.
    pub fn apply(&self, points: &mut [Coord]) -> Result<(), Error> {
        let Some((from, to)) = self.systems.as_ref().filter(|_| !points.is_empty()) else {
            return Ok(());
        };
        if let Some(lattice) = &self.lattice
            && points.iter().all(|&at| lattice.holds(at))
        {
            for at in points {
                *at = lattice.at(*at);
            }
            return Ok(());
        }
        let (mut x, mut y): (Vec<f64>, Vec<f64>) = points.iter().map(Coord::x_y).unzip();
        let mut done = false;
        self.with_transform(|transform| {
            done = transform.transform_coords(&mut x, &mut y, &mut []).is_ok()
        })
        .map_err(Error::Crs)?;
        if !done || !x.iter().chain(&y).all(|value| value.is_finite()) {
            let remedy = "check the coordinate system, or give a smaller --extent";
            return Err(Error::Crs(format!(
                "some places cannot be moved from {} to {}; {remedy}",
                from.label(),
                to.label()
            )));
        }
        points.iter_mut().zip(x.into_iter().zip(y)).for_each(|(at, moved)| *at = moved.into());
        Ok(())
    }

    fn with_transform(&self, work: impl FnOnce(&CoordTransform)) -> Result<(), String> {
        let Some((from, to)) = &self.systems else { return Ok(()) };
        runtime::start();
        TRANSFORMS.with_borrow_mut(|transforms| {
            let make = || CoordTransform::new(&from.reference()?, &to.reference()?);
            work(match transforms.entry(self.key) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(slot) => slot.insert(make().map_err(|cause| cause.to_string())?),
            });
            Ok(())
        })
    }
}
