//! Thin-plate smoothing, of inverse distance or of any raster.

use skewmap_surface::{Samples, Space, smooth_cells};

use crate::{Error, Length, Raster};

/// A wave of length w keeps 1 / (1 + (L/w)⁴) of its height.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Smoothing {
    /// L is four times the spacing of the points, or of the cells.
    Automatic,
    /// L is this, so waves of this length keep half their height.
    Wavelength(Length),
}

impl Smoothing {
    /// Smooths a raster whose coordinates are in `unit`. Cells without a value stay so.
    ///
    /// # Errors
    ///
    /// If a length is not above zero.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{Length, Raster, Smoothing};
    ///
    /// // A wave of four cells, each a kilometre wide.
    /// let wave = [1.0, -1.0, -1.0, 1.0].repeat(4);
    /// let mut raster = Raster::new(wave, 16, [0.0, 1.0, 0.0, 1.0, 0.0, -1.0])?;
    /// Smoothing::Wavelength(Length::km(4.0)).of_projected(&mut raster, Length::km(1.0))?;
    /// assert!((raster.values()[4] - 0.5).abs() < 1e-6);
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn of_projected(self, raster: &mut Raster, unit: Length) -> Result<(), Error> {
        self.of_raster(raster, Space::Plane { km_per_unit: unit.checked_km("unit")? })
    }

    /// Smooths a raster in degrees, whose cells are all taken to be as wide as those at its centre.
    ///
    /// # Errors
    ///
    /// If the length is not above zero.
    pub fn of_geographic(self, raster: &mut Raster) -> Result<(), Error> {
        self.of_raster(raster, Space::Sphere)
    }

    fn of_raster(self, raster: &mut Raster, space: Space) -> Result<(), Error> {
        let cell_km = space.cell_km(raster.geotransform(), raster.extent().center());
        let cols = raster.cols();
        smooth_cells(raster.values_mut(), cols, cell_km, self.given_km()?);
        Ok(())
    }

    /// None where there is nothing to smooth.
    pub(crate) fn km_for(self, samples: &Samples) -> Result<Option<f64>, Error> {
        Ok(self.given_km()?.or_else(|| skewmap_surface::Smoothing::automatic_km(samples)))
    }

    fn given_km(self) -> Result<Option<f64>, Error> {
        match self {
            Self::Automatic => Ok(None),
            Self::Wavelength(length) => length.checked_km("smoothing").map(Some),
        }
    }
}
