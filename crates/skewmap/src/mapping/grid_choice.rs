//! Chooses the grid: its coordinate system, extent and cell.

use geo::{BoundingRect, Coord, Intersects, LineString, Rect};
use skewmap_gis::Crs;
use skewmap_isolines::{clean, round_step};
use skewmap_surface::{Grid, Space};

use crate::error::{Error, Result};
use crate::log::Log;
use crate::polygons::Boundary;
use crate::settings::GridSettings;

const MAX_CELLS: f64 = 2.5e9;
const MAX_SIDE: f64 = 100_000.0;
const DEFAULT_SIDE: f64 = 500.0;

pub(crate) fn space_of(crs: &Crs) -> Space {
    crs.km_per_unit().map_or(Space::Sphere, |km_per_unit| Space::Plane { km_per_unit })
}

/// The longitude that the map's others are kept within half a turn of: the middle of `--extent`,
/// or the point opposite the widest gap between the stations.
pub(super) fn middle_longitude(
    settings: &GridSettings,
    longitudes: impl Iterator<Item = f64>,
) -> f64 {
    if let Some([west, _, east, _]) = settings.extent {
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

/// Refuses an absurd grid before anything is allocated.
pub(super) fn choose_grid(
    settings: &GridSettings,
    space: Space,
    stations: &[Coord],
    boundary: Option<&Boundary>,
    log: &Log,
) -> Result<Grid> {
    let extent =
        match (settings.extent, boundary.and_then(|boundary| boundary.polygons.bounding_rect())) {
            (Some(edges), _) => given_extent(edges, space)?,
            (None, Some(extent)) => extent,
            (None, None) => around(stations, space)?,
        };
    let cell = settings.cell.map_or_else(
        || round_cell(extent.width().max(extent.height()) / DEFAULT_SIDE),
        |cell| cell.in_units_of(space),
    );
    // A given extent keeps its south-west corner; any other is set on multiples of the cell.
    let start = |edge: f64| {
        if settings.extent.is_some() { edge } else { clean((edge / cell + 1e-6).floor() * cell) }
    };
    let (west, south) = (start(extent.min().x), start(extent.min().y));
    let [cols, rows] = [extent.max().x - west, extent.max().y - south]
        .map(|length| (length / cell - 1e-6).ceil().max(1.0));
    if !(cols * rows <= MAX_CELLS && cols.max(rows) <= MAX_SIDE) {
        return Err(Error::analysis(format!(
            "the grid would be {cols:.0} by {rows:.0} cells, and the limit is {MAX_CELLS:.0} in all and {MAX_SIDE:.0} on a side; give a larger --cell or a smaller --extent"
        )));
    }
    let grid = Grid {
        west,
        north: clean(south + rows * cell),
        cell,
        cols: cols as usize,
        rows: rows as usize,
    };
    if boundary.is_some_and(|boundary| !boundary.polygons.intersects(&grid.extent())) {
        return Err(Error::analysis(
            "the boundary lies outside --extent; give the extent in the grid's own coordinates, or leave it out",
        ));
    }
    warn_if_far(extent, space, stations, log);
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
    let (mut low, mut high) =
        (span.min() - Coord { x: margin, y: margin }, span.max() + Coord { x: margin, y: margin });
    if space == Space::Sphere {
        (low.y, high.y) = (low.y.max(-90.0), high.y.min(90.0));
        if high.x - low.x > 350.0 {
            (low.x, high.x) = (-180.0, 180.0);
        }
    }
    Ok(Rect::new(low, high))
}

fn warn_if_far(extent: Rect, space: Space, stations: &[Coord], log: &Log) {
    let reach = extent.width().max(extent.height()).max(200.0 / space.km_per_unit());
    let wide = Rect::new(
        extent.min() - Coord { x: reach, y: reach },
        extent.max() + Coord { x: reach, y: reach },
    );
    if !stations.iter().any(|at| wide.intersects(at)) {
        log.warn("no station is near the area mapped; check for swapped coordinates, a lost west sign, or a wrong coordinate system");
    }
}
