//! A model's rasters: its estimates, their errors, and the chance of a larger value.

use geo::Coord;
use skewmap_surface::{Surface, Terrain, Tile, rasterise_part};

use crate::error::{Rule, check_count};
use crate::grid::check_cells;
use crate::model::Found;
use crate::{Error, Grid, Model, Raster};

/// What a raster's cells hold.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Layer {
    /// As from [`Model::grid`].
    Value,
    /// As from [`Model::grid_std_error`].
    StdError,
    /// As from [`Model::grid_exceedance`], with this threshold.
    Exceedance(f64),
}

impl Model {
    /// The estimate at each cell's centre, row by row from the north.
    ///
    /// # Errors
    ///
    /// If the points are geographic and the grid is not in degrees, or it has over 10⁹ cells.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{Grid, InverseDistance, Length, Points, geo::Rect};
    ///
    /// let points = Points::projected([(0.5, 0.5), (2.5, 0.5)], [1.0, 3.0], Length::km(1.0))?;
    /// let grid = Grid::new(Rect::new((0.0, 0.0), (3.0, 1.0)), 1.0)?;
    /// let raster = InverseDistance::new().fit(&points)?.grid(&grid)?;
    /// assert_eq!(raster.values(), [1.0, 2.0, 3.0]);
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn grid(&self, grid: &Grid) -> Result<Raster, Error> {
        self.grid_with(grid, Layer::Value, &[])
    }

    /// Kriging's variance of prediction at each cell's centre, the nugget included. It grows and
    /// shrinks with the points' own errors, as [`Self::estimates`] says.
    ///
    /// # Errors
    ///
    /// If the method is not kriging, and as for [`Self::grid`].
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{Grid, Kriging, Length, Points, geo::Rect};
    ///
    /// let places = [(0.0, 0.0), (500.0, 0.0), (0.0, 500.0), (500.0, 500.0)];
    /// let points = Points::projected(places, [1.0, 2.0, 6.0, 3.0], Length::km(1.0))?;
    /// let model = Kriging::new().exponential(1.0, Length::km(1.0), 0.0).fit(&points)?;
    /// let variance = model.grid_variance(&Grid::new(Rect::new((250.0, 250.0), (251.0, 251.0)), 1.0)?)?;
    /// // Far from all points: the sill, and the variance of a mean of four.
    /// assert_eq!(variance.values(), [1.25]);
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn grid_variance(&self, grid: &Grid) -> Result<Raster, Error> {
        if !matches!(self.found, Found::Field(_)) {
            return Err(Error::NoVariance);
        }
        let stated = self.stated_error();
        self.raster_of(grid, &[], |surface, tile, terrain| stated.on_tile(surface, tile, terrain))
    }

    /// The standard error of [`Self::estimates`] at each cell's centre.
    ///
    /// # Errors
    ///
    /// As for [`Self::grid`].
    pub fn grid_std_error(&self, grid: &Grid) -> Result<Raster, Error> {
        self.grid_with(grid, Layer::StdError, &[])
    }

    /// The chance that the true value at each cell's centre is above `threshold`, if the errors are
    /// normal on the scale of the fit.
    ///
    /// # Errors
    ///
    /// If the threshold is not finite, and as for [`Self::grid`].
    pub fn grid_exceedance(&self, grid: &Grid, threshold: f64) -> Result<Raster, Error> {
        self.grid_with(grid, Layer::Exceedance(threshold), &[])
    }

    /// Any of these layers, with the `covariates` of the cells: a list for each, row by row from the
    /// north. A cell where one is NaN gets no value.
    ///
    /// # Errors
    ///
    /// If the counts of the covariates are wrong, and as for [`Self::grid_exceedance`].
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{Grid, Layer, Length, Points, Regression};
    ///
    /// let places = [(0.0, 0.0), (1.0, 0.0), (2.0, 0.0)];
    /// let points = Points::projected(places, [15.0, 9.0, 3.0], Length::km(1.0))?;
    /// let model = Regression::new().fit(&points.with_covariate([0.0, 1000.0, 2000.0])?)?;
    /// let grid = Grid::from_north_west((0.0, 1.0), [1.0, 1.0], [2, 1])?;
    /// let raster = model.grid_with(&grid, Layer::Value, &[&[500.0, f64::NAN]])?;
    /// assert_eq!((raster.get(0, 0), raster.get(1, 0)), (Some(12.0), None));
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn grid_with(
        &self,
        grid: &Grid,
        layer: Layer,
        covariates: &[&[f64]],
    ) -> Result<Raster, Error> {
        let scale = self.scale;
        match layer {
            Layer::Value => self.raster_of(grid, covariates, |surface, tile, terrain| {
                scale.to_values(surface.fill(tile, terrain))
            }),
            Layer::StdError => self.raster_of_errors(grid, covariates, |fitted, mse| {
                scale.standard_error(fitted, mse)
            }),
            Layer::Exceedance(threshold) => {
                Rule::FINITE.check("threshold", threshold)?;
                self.raster_of_errors(grid, covariates, |fitted, mse| {
                    scale.chance_above(threshold, fitted, mse)
                })
            }
        }
    }

    fn raster_of_errors(
        &self,
        grid: &Grid,
        covariates: &[&[f64]],
        of: impl Fn(f64, f64) -> f64 + Sync,
    ) -> Result<Raster, Error> {
        let stated = self.stated_error();
        self.raster_of(grid, covariates, |surface, tile, terrain| {
            let cells =
                surface.fill(tile, terrain).into_iter().zip(stated.on_tile(surface, tile, terrain));
            cells.map(|(fitted, mse)| of(fitted.into(), mse.into()) as f32).collect()
        })
    }

    fn raster_of(
        &self,
        grid: &Grid,
        covariates: &[&[f64]],
        fill: impl Fn(&dyn Surface, &Tile, &dyn Terrain) -> Vec<f32> + Sync,
    ) -> Result<Raster, Error> {
        check_cells(grid.cols() as f64 * grid.rows() as f64)?;
        self.check_covariates(covariates.len())?;
        for values in covariates {
            check_count("values of the covariate", grid.cols() * grid.rows(), values.len())?;
        }
        let whole = grid.0.grid;
        self.check_grid(whole)?;
        let wider = self.reach.to_grid(self.surface.as_ref(), whole)?;
        let surface = wider.as_deref().unwrap_or(self.surface.as_ref());
        let terrain = CellCovariates { grid: grid.alone(), covariates };
        let values = rasterise_part(&grid.0, |tile| fill(surface, tile, &terrain));
        Ok(Raster::new(values, grid.cols(), grid.alone().geotransform())?)
    }

    /// The last row and column may reach past a limit, since an extent grows to whole cells.
    fn check_grid(&self, grid: skewmap_surface::Grid) -> Result<(), Error> {
        let low = grid.extent().min();
        let high = grid.extent().max();
        let skewmap_surface::Grid { cell, cell_height, .. } = grid;
        self.check_place(Coord { x: low.x, y: low.y + 1e-9 * cell_height })?;
        self.check_place(Coord { x: high.x - cell, y: high.y - (1.0 - 1e-9) * cell_height })
    }
}

struct CellCovariates<'a> {
    grid: skewmap_surface::Grid,
    covariates: &'a [&'a [f64]],
}

impl Terrain for CellCovariates<'_> {
    /// A place off the grid is cut away later, so any cell serves for it.
    fn covariates(&self, at: Coord) -> Vec<f64> {
        let grid = self.grid;
        let col = (((at.x - grid.west) / grid.cell) as usize).min(grid.cols - 1);
        let row = (((grid.north - at.y) / grid.cell_height) as usize).min(grid.rows - 1);
        let known = |value: f64| if value.is_finite() { value } else { f64::NAN };
        self.covariates.iter().map(|values| known(values[row * grid.cols + col])).collect()
    }
}
