//! Checked points, and each method that can be fitted to them.

use pyo3::prelude::*;
use skewmap_grid::{
    InverseDistance, Kriging, Length, Quadrangles, Regression, Smoothing, Spline, Triangulation,
};

use crate::geometry::{Column, Line, line_strings, places};
use crate::model::Model;
use crate::variogram::Parts;
use crate::work::{stoppable, value_error};

/// A length in km, or the text "auto".
pub(crate) struct Smooth(pub(crate) Smoothing);

impl FromPyObject<'_, '_> for Smooth {
    type Error = PyErr;

    fn extract(given: Borrowed<PyAny>) -> PyResult<Self> {
        if given.eq("auto")? {
            return Ok(Self(Smoothing::Automatic));
        }
        Ok(Self(Smoothing::Wavelength(Length::km(given.extract()?))))
    }
}

/// The attributes of the package's `Stations`.
#[derive(FromPyObject)]
struct Given<'py> {
    x: Column<'py>,
    y: Column<'py>,
    values: Column<'py>,
    /// None for longitudes and latitudes.
    km_per_unit: Option<f64>,
    weights: Option<Column<'py>>,
    covariates: Vec<Column<'py>>,
    barriers: Vec<Line<'py>>,
    log_offset: Option<f64>,
    bounds: Option<(f64, f64)>,
}

impl Given<'_> {
    fn points(&self) -> Result<skewmap_grid::Points, skewmap_grid::Error> {
        let places = places(self.x.as_array(), self.y.as_array());
        let values = self.values.as_array().into_iter().copied();
        let mut points = match self.km_per_unit {
            Some(km) => skewmap_grid::Points::projected(places, values, Length::km(km))?,
            None => skewmap_grid::Points::geographic(places, values)?,
        };
        if let Some(weights) = &self.weights {
            points = points.with_weights(weights.as_array().into_iter().copied())?;
        }
        for covariate in &self.covariates {
            points = points.with_covariate(covariate.as_array().into_iter().copied())?;
        }
        if let Some(offset) = self.log_offset {
            points = points.with_logarithms(offset)?;
        }
        if let Some((lower, upper)) = self.bounds {
            points = points.with_bounds(lower, upper)?;
        }
        points.with_barriers(line_strings(&self.barriers))
    }
}

#[pyclass(frozen, module = "skewmap._engine")]
pub(crate) struct Points(skewmap_grid::Points);

#[pymethods]
impl Points {
    #[new]
    fn new(stations: Given) -> PyResult<Self> {
        stations.points().map(Self).map_err(value_error)
    }

    fn inverse_distance(
        &self,
        py: Python,
        neighbours: Option<usize>,
        radius_km: Option<f64>,
        power: f64,
        smooth: Option<Smooth>,
    ) -> PyResult<Model> {
        let mut method =
            InverseDistance::new().neighbours(neighbours.unwrap_or(usize::MAX)).power(power);
        if let Some(km) = radius_km {
            method = method.radius(Length::km(km));
        }
        if let Some(Smooth(smoothing)) = smooth {
            method = method.smoothing(smoothing);
        }
        stoppable(py, || method.fit(&self.0)).map(Model)
    }

    fn spline(&self, py: Python, stiffness: Option<f64>) -> PyResult<Model> {
        let method = stiffness.map_or(Spline::new(), |lambda| Spline::new().lambda(lambda));
        stoppable(py, || method.fit(&self.0)).map(Model)
    }

    fn kriging(
        &self,
        py: Python,
        variogram: Option<Parts>,
        error_variances: Option<Column>,
        averaged: Vec<(f64, Parts)>,
    ) -> PyResult<Model> {
        let mut found = Vec::new();
        for (probability, parts) in averaged {
            found.push((probability, parts.variogram()?));
        }
        let mut method = Kriging::new().averaging(found);
        if let Some(parts) = variogram {
            method = method.variogram(parts.variogram()?);
        }
        if let Some(variances) = error_variances {
            method = method.error_variances(variances.as_array().into_iter().copied());
        }
        stoppable(py, || method.fit(&self.0)).map(Model)
    }

    fn linear(&self, py: Python) -> PyResult<Model> {
        stoppable(py, || Triangulation::Linear.fit(&self.0)).map(Model)
    }

    fn natural(&self, py: Python) -> PyResult<Model> {
        stoppable(py, || Triangulation::Natural.fit(&self.0)).map(Model)
    }

    fn nearest(&self, py: Python) -> PyResult<Model> {
        stoppable(py, || Triangulation::Nearest.fit(&self.0)).map(Model)
    }

    fn regression(&self, py: Python) -> PyResult<Model> {
        stoppable(py, || Regression::new().fit(&self.0)).map(Model)
    }

    fn quadrangles(&self, py: Python, smooth: Option<Smooth>) -> PyResult<Model> {
        let mut method = Quadrangles::new();
        if let Some(Smooth(smoothing)) = smooth {
            method = method.smoothing(smoothing);
        }
        stoppable(py, || method.fit(&self.0)).map(Model)
    }
}
