//! Lines and bands with a finish.

use geo::{BooleanOps, CoordsIter, LineString, MultiPolygon};
use skewmap_isolines::{Classes, Domain, Finish, Rings};

use crate::error::Rule;
use crate::{Band, Error, Isoline, Levels, Raster};

/// Traces as [`Raster::isolines`] and [`Raster::bands`] do, with more choices.
///
/// # Example
///
/// ```
/// use skewmap_grid::{Contouring, Levels, Raster, geo::LineString};
///
/// // A step between the second and the third cell, along a fault.
/// let raster = Raster::new(vec![0.0, 1.0, 8.0, 9.0], 4, [0.0, 1.0, 0.0, 1.0, 0.0, -1.0])?;
/// let levels = Levels::Listed(vec![0.5, 3.0, 6.0]);
/// let fault = LineString::from(vec![(2.0, -5.0), (2.0, 5.0)]);
/// assert_eq!(raster.isolines(&levels)?.len(), 3);
/// assert_eq!(Contouring::new(levels).barriers([fault]).isolines(&raster)?.len(), 1);
/// # Ok::<(), skewmap_grid::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Contouring {
    levels: Levels,
    barriers: Vec<LineString>,
    boundary: Option<MultiPolygon>,
    least_ring: [f64; 2],
    is_rounded: bool,
}

impl Contouring {
    /// Plain tracing at these levels.
    pub fn new(levels: Levels) -> Self {
        Self {
            levels,
            barriers: Vec::new(),
            boundary: None,
            least_ring: [0.0; 2],
            is_rounded: false,
        }
    }

    /// Lines stop at these, and bands meet on them. They are in the raster's coordinates.
    pub fn barriers(self, lines: impl IntoIterator<Item = LineString>) -> Self {
        Self { barriers: Vec::from_iter(lines), ..self }
    }

    /// Lines and bands are cut to these valid polygons, in the raster's coordinates.
    pub fn boundary(self, polygons: impl Into<MultiPolygon>) -> Self {
        Self { boundary: Some(polygons.into()), ..self }
    }

    /// Drops each closed line that fits within `width` by `height` in the raster's coordinates, and its band.
    pub fn min_ring(self, width: f64, height: f64) -> Self {
        Self { least_ring: [width, height], ..self }
    }

    /// Rounds the lines of a coarse raster. They never cross, since they are traced on a finer, cubic copy.
    pub fn rounded(self) -> Self {
        Self { is_rounded: true, ..self }
    }

    /// The isolines, by rising level.
    ///
    /// # Errors
    ///
    /// If a level, a size, a barrier or the boundary is not finite, there are too many levels, or lines are both to be
    /// rounded and to stop at barriers.
    pub fn isolines(&self, raster: &Raster) -> Result<Vec<Isoline>, Error> {
        let rings = self.rings(raster)?;
        Ok(rings.map_or(Vec::new(), |rings| rings.lines(&self.domain(&rings))))
    }

    /// The filled bands between the levels, rising.
    ///
    /// # Errors
    ///
    /// As for [`Self::isolines`].
    pub fn bands(&self, raster: &Raster) -> Result<Vec<Band>, Error> {
        let rings = self.rings(raster)?;
        Ok(rings.map_or(Vec::new(), |rings| rings.bands(&self.domain(&rings))))
    }

    fn domain(&self, rings: &Rings) -> Domain {
        match &self.boundary {
            Some(boundary) => Domain::new(rings.outline().intersection(boundary)),
            None => Domain::new(rings.outline()),
        }
    }

    /// None if no cell has a value.
    fn rings(&self, raster: &Raster) -> Result<Option<Rings>, Error> {
        let Self { ref levels, ref barriers, ref boundary, least_ring, is_rounded } = *self;
        if is_rounded && !barriers.is_empty() {
            return Err(Error::RoundedAtBarriers);
        }
        for size in least_ring {
            Rule::NOT_NEGATIVE.check("size of the least ring", size)?;
        }
        for coordinate in barriers.iter().flatten().flat_map(|at| [at.x, at.y]) {
            Rule::FINITE.check("coordinate of a barrier", coordinate)?;
        }
        for at in boundary.iter().flat_map(MultiPolygon::coords_iter) {
            Rule::FINITE.check("x of the boundary", at.x)?;
            Rule::FINITE.check("y of the boundary", at.y)?;
        }
        let Some((min, max)) = raster.range() else { return Ok(None) };
        let classes = Classes::covering(levels, min, max)?;
        Ok(Some(Rings::trace(raster, &classes, Finish { barriers, least_ring, is_rounded })?))
    }
}
