//! A fitted method, and what can be asked of it.

use std::fmt;

use geo::Coord;
use skewmap_surface::{Featureless, Surface, Target, Tile, rasterise};

use crate::points::coordinate_rules;
use crate::{Error, Grid, Raster};

/// A method fitted to points.
pub struct Model(Box<dyn Surface>);

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Model").field("points", &self.0.samples().count()).finish_non_exhaustive()
    }
}

impl Model {
    pub(crate) fn new(surface: impl Surface + 'static) -> Self {
        Self(Box::new(surface))
    }

    /// The estimate at a place; None where there is none, as beyond a search radius.
    ///
    /// # Errors
    ///
    /// If the place is not finite, or is off the Earth.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{InverseDistance, Length, Points};
    ///
    /// let points = Points::geographic([(7.0, 46.0)], [0.25])?;
    /// let model = InverseDistance::new().radius(Length::km(50.0)).fit(&points)?;
    /// assert_eq!(model.predict((7.1, 46.1))?, Some(0.25));
    /// assert_eq!(model.predict((9.0, 46.0))?, None);
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn predict(&self, at: impl Into<Coord>) -> Result<Option<f64>, Error> {
        let at = at.into();
        self.check_place(at)?;
        Ok(finite(self.0.predict(Target::at(at))))
    }

    /// Predicts each point from the others, with the parameters of the whole fit.
    ///
    /// # Example
    ///
    /// ```
    /// use skewmap_grid::{InverseDistance, Length, Points};
    ///
    /// let places = [(0.0, 0.0), (1.0, 0.0), (3.0, 0.0)];
    /// let points = Points::projected(places, [1.0, 2.0, 4.0], Length::km(1.0))?;
    /// let left_out = InverseDistance::new().neighbours(1).fit(&points)?.leave_one_out();
    /// assert_eq!(left_out.predictions(), [Some(2.0), Some(1.0), Some(2.0)]);
    /// assert_eq!(left_out.mean_square_error(), Some(2.0));
    /// # Ok::<(), skewmap_grid::Error>(())
    /// ```
    pub fn leave_one_out(&self) -> LeaveOneOut {
        let predictions: Vec<Option<f64>> = self.0.left_out().into_iter().map(finite).collect();
        let mut squares = 0.0;
        let mut count = 0.0;
        for (prediction, value) in predictions.iter().zip(&self.0.samples().values) {
            if let Some(prediction) = prediction {
                squares += (value - prediction).powi(2);
                count += 1.0;
            }
        }
        LeaveOneOut { predictions, mean_square_error: finite(squares / count) }
    }

    /// The estimate at each cell's centre, row by row from the north.
    ///
    /// # Errors
    ///
    /// If the points are geographic and the grid is not in degrees.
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
        self.check_grid(grid)?;
        raster_of(grid, |tile| self.0.fill(tile, &Featureless))
    }

    /// Kriging's variance of prediction at each cell's centre, the nugget included.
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
        self.check_grid(grid)?;
        let first_cell = Tile { cols: 1, rows: 1, ..grid.0.whole() };
        self.0.fill_variance(&first_cell, &Featureless).ok_or(Error::NoVariance)?;
        raster_of(grid, |tile| self.0.fill_variance(tile, &Featureless).unwrap_or_default())
    }

    fn check_place(&self, at: Coord) -> Result<(), Error> {
        for ((name, rule), value) in
            coordinate_rules(self.0.samples().space).into_iter().zip([at.x, at.y])
        {
            rule.check(name, value)?;
        }
        Ok(())
    }

    /// The last row and column may reach past a limit, since an extent grows to whole cells.
    fn check_grid(&self, grid: &Grid) -> Result<(), Error> {
        let low = grid.extent().min();
        let high = grid.extent().max();
        let cell = grid.0.cell;
        self.check_place(Coord { x: low.x, y: low.y + 1e-9 * cell })?;
        self.check_place(Coord { x: high.x - cell, y: high.y - (1.0 - 1e-9) * cell })
    }
}

fn raster_of(grid: &Grid, fill: impl Fn(&Tile) -> Vec<f32> + Sync) -> Result<Raster, Error> {
    Ok(Raster::new(rasterise(&grid.0.whole(), fill), grid.cols(), grid.0.geotransform())?)
}

fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// Each point predicted from the others; see [`Model::leave_one_out`].
#[derive(Debug, Clone, PartialEq)]
pub struct LeaveOneOut {
    predictions: Vec<Option<f64>>,
    mean_square_error: Option<f64>,
}

impl LeaveOneOut {
    /// In the order of the points; None for one that the others cannot predict.
    pub fn predictions(&self) -> &[Option<f64>] {
        &self.predictions
    }

    /// Unweighted, over the points that have a prediction; None if none has.
    pub fn mean_square_error(&self) -> Option<f64> {
        self.mean_square_error
    }
}
