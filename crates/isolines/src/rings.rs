//! The closed rings of every level, and the outline of the data.

use geo::{Area, BooleanOps, BoundingRect, Coord, LineString, MultiPolygon, Polygon};
use rayon::prelude::*;

use crate::error::MAX_VERTICES;
use crate::tiles::{self, Edge};
use crate::{Classes, Error, Raster};

/// Crossings stay this far from nodes, in cells. Rings then never touch, even where values equal
/// a level, and the bands between them are valid.
const CLEARANCE: f64 = 1e-4;

/// The rings of each level, with higher values on their left.
#[derive(Debug, Clone)]
pub struct Rings {
    pub(crate) classes: Classes,
    pub(crate) by_level: Vec<Vec<LineString>>,
    /// The outer sides of the cells that have values, with a vertex at every cell's corner.
    outline: Vec<LineString>,
}

impl Rings {
    /// Traces the inner edges of `classes`, interpolating linearly between cell centres.
    pub fn trace(raster: &Raster, classes: &Classes) -> Result<Self, Error> {
        let size = (raster.cols, raster.rows());
        let levels: Vec<f64> =
            classes.levels().iter().map(|&level| f64::from(level as f32)).collect();
        Self::check_size(raster, classes)?;
        let traced =
            tiles::trace(size, |col, row| raster.extended(col, row), &levels, interpolate)?;
        let by_level = traced
            .into_iter()
            .map(|rings| rings.into_iter().map(LineString).filter(is_visible).collect());

        let has_value = |col, row| f32::from(u8::from(raster.value(col, row).is_some()));
        let sides = tiles::trace(size, has_value, &[0.5], |[a, b], _| (a.0 + b.0) / 2.0)?;
        let outline = sides.into_iter().flatten().map(cell_corners).collect();

        let mut rings = Self { classes: classes.clone(), by_level: by_level.collect(), outline };
        let [x0, x_col, x_row, y0, y_col, y_row] = raster.geotransform;
        let place = |at: &mut Coord| {
            *at = Coord { x: x0 + at.x * x_col + at.y * x_row, y: y0 + at.x * y_col + at.y * y_row }
        };
        rings.transform(|points| {
            points.iter_mut().for_each(place);
            Ok::<(), Error>(())
        })?;
        Ok(rings)
    }

    /// Refuses, in a moment, what would take too much memory to trace.
    pub fn check_size(raster: &Raster, classes: &Classes) -> Result<(), Error> {
        match estimated_vertices(raster, classes.levels()) {
            vertices if vertices > MAX_VERTICES => Err(Error::TooManyVertices(vertices)),
            _ => Ok(()),
        }
    }

    /// Moves every vertex, as into another coordinate system.
    pub fn transform<E: Send>(
        &mut self,
        change: impl Fn(&mut [Coord]) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        let all = self.by_level.iter_mut().flatten().chain(&mut self.outline);
        all.collect::<Vec<_>>().into_par_iter().try_for_each(|ring| change(&mut ring.0))?;
        if self.outline_polygons().iter().map(Area::signed_area).sum::<f64>() < 0.0 {
            self.by_level
                .iter_mut()
                .flatten()
                .chain(&mut self.outline)
                .for_each(|ring| ring.0.reverse());
        }
        Ok(())
    }

    /// The area covered by cells that have values.
    pub fn outline(&self) -> MultiPolygon {
        // The even-odd rule sorts the rings into shells and holes.
        self.outline_polygons().union(&MultiPolygon::empty())
    }

    fn outline_polygons(&self) -> MultiPolygon {
        self.outline.iter().map(|ring| Polygon::new(ring.clone(), Vec::new())).collect()
    }
}

/// A vertex lies wherever a level passes between two cells. Up to 100 rows stand for them all.
fn estimated_vertices(raster: &Raster, levels: &[f64]) -> usize {
    let step = raster.rows().div_ceil(100);
    let class = |col: isize, row: isize| {
        raster
            .value(col, row)
            .map(|value| levels.partition_point(|&level| level <= f64::from(value)))
    };
    let mut crossings = 0;
    for row in (0..raster.rows() as isize).step_by(step) {
        for col in 0..raster.cols as isize {
            let Some(own) = class(col, row) else { continue };
            for neighbour in [class(col + 1, row), class(col, row + 1)].into_iter().flatten() {
                crossings += own.abs_diff(neighbour);
            }
        }
    }
    crossings * step
}

fn interpolate([(from, low), (to, high)]: Edge, level: f64) -> Coord {
    let share = if (high - low).is_finite() { (level - low) / (high - low) } else { 0.5 };
    from + (to - from) * (CLEARANCE + share * (1.0 - 2.0 * CLEARANCE))
}

/// A level that only touches a lone peak or pit has no ring worth drawing.
fn is_visible(ring: &LineString) -> bool {
    ring.0.len() > 5
        || ring.bounding_rect().is_some_and(|span| span.width() + span.height() > 10.0 * CLEARANCE)
}

/// From the middles of cell sides to the corners between them.
fn cell_corners(middles: Vec<Coord>) -> LineString {
    let corner = |pair: &[Coord]| (pair[0] + pair[1]) / 2.0;
    let mut ring: LineString =
        middles.windows(2).map(corner).map(|at| (at.x.round(), at.y.round())).collect();
    ring.close();
    ring
}
