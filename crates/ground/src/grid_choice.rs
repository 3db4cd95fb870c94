//! Chooses the grid: its coordinate system, extent and cell.

use geo::{BoundingRect, Coord, Intersects, LineString, Rect};
use skewmap_gis::Crs;
use skewmap_isolines::{clean, round_step};
use skewmap_surface::{Grid, Space};

use crate::Boundary;
use crate::error::{Error, Result};

const MAX_CELLS: f64 = 2.5e9;
const MAX_SIDE: f64 = 100_000.0;
const DEFAULT_SIDE: f64 = 500.0;

/// How distances are measured in a system.
pub fn space_of(crs: &Crs) -> Space {
    crs.km_per_unit().map_or(Space::Sphere, |km_per_unit| Space::Plane { km_per_unit })
}

/// The longitude that the map's others are kept within half a turn of: the middle of `--extent`,
/// or the point opposite the widest gap between the stations.
pub fn middle_longitude(extent: Option<[f64; 4]>, longitudes: impl Iterator<Item = f64>) -> f64 {
    if let Some([west, _, east, _]) = extent {
        return (west + east) / 2.0 + if west > east { 180.0 } else { 0.0 };
    }
    let mut degrees: Vec<f64> = longitudes.map(f64::round).collect();
    degrees.sort_by(f64::total_cmp);
    degrees.dedup();
    let (Some(&first), Some(&last)) = (degrees.first(), degrees.last()) else { return 0.0 };
    let widest = degrees.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    // Only a clearly narrower map is worth crossing the date line for.
    let gap = widest.filter(|gap| gap[1] - gap[0] > first + 360.0 - last + 30.0);
    gap.map_or((first + last) / 2.0, |gap| (gap[0] + gap[1]) / 2.0 + 180.0)
}

/// The `given` edges or else the boundary's or the stations', in cells of any given size in the
/// grid's units. An absurd grid is refused before anything is allocated.
pub fn choose_grid(
    given: Option<[f64; 4]>,
    cell: Option<f64>,
    space: Space,
    stations: &[Coord],
    boundary: Option<&Boundary>,
) -> Result<Grid> {
    let extent = match (given, boundary.and_then(|boundary| boundary.polygons.bounding_rect())) {
        (Some(edges), _) => given_extent(edges, space)?,
        (None, Some(extent)) => extent,
        (None, None) => around(stations, space)?,
    };
    let cell =
        cell.unwrap_or_else(|| round_cell(extent.width().max(extent.height()) / DEFAULT_SIDE));
    // A given extent keeps its south-west corner; any other is set on multiples of the cell.
    let start = |edge: f64| {
        if given.is_some() { edge } else { clean((edge / cell + 1e-6).floor() * cell) }
    };
    let cells_along = |length: f64| (length / cell - 1e-6).ceil().max(1.0);
    let west = start(extent.min().x);
    let south = start(extent.min().y);
    let cols = cells_along(extent.max().x - west);
    let rows = cells_along(extent.max().y - south);
    if !(cols * rows <= MAX_CELLS && cols.max(rows) <= MAX_SIDE) {
        return Err(Error::analysis(format!(
            "the grid would be {cols:.0} by {rows:.0} cells, and the limit is {MAX_CELLS:.0} in all and {MAX_SIDE:.0} on a side; give a larger --cell or a smaller --extent"
        )));
    }
    let grid = Grid::square(west, clean(south + rows * cell), cell, cols as usize, rows as usize);
    if boundary.is_some_and(|boundary| !boundary.polygons.intersects(&grid.extent())) {
        return Err(Error::analysis(
            "the boundary lies outside --extent; give the extent in the grid's own coordinates, or leave it out",
        ));
    }
    Ok(grid)
}

/// These steps divide a whole unit, and keep the count of cells within a third of the aim.
fn round_cell(rough: f64) -> f64 {
    let cells = [1.0, 1.25, 2.0, 2.5, 4.0, 5.0, 8.0, 10.0]
        .map(|step| clean(step * 10f64.powf(rough.log10().floor())));
    let off = |cell: &f64| (cell / rough).ln().abs();
    let roundest = Some(round_step(rough)).filter(|cell| off(cell) < 0.2);
    roundest.or(cells.into_iter().min_by(|a, b| off(a).total_cmp(&off(b)))).unwrap_or(rough)
}

fn given_extent([west, south, east, north]: [f64; 4], space: Space) -> Result<Rect> {
    let east = if space == Space::Sphere && west > 0.0 && east < 0.0 { east + 360.0 } else { east };
    if west > east {
        return Err(Error::usage(format!(
            "--extent has xmin {west} above xmax {east}; give xmin,ymin,xmax,ymax"
        )));
    }
    if space == Space::Sphere
        && (south < -90.0 || north > 90.0 || east - west > 360.0 || west.abs() > 360.0)
    {
        return Err(Error::usage(
            "--extent is not in degrees, as the grid is; give longitudes and latitudes, or a projected --crs",
        ));
    }
    Ok(Rect::new((west, south), (east, north)))
}

fn around(stations: &[Coord], space: Space) -> Result<Rect> {
    let span = LineString(stations.to_vec())
        .bounding_rect()
        .filter(|span| span.width().max(span.height()) * space.km_per_unit() > 1e-6);
    let span = span.ok_or_else(|| Error::analysis("the stations are all at one place, which gives the map no size; check their coordinates, or give --extent"))?;
    let margin = 0.05 * span.width().max(span.height());
    let mut low = span.min() - Coord { x: margin, y: margin };
    let mut high = span.max() + Coord { x: margin, y: margin };
    if space == Space::Sphere {
        low.y = low.y.max(-90.0);
        high.y = high.y.min(90.0);
        if high.x - low.x > 350.0 {
            low.x = -180.0;
            high.x = 180.0;
        }
    }
    Ok(Rect::new(low, high))
}

/// Whether no station is anywhere near an extent, as when coordinates are swapped.
pub fn is_far_from_all(extent: Rect, space: Space, stations: &[Coord]) -> bool {
    let reach = extent.width().max(extent.height()).max(200.0 / space.km_per_unit());
    let wide = Rect::new(
        extent.min() - Coord { x: reach, y: reach },
        extent.max() + Coord { x: reach, y: reach },
    );
    !stations.iter().any(|at| wide.intersects(at))
}
