//! A fitted method, and what can be asked of it.

use std::fmt;
use std::sync::OnceLock;

use geo::Coord;
use skewmap_surface::{
    Barriers, Featureless, FieldMixture, IndependentNoise, InverseDistance, Surface, Target, Tile,
    ValueScale, rasterise,
};

use crate::estimates::StatedError;
use crate::points::coordinate_rules;
use crate::{Error, Grid, Points, Raster, Variogram};

/// A method fitted to points.
pub struct Model {
    pub(crate) surface: Box<dyn Surface>,
    pub(crate) scale: ValueScale,
    pub(crate) kriged: Option<Kriged>,
    /// A smoothed surface is made again for places far beyond the points.
    local_mean: Option<(InverseDistance, Barriers)>,
    /// Worked out when it is first asked for.
    pub(crate) stated_error: OnceLock<StatedError>,
}

/// What kriging's errors follow from.
pub(crate) struct Kriged {
    pub(crate) mixture: FieldMixture,
    pub(crate) columns: Vec<usize>,
    pub(crate) noise: IndependentNoise,
    /// Whether the sill is the user's, and so stands everywhere.
    pub(crate) has_given_errors: bool,
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Model")
            .field("points", &self.surface.samples().count())
            .finish_non_exhaustive()
    }
}

impl Model {
    pub(crate) fn new(surface: Box<dyn Surface>, points: &Points) -> Self {
        Self {
            surface,
            scale: points.scale.for_values(points.values()),
            kriged: None,
            local_mean: None,
            stated_error: OnceLock::new(),
        }
    }

    pub(crate) fn with(self, kriged: Kriged) -> Self {
        Self { kriged: Some(kriged), ..self }
    }

    pub(crate) fn of_local_mean(method: InverseDistance, points: &Points) -> Result<Self, Error> {
        let surface = method.fit(points.to_fit(), &points.barriers, &[]).map_err(Error::of_fit)?;
        Ok(Self {
            local_mean: Some((method, points.barriers.clone())),
            ..Self::new(surface, points)
        })
    }

    /// Kriging's variogram: the one that was fitted, or the most probable of those that are averaged.
    pub fn variogram(&self) -> Option<Variogram> {
        Some(self.kriged.as_ref()?.mixture.likeliest()?.variogram())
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
        Ok(self.predict_many([at])?[0])
    }

    /// The estimates at many places, on all threads.
    ///
    /// # Errors
    ///
    /// As for [`Self::predict`].
    pub fn predict_many(
        &self,
        places: impl IntoIterator<Item = impl Into<Coord>>,
    ) -> Result<Vec<Option<f64>>, Error> {
        let sites: Vec<Target> = places.into_iter().map(|at| Target::at(at.into())).collect();
        self.check_covariates(0)?;
        let fitted = self.fitted_at(&sites)?;
        Ok(fitted.into_iter().map(|own| finite(self.scale.to_value(own))).collect())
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
        let in_own_unit = |fitted: f64| finite(self.scale.to_value(fitted));
        let predictions: Vec<Option<f64>> =
            self.surface.left_out().into_iter().map(in_own_unit).collect();
        let mut squares = 0.0;
        let mut count = 0.0;
        for (prediction, &value) in predictions.iter().zip(&self.surface.samples().values) {
            if let Some(prediction) = prediction {
                squares += (self.scale.to_value(value) - prediction).powi(2);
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
        self.raster_of(grid, |surface, tile| self.scale.to_values(surface.fill(tile, &Featureless)))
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
        self.kriged.as_ref().ok_or(Error::NoVariance)?;
        let stated = self.stated_error();
        self.raster_of(grid, |surface, tile| stated.on_tile(surface, tile))
    }

    /// The estimates on the scale of the fit.
    pub(crate) fn fitted_at(&self, sites: &[Target]) -> Result<Vec<f64>, Error> {
        let places: Vec<Coord> = sites.iter().map(|site| site.at).collect();
        for &at in &places {
            self.check_place(at)?;
        }
        let wider = self.wider(&places)?;
        Ok(wider.as_ref().unwrap_or(&self.surface).predict_all(sites))
    }

    pub(crate) fn raster_of(
        &self,
        grid: &Grid,
        fill: impl Fn(&dyn Surface, &Tile) -> Vec<f32> + Sync,
    ) -> Result<Raster, Error> {
        self.check_covariates(0)?;
        self.check_grid(grid)?;
        let wider = self.wider(&grid.0.cover())?;
        let surface = wider.as_ref().unwrap_or(&self.surface).as_ref();
        let values = rasterise(&grid.0.whole(), |tile| fill(surface, tile));
        Ok(Raster::new(values, grid.cols(), grid.0.geotransform())?)
    }

    /// None if the surface reaches all of `cover` as it is.
    fn wider(&self, cover: &[Coord]) -> Result<Option<Box<dyn Surface>>, Error> {
        let Some((method, barriers)) = &self.local_mean else { return Ok(None) };
        if cover.iter().all(|&at| self.surface.reaches(at)) {
            return Ok(None);
        }
        method.fit(self.surface.samples().clone(), barriers, cover).map(Some).map_err(Error::of_fit)
    }

    pub(crate) fn check_covariates(&self, found: usize) -> Result<(), Error> {
        let needed = self.kriged.as_ref().map_or(found, |kriged| kriged.columns.len());
        if needed == found { Ok(()) } else { Err(Error::Covariates { needed, found }) }
    }

    fn check_place(&self, at: Coord) -> Result<(), Error> {
        for ((name, rule), value) in
            coordinate_rules(self.surface.samples().space).into_iter().zip([at.x, at.y])
        {
            rule.check(name, value)?;
        }
        Ok(())
    }

    /// The last row and column may reach past a limit, since an extent grows to whole cells.
    fn check_grid(&self, grid: &Grid) -> Result<(), Error> {
        let low = grid.extent().min();
        let high = grid.extent().max();
        let skewmap_surface::Grid { cell, cell_height, .. } = grid.0;
        self.check_place(Coord { x: low.x, y: low.y + 1e-9 * cell_height })?;
        self.check_place(Coord { x: high.x - cell, y: high.y - (1.0 - 1e-9) * cell_height })
    }
}

pub(crate) fn finite(value: f64) -> Option<f64> {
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
