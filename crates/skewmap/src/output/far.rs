//! Where the map knows nothing: the part of it that is far from every station.

use geo::{BooleanOps, Coord, MultiPolygon};
use rayon::prelude::*;
use skewmap_isolines::{Domain, Levels, Raster, coarsen, round_step};
use skewmap_surface::Coverage;

use super::fill::grid_of;
use crate::error::Result;
use crate::log::Log;
use crate::mapping::MapInputs;

/// Distances are taken on a grid this coarse.
const SIDE: usize = 160;
/// Skews vary so slowly that a gauge speaks for this far, however dense the network.
const LEAST_SKEW_KM: f64 = 50.0;
/// More are thinned, since the gaps between them would be too small to draw.
const MOST_STATIONS: usize = 5_000;
/// A smaller share is only faded.
pub(super) const WARNING_SHARE: f64 = 0.05;

pub(super) struct FarArea {
    km: f64,
    /// The distance to the nearest station, in km.
    distances: Raster,
    /// The centres of the cells that have values, and whether each is far.
    cells: Vec<(Coord, bool)>,
}

impl FarArea {
    /// None if the whole `surface` is near stations.
    pub(super) fn of(inputs: &MapInputs, surface: &Raster) -> Result<Option<Self>> {
        let samples = &inputs.network.samples;
        let points: Vec<Coord> = samples
            .points
            .iter()
            .copied()
            .step_by(samples.count().div_ceil(MOST_STATIONS))
            .collect();
        let Some(coverage) = Coverage::of(samples.space, &points) else { return Ok(None) };
        let coarse = coarsen(surface, SIDE);
        let reach = coverage.reach_km.max(if inputs.is_skew() { LEAST_SKEW_KM } else { 0.0 });
        let step = round_step(reach / 10.0);
        let km = skewmap_isolines::clean((reach / step).round() * step);

        let centres: Vec<Coord> = grid_of(&coarse).whole().centres().collect();
        let distances: Vec<f32> =
            centres.par_iter().map(|&at| coverage.distance_km(at) as f32).collect();
        let mut cells = Vec::new();
        for ((&at, value), &distance) in centres.iter().zip(coarse.values()).zip(&distances) {
            if value.is_finite() {
                cells.push((at, f64::from(distance) > km));
            }
        }
        let distances = Raster::new(distances, coarse.cols(), coarse.geotransform())?;
        Ok(Some(Self { km, distances, cells }).filter(|far| far.share(None) > 0.002))
    }

    /// Of the cells that are on `land`, or of all.
    pub(super) fn share(&self, land: Option<&MultiPolygon>) -> f64 {
        let land = land.cloned().map(Domain::new);
        let shown =
            self.cells.iter().filter(|(at, _)| land.as_ref().is_none_or(|land| land.contains(*at)));
        let (far, all) =
            shown.fold((0, 0), |(far, all), (_, is_far)| (far + u32::from(*is_far), all + 1));
        f64::from(far) / f64::from(all.max(1))
    }

    pub(super) fn warn(&self, land: Option<&MultiPolygon>, log: &Log) {
        let share = self.share(land);
        if share >= WARNING_SHARE {
            log.warn(format!(
                "{:.0}% of the map is over {} km from every station, and rests on no data; it is faded, and --mask {}km removes it",
                100.0 * share, self.km, self.km
            ));
        }
    }

    /// Its part of `area`, with its name in legends.
    pub(super) fn within(&self, area: &MultiPolygon) -> Result<Option<(MultiPolygon, String)>> {
        let bands = self.distances.bands(&Levels::Listed(vec![self.km]))?;
        let far: MultiPolygon = bands
            .into_iter()
            .filter(|band| band.lower >= self.km)
            .flat_map(|band| band.polygons)
            .collect();
        let far = far.intersection(area);
        Ok((!far.0.is_empty()).then(|| (far, format!("Over {} km from a station", self.km))))
    }
}
