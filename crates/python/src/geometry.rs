//! Between arrays of coordinates and geo's types.

use numpy::ndarray::{Array2, ArrayView1};
use numpy::{IntoPyArray, PyArray2, PyReadonlyArray1};
use pyo3::prelude::*;
use skewmap_grid::geo::{Coord, LineString, MultiPolygon, Polygon};

use crate::work::value_error;

/// An array of one dimension, which is read where it lies, whatever its stride.
pub(crate) type Column<'py> = PyReadonlyArray1<'py, f64>;

/// A line or a ring, as its x and its y.
pub(crate) type Line<'py> = (Column<'py>, Column<'py>);

pub(crate) fn places<'a>(
    x: ArrayView1<'a, f64>,
    y: ArrayView1<'a, f64>,
) -> impl Iterator<Item = Coord> + 'a {
    x.into_iter().zip(y).map(|(&x, &y)| Coord { x, y })
}

pub(crate) fn line_strings(lines: &[Line]) -> Vec<LineString> {
    lines.iter().map(|(x, y)| places(x.as_array(), y.as_array()).collect()).collect()
}

/// Each polygon is its shell, and then its holes.
pub(crate) fn multi_polygon(polygons: &[Vec<Line>]) -> MultiPolygon {
    let mut all = Vec::new();
    for rings in polygons {
        let mut rings = line_strings(rings).into_iter();
        if let Some(shell) = rings.next() {
            all.push(Polygon::new(shell, rings.collect()));
        }
    }
    MultiPolygon(all)
}

/// Lines one after another, as `shapely.from_ragged_array` takes them.
pub(crate) struct Ragged {
    coordinates: Vec<f64>,
    /// Where each line starts, and where the last ends.
    offsets: Vec<usize>,
}

impl Ragged {
    pub(crate) fn new() -> Self {
        Self { coordinates: Vec::new(), offsets: vec![0] }
    }

    pub(crate) fn push(&mut self, line: &LineString) {
        self.coordinates.extend(line.coords().flat_map(|at| [at.x, at.y]));
        self.offsets.push(self.coordinates.len() / 2);
    }

    pub(crate) fn count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn into_parts(self, py: Python) -> PyResult<(Bound<PyArray2<f64>>, Vec<usize>)> {
        let shape = (self.coordinates.len() / 2, 2);
        let vertices = Array2::from_shape_vec(shape, self.coordinates).map_err(value_error)?;
        Ok((vertices.into_pyarray(py), self.offsets))
    }
}
