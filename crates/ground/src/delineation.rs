//! The basins of sites on the Earth, from a model of the terrain.

use geo::{AffineOps, Coord, MultiPolygon, Orient, orient::Direction};
use rayon::prelude::*;
use skewmap_gis::{Basin, Crs, Reprojection};
use skewmap_hydro::{BasinFlag, LonLat};
use skewmap_terrain::{Catchment, Outlet};

use crate::TerrainModel;
use crate::error::Result;
use crate::station_places::on_earth;

/// A basin is flagged if the model has holes in more than this share of it.
const MOST_IN_HOLES: f64 = 0.05;
/// A site that drains less than this, and fewer cells than these, lies on a hillside.
const HILLSIDE_KM2: f64 = 0.1;
const HILLSIDE_CELLS: f64 = 100.0;

/// What is known of a site before it has a basin.
#[derive(Debug, Clone, Copy)]
pub struct BasinSite {
    /// The gauge's or the bridge's own place.
    pub place: Option<LonLat>,
    /// The drainage area that its agency gives.
    pub listed_km2: Option<f64>,
}

/// One site's basin.
#[derive(Debug, Clone)]
pub struct Delineated {
    /// On WGS 84.
    pub basin: Basin,
    /// In the model's own coordinates.
    pub polygons: MultiPolygon,
    /// Where the site was moved to.
    pub outlet: Option<LonLat>,
    /// How far that was.
    pub moved_m: f64,
    /// None without elevations.
    pub mean_elevation_m: Option<f64>,
    /// Rise over run, likewise.
    pub mean_slope: Option<f64>,
    /// The sites that its water passes, by their numbers, the nearest first.
    pub downstream: Vec<usize>,
    /// What to look at before it is used.
    pub flags: Vec<BasinFlag>,
}

impl TerrainModel {
    /// Whether a place lies within the model's rectangle.
    pub fn holds(&self, place: LonLat) -> bool {
        let (cols, rows) = self.size();
        let is_within =
            |at: Coord| (0.0..cols as f64).contains(&at.x) && (0.0..rows as f64).contains(&at.y);
        self.cell_at(place).is_some_and(is_within)
    }

    /// None for a site that is not on the model. `reach_m` is how far any may be moved.
    pub fn delineate(
        self,
        sites: &[BasinSite],
        reach_m: Option<f64>,
    ) -> Result<Vec<Option<Delineated>>> {
        let places: Vec<Option<Coord>> =
            sites.iter().map(|site| self.cell_at(site.place?)).collect();
        let to_lon_lat = Reprojection::new(&self.crs, &Crs::wgs84()?)?;
        let from_cells = self.file.out_of_cells();
        let size = self.sizes[self.sizes.len() / 2];
        let hillside_km2 = HILLSIDE_KM2.min(HILLSIDE_CELLS * size.width_m * size.height_m / 1e6);

        let drainage = self.into_drainage();
        let outlet_of = |number: usize| {
            Some((number, drainage.outlet(places[number]?, sites[number].listed_km2, reach_m)?))
        };
        let (numbers, outlets): (Vec<usize>, Vec<Outlet>) =
            (0..sites.len()).into_par_iter().filter_map(outlet_of).unzip();
        let catchments = drainage.catchments(&outlets);

        let on_the_earth = |(&number, outlet, catchment): (&usize, &Outlet, Catchment)| {
            let polygons =
                catchment.outline.affine_transform(&from_cells).orient(Direction::Default);
            let delineated = Basin::new(&polygons, &to_lon_lat)?.map(|basin| Delineated {
                flags: flags_of(sites[number], outlet, &catchment, basin.area_km2, hillside_km2),
                basin,
                polygons,
                outlet: to_lon_lat.point(from_cells.apply(outlet.at)).and_then(on_earth),
                moved_m: outlet.moved_m,
                mean_elevation_m: catchment.mean_elevation_m,
                mean_slope: catchment.mean_slope,
                downstream: catchment.downstream.iter().map(|&other| numbers[other]).collect(),
            });
            Ok(delineated)
        };
        let found: Result<Vec<_>> =
            (&numbers, &outlets, catchments).into_par_iter().map(on_the_earth).collect();
        let mut all = vec![None; sites.len()];
        for (&number, delineated) in numbers.iter().zip(found?) {
            all[number] = delineated;
        }
        Ok(all)
    }

    fn cell_at(&self, place: LonLat) -> Option<Coord> {
        self.file.cell_at(Coord { x: place.lon, y: place.lat })
    }
}

fn flags_of(
    site: BasinSite,
    outlet: &Outlet,
    catchment: &Catchment,
    area_km2: f64,
    hillside_km2: f64,
) -> Vec<BasinFlag> {
    let differs = site.listed_km2.is_some_and(|listed| !BasinFlag::areas_agree(area_km2, listed));
    let raised = [
        (BasinFlag::AreaDiffers, differs),
        (BasinFlag::Edge, catchment.touches_edge),
        (BasinFlag::Confluence, outlet.is_branch_in_doubt),
        (BasinFlag::NoStream, site.listed_km2.is_none() && area_km2 < hillside_km2),
        (BasinFlag::Holes, catchment.share_in_holes > MOST_IN_HOLES),
    ];
    raised.into_iter().filter_map(|(flag, is_raised)| is_raised.then_some(flag)).collect()
}
