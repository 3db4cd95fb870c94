//! A fitted method, read at places and on grids. NaN stands for no estimate.

use std::ops::Range;

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use skewmap_grid::{Estimate, Grid, Layer};

use crate::geometry::{Column, Line, multi_polygon, places};
use crate::variogram::Parts;
use crate::work::{stoppable, value_error};

type Numbers<'py> = Bound<'py, PyArray1<f64>>;

/// The attributes of the package's `Cells`.
#[derive(FromPyObject)]
struct Cells {
    west: f64,
    north: f64,
    width: f64,
    height: f64,
    cols: usize,
    rows: usize,
}

/// The attributes of the package's `Content`.
#[derive(FromPyObject)]
struct Content<'py> {
    is_error: bool,
    exceed: Option<f64>,
    boundary: Option<Vec<Vec<Line<'py>>>>,
}

#[pyclass(frozen, module = "skewmap._engine")]
pub(crate) struct Model(pub(crate) skewmap_grid::Model);

#[pymethods]
impl Model {
    fn predict<'py>(
        &self,
        py: Python<'py>,
        x: Column,
        y: Column,
        covariates: Vec<Column>,
    ) -> PyResult<Numbers<'py>> {
        let places = places(x.as_array(), y.as_array());
        let covariates = slices(&covariates)?;
        let found = stoppable(py, || self.0.predict_with(places, &covariates))?;
        Ok(numbers(py, found))
    }

    /// The values, and their standard errors.
    fn estimates<'py>(
        &self,
        py: Python<'py>,
        x: Column,
        y: Column,
        covariates: Vec<Column>,
    ) -> PyResult<(Numbers<'py>, Numbers<'py>)> {
        let places = places(x.as_array(), y.as_array());
        let covariates = slices(&covariates)?;
        let found = stoppable(py, || self.0.estimates_with(places, &covariates))?;
        let value = |estimate: &Option<Estimate>| Some(estimate.as_ref()?.value);
        let std_error = |estimate: &Option<Estimate>| estimate.as_ref()?.std_error;
        Ok((numbers(py, found.iter().map(value)), numbers(py, found.iter().map(std_error))))
    }

    fn leave_one_out<'py>(&self, py: Python<'py>) -> PyResult<Numbers<'py>> {
        let found = stoppable(py, || Ok(self.0.leave_one_out()))?;
        Ok(numbers(py, found.predictions().iter().copied()))
    }

    /// A part of a grid, row by row. `window` has the limits of its rows, and then of its columns.
    fn grid<'py>(
        &self,
        py: Python<'py>,
        cells: Cells,
        window: [[usize; 2]; 2],
        content: Content,
        covariates: Vec<Column>,
    ) -> PyResult<Bound<'py, PyArray1<f32>>> {
        let Cells { west, north, width, height, cols, rows } = cells;
        let whole = Grid::from_north_west((west, north), [width, height], [cols, rows])
            .map_err(value_error)?;
        let [rows, cols] = window.map(|[start, end]| Range { start, end });
        let layer = match content.exceed {
            Some(threshold) => Layer::Exceedance(threshold),
            None if content.is_error => Layer::StdError,
            None => Layer::Value,
        };
        let boundary = content.boundary.as_deref().map(multi_polygon);
        let covariates = slices(&covariates)?;
        let raster = stoppable(py, || {
            let mut raster = self.0.grid_with(&whole.part(cols, rows)?, layer, &covariates)?;
            if let Some(boundary) = &boundary {
                raster.keep_touched(boundary);
            }
            Ok(raster)
        })?;
        Ok(raster.into_values().into_pyarray(py))
    }

    fn variograms(&self) -> Vec<(f64, Parts)> {
        self.0
            .variograms()
            .iter()
            .map(|&(probability, own)| (probability, Parts::of(own)))
            .collect()
    }

    fn stiffness(&self) -> Option<f64> {
        self.0.lambda()
    }

    fn coefficients(&self) -> Vec<f64> {
        self.0.coefficients().to_vec()
    }
}

fn slices<'a>(columns: &'a [Column]) -> PyResult<Vec<&'a [f64]>> {
    columns.iter().map(|column| column.as_slice().map_err(value_error)).collect()
}

fn numbers(py: Python, values: impl IntoIterator<Item = Option<f64>>) -> Numbers {
    PyArray1::from_iter(py, values.into_iter().map(|value| value.unwrap_or(f64::NAN)))
}
