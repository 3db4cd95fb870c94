//! The closed rings of every level, and the outline of the data.

use geo::{Area, BooleanOps, BoundingRect, Coord, LineString, MultiPolygon, Polygon};
use rayon::prelude::*;

use crate::breaks::Breaks;
use crate::error::MAX_VERTICES;
use crate::level_finder::LevelFinder;
use crate::refine::refined;
use crate::strips::{self, Edge, PADDING};
use crate::{Classes, Error, Raster};

/// Crossings stay this far from nodes, in cells. Rings then never touch, even where values equal
/// a level, and the bands between them are valid.
const CLEARANCE: f64 = 1e-4;

/// What is done beyond plain tracing. Places and sizes are in the raster's coordinates.
#[derive(Debug, Clone, Copy, Default)]
pub struct Finish<'a> {
    /// Lines stop at these, and bands meet on them.
    pub barriers: &'a [LineString],
    /// A closed line that is both narrower and lower than this is dropped, with its band.
    pub least_ring: [f64; 2],
    /// Whether the lines of a coarse raster are rounded. That would blur barriers.
    pub is_rounded: bool,
}

/// The rings of each level, with higher values on their left.
#[derive(Debug, Clone)]
pub struct Rings {
    pub(crate) classes: Classes,
    pub(crate) by_level: Vec<Vec<LineString>>,
    /// Where there are barriers, the rings of each level cut at them.
    pub(crate) pieces: Option<Vec<Vec<LineString>>>,
    /// The outer sides of the cells that have values, with a vertex at every cell's corner.
    outline: Vec<LineString>,
}

impl Rings {
    /// Traces the inner edges of `classes`, interpolating linearly between cell centres.
    pub fn trace(raster: &Raster, classes: &Classes, finish: Finish) -> Result<Self, Error> {
        let finer = if finish.is_rounded { refined(raster) } else { None };
        let raster = finer.as_ref().unwrap_or(raster);
        let size = (raster.cols, raster.rows());
        Self::check_size(raster, classes)?;
        let breaks = Breaks::new(raster, finish.barriers);
        let crossing = |edge, level| interpolate(edge, level, &breaks);
        let read_row = |row, nodes: &mut [f32]| read_extended(raster, row, nodes);
        let traced = strips::trace(size, read_row, &single_levels(classes), crossing)?;
        let is_kept =
            |ring: &LineString| is_visible(ring) && !is_small(ring, raster, finish.least_ring);
        let by_level: Vec<Vec<LineString>> = traced
            .into_iter()
            .map(|rings| rings.into_iter().map(LineString).filter(is_kept).collect())
            .collect();
        let cut = |rings: &Vec<LineString>| {
            rings.iter().flat_map(|ring| breaks.pieces_of(ring)).collect()
        };
        let pieces = (!finish.barriers.is_empty()).then(|| by_level.par_iter().map(cut).collect());

        let read_row = |row, nodes: &mut [f32]| read_presence(raster, row, nodes);
        let sides = strips::trace(size, read_row, &[0.5], |[a, b], _| (a.0 + b.0) / 2.0)?;
        let outline = sides.into_iter().flatten().map(cell_corners).collect();

        let mut rings = Self { classes: classes.clone(), by_level, pieces, outline };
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
        match estimated_vertices(raster, &single_levels(classes)) {
            vertices if vertices > MAX_VERTICES => Err(Error::TooManyVertices(vertices)),
            _ => Ok(()),
        }
    }

    /// The vertices of the levels' rings.
    pub fn vertex_count(&self) -> usize {
        self.by_level.iter().flatten().map(|ring| ring.0.len()).sum()
    }

    /// Moves every vertex, as into another coordinate system.
    pub fn transform<E: Send>(
        &mut self,
        change: impl Fn(&mut [Coord]) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        self.all_mut()
            .collect::<Vec<_>>()
            .into_par_iter()
            .try_for_each(|ring| change(&mut ring.0))?;
        if self.outline_polygons().iter().map(Area::signed_area).sum::<f64>() < 0.0 {
            self.all_mut().for_each(|ring| ring.0.reverse());
        }
        Ok(())
    }

    fn all_mut(&mut self) -> impl Iterator<Item = &mut LineString> {
        let levels = self.by_level.iter_mut().chain(self.pieces.iter_mut().flatten());
        levels.flatten().chain(&mut self.outline)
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

/// In the precision of a raster's values, so that a value can equal one.
fn single_levels(classes: &Classes) -> Vec<f32> {
    classes.levels().iter().map(|&level| level as f32).collect()
}

/// A row of [`Raster::extended`] nodes.
fn read_extended(raster: &Raster, row: isize, nodes: &mut [f32]) {
    if !(-1..=raster.rows() as isize).contains(&row) {
        return nodes.fill(f32::NEG_INFINITY);
    }
    let values = raster.row(row);
    // Asking every value is quicker than stopping at the first gap.
    let is_whole = values.iter().fold(true, |all, value| all & value.is_finite());
    let copied = if is_whole { values } else { &[] };
    let (before, rest) = nodes.split_at_mut(PADDING as usize);
    let (within, after) = rest.split_at_mut(copied.len());
    within.copy_from_slice(copied);
    for (col, node) in (-PADDING..).zip(before).chain((copied.len() as isize..).zip(after)) {
        *node = raster.extended(col, row);
    }
}

/// A row of nodes that are 1 where a cell has a value, and 0 elsewhere.
fn read_presence(raster: &Raster, row: isize, nodes: &mut [f32]) {
    nodes.fill(0.0);
    for (node, value) in nodes[PADDING as usize..].iter_mut().zip(raster.row(row)) {
        *node = if value.is_finite() { 1.0 } else { 0.0 };
    }
}

/// A vertex lies wherever a level passes between two cells. Up to 100 rows stand for them all.
fn estimated_vertices(raster: &Raster, levels: &[f32]) -> usize {
    let step = raster.rows().div_ceil(100);
    let of_row = |row: usize| {
        let mut finder = LevelFinder::new(levels);
        let own = raster.row(row as isize);
        let rightward = own.iter().zip(&own[1..]);
        let mut crossings = 0;
        for (&from, &to) in rightward.chain(own.iter().zip(raster.row(row as isize + 1))) {
            if from.is_finite() && to.is_finite() {
                crossings += finder.levels_up_to(from).abs_diff(finder.levels_up_to(to));
            }
        }
        crossings
    };
    step * (0..raster.rows()).into_par_iter().step_by(step).map(of_row).sum::<usize>()
}

fn interpolate([(from, low), (to, high)]: Edge, level: f64, breaks: &Breaks) -> Coord {
    let share = if (high - low).is_finite() { (level - low) / (high - low) } else { 0.5 };
    let share = breaks.share(from, to, share);
    from + (to - from) * (CLEARANCE + share * (1.0 - 2.0 * CLEARANCE))
}

/// A level that only touches a lone peak or pit has no ring worth drawing.
fn is_visible(ring: &LineString) -> bool {
    ring.0.len() > 5
        || ring.bounding_rect().is_some_and(|span| span.width() + span.height() > 10.0 * CLEARANCE)
}

/// A ring by a gap or an edge is never small, since it may outline the data and not a peak.
fn is_small(ring: &LineString, raster: &Raster, [width, height]: [f64; 2]) -> bool {
    let Some(span) = ring.bounding_rect().filter(|_| width > 0.0) else { return false };
    let [_, a, b, _, c, d] = raster.geotransform;
    if span.width() * a.hypot(c) >= width || span.height() * b.hypot(d) >= height {
        return false;
    }
    let nodes = |from: f64, to: f64| (from - 0.5).floor() as isize..=(to - 0.5).ceil() as isize;
    let has_values =
        |row| nodes(span.min().x, span.max().x).all(|col| raster.value(col, row).is_some());
    nodes(span.min().y, span.max().y).all(has_values)
}

/// From the middles of cell sides to the corners between them.
fn cell_corners(middles: Vec<Coord>) -> LineString {
    let corner = |pair: &[Coord]| (pair[0] + pair[1]) / 2.0;
    let mut ring: LineString =
        middles.windows(2).map(corner).map(|at| (at.x.round(), at.y.round())).collect();
    ring.close();
    ring
}
