//! The isolines and bands of an array.

use numpy::ndarray::ArrayView2;
use numpy::{PyArray2, PyReadonlyArray2};
use pyo3::prelude::*;
use skewmap_grid::{Contouring, Error, Length, Levels, Raster};

use crate::geometry::{Line, Ragged, line_strings, multi_polygon};
use crate::points::Smooth;
use crate::work::stoppable;

/// The engine keeps a copy in single precision, so neither kind needs another first.
#[derive(FromPyObject)]
enum Values<'py> {
    Single(PyReadonlyArray2<'py, f32>),
    Double(PyReadonlyArray2<'py, f64>),
}

/// The attributes of the package's `Tracing`.
#[derive(FromPyObject)]
pub(crate) struct Tracing<'py> {
    values: Values<'py>,
    geotransform: [f64; 6],
    /// None for longitudes and latitudes.
    km_per_unit: Option<f64>,
    interval: Option<f64>,
    levels: Option<Vec<f64>>,
    smooth: Option<Smooth>,
    min_ring: [f64; 2],
    is_rounded: bool,
    barriers: Vec<Line<'py>>,
    boundary: Option<Vec<Vec<Line<'py>>>>,
}

/// The shapes as vertices with the offsets that group them, from the innermost grouping outwards.
#[derive(IntoPyObject)]
pub(crate) struct Traced<'py> {
    /// For each shape, its level or its two bounds.
    levels: Vec<Vec<f64>>,
    vertices: Bound<'py, PyArray2<f64>>,
    offsets: Vec<Vec<usize>>,
}

#[pyfunction]
pub(crate) fn isolines<'py>(py: Python<'py>, tracing: Tracing) -> PyResult<Traced<'py>> {
    let mut levels = Vec::new();
    let mut lines = Ragged::new();
    for isoline in tracing.run(py, Contouring::isolines)? {
        levels.push(isoline.level);
        lines.push(&isoline.line);
    }
    let (vertices, line_offsets) = lines.into_parts(py)?;
    Ok(Traced { levels: vec![levels], vertices, offsets: vec![line_offsets] })
}

#[pyfunction]
pub(crate) fn bands<'py>(py: Python<'py>, tracing: Tracing) -> PyResult<Traced<'py>> {
    let mut lower = Vec::new();
    let mut upper = Vec::new();
    let mut rings = Ragged::new();
    let mut polygon_offsets = vec![0];
    let mut band_offsets = vec![0];
    for band in tracing.run(py, Contouring::bands)? {
        lower.push(band.lower);
        upper.push(band.upper);
        for polygon in &band.polygons {
            rings.push(polygon.exterior());
            polygon.interiors().iter().for_each(|hole| rings.push(hole));
            polygon_offsets.push(rings.count());
        }
        band_offsets.push(polygon_offsets.len() - 1);
    }
    let (vertices, ring_offsets) = rings.into_parts(py)?;
    let offsets = vec![ring_offsets, polygon_offsets, band_offsets];
    Ok(Traced { levels: vec![lower, upper], vertices, offsets })
}

impl Tracing<'_> {
    fn run<T: Send>(
        &self,
        py: Python,
        trace: fn(&Contouring, &Raster) -> Result<T, Error>,
    ) -> PyResult<T> {
        let (cells, cols) = match &self.values {
            Values::Single(array) => single_precision(py, array.as_array(), |value| value),
            Values::Double(array) => single_precision(py, array.as_array(), |value| value as f32),
        };
        let Self { geotransform, km_per_unit, ref smooth, .. } = *self;
        let contouring = self.contouring();
        stoppable(py, || {
            let mut raster = Raster::new(cells, cols, geotransform)?;
            match (smooth, km_per_unit) {
                (Some(Smooth(smoothing)), Some(km)) => {
                    smoothing.of_projected(&mut raster, Length::km(km))?
                }
                (Some(Smooth(smoothing)), None) => smoothing.of_geographic(&mut raster)?,
                (None, _) => {}
            }
            trace(&contouring, &raster)
        })
    }

    fn contouring(&self) -> Contouring {
        let levels = match (&self.levels, self.interval) {
            (Some(levels), _) => Levels::Listed(levels.clone()),
            (None, Some(step)) => Levels::Interval(step),
            (None, None) => Levels::Automatic,
        };
        let [width, height] = self.min_ring;
        let mut contouring =
            Contouring::new(levels).barriers(line_strings(&self.barriers)).min_ring(width, height);
        if let Some(polygons) = &self.boundary {
            contouring = contouring.boundary(multi_polygon(polygons));
        }
        if self.is_rounded { contouring.rounded() } else { contouring }
    }
}

/// The cells row by row, and the length of a row.
fn single_precision<T: Copy + Sync>(
    py: Python,
    array: ArrayView2<T>,
    convert: impl Fn(T) -> f32 + Sync,
) -> (Vec<f32>, usize) {
    let mut cells = Vec::with_capacity(array.len());
    py.detach(|| array.iter().for_each(|&value| cells.push(convert(value))));
    (cells, array.ncols())
}
