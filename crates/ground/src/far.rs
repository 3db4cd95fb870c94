//! Where the map knows nothing: the part of it that is far from every station.

use geo::{BooleanOps, Coord, MultiPolygon};
use skewmap_isolines::{Domain, Levels, Raster, clean, coarsen, round_step};
use skewmap_surface::{Coverage, Space, rasterise};

use crate::error::Result;
use crate::fill::grid_of;

/// Distances are taken on a grid this coarse.
const SIDE: usize = 160;
/// Skews vary so slowly that a gauge speaks for this far, however dense the network.
const LEAST_SKEW_KM: f64 = 50.0;
/// More are thinned, since the gaps between them would be too small to draw.
const MOST_STATIONS: usize = 5_000;

/// How far each place of a map lies from the nearest station.
#[derive(Debug, Clone)]
pub struct FarArea {
    /// What counts as far.
    pub km: f64,
    /// The distance to the nearest station, in km.
    pub distances: Raster,
    /// The map's values on the same cells.
    pub values: Raster,
}

impl FarArea {
    /// None if the whole `surface` is near `stations`.
    pub fn of(
        space: Space,
        stations: &[Coord],
        surface: &Raster,
        is_skew: bool,
    ) -> Result<Option<Self>> {
        let step = stations.len().div_ceil(MOST_STATIONS).max(1);
        let points: Vec<Coord> = stations.iter().copied().step_by(step).collect();
        let Some(coverage) = Coverage::of(space, &points) else { return Ok(None) };
        let reach = coverage.reach_km.max(if is_skew { LEAST_SKEW_KM } else { 0.0 });
        let rounding = round_step(reach / 10.0);
        let km = clean((reach / rounding).round() * rounding);

        let values = coarsen(surface, SIDE);
        let distances = rasterise(&grid_of(&values).whole(), |tile| coverage.fill_distances(tile));
        let distances = Raster::new(distances, values.cols(), values.geotransform())?;
        let far = Self { km, distances, values };
        Ok((far.share(None) > 0.002).then_some(far))
    }

    /// The share that is far, of the cells that have values and lie on any `land`.
    pub fn share(&self, land: Option<&MultiPolygon>) -> f64 {
        let land = land.cloned().map(Domain::new);
        let tile = grid_of(&self.values).whole();
        let cells = self.values.values().iter().zip(self.distances.values());
        let mut shown = 0;
        let mut far = 0;
        for (at, (value, &distance)) in tile.centres().zip(cells) {
            if value.is_finite() && land.as_ref().is_none_or(|land| land.contains(at)) {
                shown += 1;
                far += u32::from(f64::from(distance) > self.km);
            }
        }
        f64::from(far) / f64::from(shown.max(1))
    }

    /// Its part of `area`.
    pub fn within(&self, area: &MultiPolygon) -> Result<MultiPolygon> {
        Ok(at_or_above(&self.distances, self.km)?.intersection(area))
    }
}

/// The ground where a raster reaches `level`.
pub(crate) fn at_or_above(raster: &Raster, level: f64) -> Result<MultiPolygon> {
    let bands = raster.bands(&Levels::Listed(vec![level]))?;
    Ok(bands
        .into_iter()
        .filter(|band| band.lower >= level)
        .flat_map(|band| band.polygons)
        .collect())
}
