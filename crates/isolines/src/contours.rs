//! A whole raster's lines and bands, in one call.

use crate::{Band, Classes, Domain, Error, Finish, Isoline, Levels, Raster, Rings};

impl Raster {
    /// The isolines, by rising level. They are interpolated linearly between cell centres, and end
    /// at the outer edge of the cells that have values.
    ///
    /// # Errors
    ///
    /// If a level is not finite, an interval is not above zero, or there would be over 1,000 levels.
    ///
    /// # Example
    ///
    /// ```
    /// # use skewmap_isolines::{Levels, Raster};
    /// // The centres of these two cells lie at x = 0.5 and x = 1.5.
    /// let raster = Raster::new(vec![0.0, 4.0], 2, [0.0, 1.0, 0.0, 1.0, 0.0, -1.0])?;
    /// let lines = raster.isolines(&Levels::every(1.0))?;
    /// assert_eq!((lines.len(), lines[0].level), (3, 1.0));
    /// assert!((lines[0].line[0].x - 0.75).abs() < 1e-3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn isolines(&self, levels: &Levels) -> Result<Vec<Isoline>, Error> {
        let Some(rings) = self.rings(levels)? else { return Ok(Vec::new()) };
        Ok(rings.lines(&Domain::new(rings.outline())))
    }

    /// The filled bands between the levels, rising. Together they cover the cells that have values.
    ///
    /// # Errors
    ///
    /// As for [`Self::isolines`].
    ///
    /// # Example
    ///
    /// ```
    /// # use skewmap_isolines::{Levels, Raster};
    /// use geo::Area;
    ///
    /// let raster = Raster::new(vec![0.0, 4.0], 2, [0.0, 1.0, 0.0, 1.0, 0.0, -1.0])?;
    /// let bands = raster.bands(&Levels::Listed(vec![1.0]))?;
    /// assert_eq!((bands[0].lower, bands[0].upper), (0.0, 1.0));
    /// assert!((bands[0].polygons.unsigned_area() - 0.75).abs() < 1e-3);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn bands(&self, levels: &Levels) -> Result<Vec<Band>, Error> {
        let Some(rings) = self.rings(levels)? else { return Ok(Vec::new()) };
        Ok(rings.bands(&Domain::new(rings.outline())))
    }

    /// None if no cell has a value.
    fn rings(&self, levels: &Levels) -> Result<Option<Rings>, Error> {
        let Some((min, max)) = self.range() else { return Ok(None) };
        Ok(Some(Rings::trace(self, &Classes::covering(levels, min, max)?, Finish::default())?))
    }
}
