//! A smoothed surface has a lattice about its points, and is made again for places far beyond them.

use std::sync::{Arc, Mutex, PoisonError};

use geo::Coord;
use skewmap_surface::{Grid, Surface, Target};

use crate::{Error, Model, Points};

type Fit = dyn Fn(&[Coord]) -> Result<Box<dyn Surface>, skewmap_surface::Error> + Send + Sync;

#[derive(Default)]
pub(crate) struct Reach {
    /// Makes the surface cover some places. None if it covers all.
    fit: Option<Box<Fit>>,
    /// It serves every part of that grid.
    last: Mutex<Option<(Grid, Arc<dyn Surface>)>>,
}

impl Model {
    /// `fit` makes the surface cover the points and some more places.
    pub(crate) fn smoothed(fit: Box<Fit>, points: &Points) -> Result<Self, Error> {
        let surface = fit(&[]).map_err(Error::of_fit)?;
        Ok(Self {
            reach: Reach { fit: Some(fit), ..Reach::default() },
            ..Self::new(surface, points)
        })
    }
}

impl Reach {
    /// None if `surface` reaches them as it is.
    pub(crate) fn to_sites(
        &self,
        surface: &dyn Surface,
        sites: &[Target],
    ) -> Result<Option<Box<dyn Surface>>, Error> {
        let Some(fit) = &self.fit else { return Ok(None) };
        if sites.iter().all(|site| surface.reaches(site.at)) {
            return Ok(None);
        }
        fit(&Vec::from_iter(sites.iter().map(|site| site.at))).map(Some).map_err(Error::of_fit)
    }

    /// The same for a grid's cells.
    pub(crate) fn to_grid(
        &self,
        surface: &dyn Surface,
        grid: Grid,
    ) -> Result<Option<Arc<dyn Surface>>, Error> {
        // No thread may wait on this lock while the pool works for it, so it is held only briefly.
        let last = || self.last.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, wider)) = last().as_ref().filter(|(known, _)| *known == grid) {
            return Ok(Some(Arc::clone(wider)));
        }
        let cover: Vec<Target> = grid.cover().into_iter().map(Target::at).collect();
        let Some(wider) = self.to_sites(surface, &cover)? else { return Ok(None) };
        let wider: Arc<dyn Surface> = Arc::from(wider);
        *last() = Some((grid, Arc::clone(&wider)));
        Ok(Some(wider))
    }
}
