//! The grid of a map, and the part of it that has values.

use geo::{BooleanOps, Coord, MultiPolygon};
use skewmap_gis::Crs;
use skewmap_ground::{Boundary, KeptGround, Polygons, choose_grid, distortion, is_far_from_all};
use skewmap_study::Network;
use skewmap_surface::Grid;

use crate::error::Result;
use crate::log::Log;
use crate::polygons::read_boundary;
use crate::settings::{Mask, Settings};

/// Stands in where the stations have no places, and is never drawn.
const NO_GRID: Grid = Grid::square(0.0, 0.0, 0.0, 0, 0);
/// Conus Albers stays within 3% over the United States.
const TOLERATED_DISTORTION: f64 = 0.05;

pub(crate) struct MapArea {
    pub(crate) crs: Crs,
    pub(crate) grid: Grid,
    pub(crate) boundary: Option<Boundary>,
    pub(crate) mask: Option<KeptGround>,
    /// What the boundary and the mask leave, in the grid's coordinates.
    pub(crate) kept: Option<MultiPolygon>,
}

impl MapArea {
    /// `like` is a grid to be taken as it is, and `near` a longitude and latitude in or by the map.
    pub(super) fn choose(
        settings: &Settings,
        crs: Crs,
        like: Option<Grid>,
        near: Coord,
        network: &Network,
        log: &Log,
    ) -> Result<Self> {
        let boundary =
            read_boundary(settings, Some(&crs).filter(|crs| !crs.is_plain()), near, log)?;
        if !network.has_places {
            log.warn("no station has coordinates, so there is no map: only means and equations can be fitted");
            return Ok(Self { crs, grid: NO_GRID, boundary, mask: None, kept: None });
        }
        let samples = &network.samples;
        let mask = match settings.grid.mask {
            Mask::None => None,
            Mask::Hull => Some(KeptGround::hull(samples)?),
            Mask::Beyond(length) => Some(KeptGround::near(samples, length.km())),
        };
        let kept = match (&boundary, &mask) {
            (Some(boundary), Some(mask)) => Some(boundary.polygons.intersection(&mask.polygons)),
            (Some(boundary), None) => Some(boundary.polygons.clone()),
            (None, mask) => mask.as_ref().map(|mask| mask.polygons.clone()),
        };
        let cell = settings.grid.cell.map(|cell| cell.in_units_of(samples.space));
        let grid = match like {
            Some(grid) => grid,
            None => choose_grid(
                settings.grid.extent,
                cell,
                samples.space,
                &samples.points,
                boundary.as_ref(),
            )?,
        };
        if is_far_from_all(grid.extent(), samples.space, &samples.points) {
            log.warn("no station is near the area mapped; check for swapped coordinates, a lost west sign, or a wrong coordinate system");
        }
        Ok(Self { crs, grid, boundary, mask, kept })
    }

    /// Distances between stations are measured in the grid's plane.
    pub(crate) fn warn_of_distortion(&self, stations: &[Coord], log: &Log) -> Result<()> {
        let worst = distortion(&self.crs, self.grid.extent(), stations)?;
        if worst > TOLERATED_DISTORTION {
            log.warn(format!(
                "{} distorts distances among the stations by up to {:.0}%, and so every radius, range and cell; give --crs a system made for this area, or EPSG:4326 for great circles",
                self.crs.label(),
                100.0 * worst
            ));
        }
        Ok(())
    }

    /// What clips a raster on `grid`. One coarser than the map's own may reach past its edge.
    pub(crate) fn clips(&self, grid: Grid) -> Vec<Polygons> {
        let on_grid = |polygons| Polygons { polygons, crs: Some(self.crs.clone()) };
        let mut clips = Vec::new();
        clips.extend(self.boundary.as_ref().map(|boundary| boundary.as_read.clone()));
        clips.extend(self.mask.as_ref().map(|mask| on_grid(mask.polygons.clone())));
        if grid != self.grid {
            clips.push(on_grid(self.grid.extent().into()));
        }
        clips
    }
}
