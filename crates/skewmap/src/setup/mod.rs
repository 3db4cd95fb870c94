//! From the inputs and options to a network of gauges on a grid.

mod network;

use std::sync::Arc;

use geo::Coord;
use rayon::prelude::*;
use skewmap_gis::{Crs, Reprojection};
use skewmap_study::{CorrelationFit, MAX_STATIONS, Method, Network, Recipe};
use skewmap_surface::{Grid, ToLonLat};

use crate::canvas::{Boundary, choose_grid, middle_longitude, space_of};
use crate::cli::FolderArgs;
use crate::cli::map_options::Redundant;
use crate::failure::{Failure, Result};
use crate::gauges::{Gauge, Gauges, Purpose};
use crate::land::{Land, RegionShape, Regions};
use crate::log::Log;
use crate::shapes::{Area, crs_option};
use crate::terms::{self, Term};

pub(crate) struct Setup {
    pub(crate) gauges: Gauges,
    /// Each gauge's place in the grid's coordinates.
    pub(crate) places: Vec<Option<Coord>>,
    /// Each gauge's number in the network.
    pub(crate) numbers: Vec<Option<usize>>,
    pub(crate) network: Network,
    pub(crate) land: Land,
    pub(crate) correlation: Option<CorrelationFit>,
    pub(crate) crs: Crs,
    pub(crate) grid: Grid,
    pub(crate) boundary: Option<Boundary>,
}

impl Setup {
    /// `recipe` is None for a study, which needs all that any method does.
    pub(crate) fn new(args: &FolderArgs, recipe: Option<&Recipe>, log: &Log) -> Result<Self> {
        let method = recipe.map(|recipe| recipe.method);
        let regresses = method.is_none_or(|method| {
            matches!(method, Method::Ols | Method::Wls | Method::Bgls | Method::Kriging(_))
        });
        let (written, rasters) = if regresses {
            (&args.model.covariates[..], &args.model.covariate_raster[..])
        } else {
            (&[][..], &[][..])
        };
        let given_crs =
            args.grid.crs.as_deref().map(|text| crs_option("--crs", text)).transpose()?;
        let mut gauges = Gauges::load(
            &args.input,
            written.iter().map(|text| Term::parse(text).column()).collect(),
            Purpose::Map,
            log,
        )?;
        let crs = given_crs.or(gauges.crs.clone()).map_or_else(Crs::wgs84, Ok)?;
        let near =
            middle_longitude(&args.grid, gauges.used().filter_map(|gauge| Some(gauge.at?.x)));
        let places = place(&mut gauges, &crs, near)?;
        require_two(&gauges)?;

        let (names, shapes) = read_regions(args, &crs, near, &mut gauges, &places)?;
        if recipe.is_some_and(|recipe| recipe.by_region) {
            if names.is_empty() {
                return Err(Failure::new(
                    "--by-region needs regions; give --regions FILE, or add a region column",
                ));
            }
            gauges
                .all
                .iter_mut()
                .filter(|gauge| gauge.record.region.is_none())
                .for_each(|gauge| gauge.leave_out("in no region"));
        }
        let terms = terms::resolve(written, rasters, &gauges, recipe.is_none())?;
        for term in &terms {
            gauges
                .all
                .iter_mut()
                .filter(|gauge| term.of(gauge).is_none())
                .for_each(|gauge| gauge.leave_out(format!("no value of {}", term.name())));
        }
        let way = Reprojection::new(&crs, &Crs::wgs84()?)?;
        let to_lon_lat: ToLonLat =
            Arc::new(move |at| way.point(at).unwrap_or(Coord { x: f64::NAN, y: f64::NAN }));
        let mut land = Land { regions: shapes, terms, to_lon_lat };

        let network_of = |gauges: &Gauges, land: &Land| {
            network::build(args, gauges, &places, &names, land, &crs)
        };
        if args.model.redundant == Redundant::Drop
            || args.model.redundant == Redundant::Auto && method == Some(Method::Bgls)
        {
            let twins = skewmap_study::redundant(&network_of(&gauges, &land));
            let ids: Vec<String> = gauges.used().map(|gauge| gauge.record.id.clone()).collect();
            for (gauge, twin) in gauges.all.iter_mut().filter(|gauge| gauge.is_used()).zip(twins) {
                twin.inspect(|&twin| {
                    gauge.leave_out(format!("redundant (nested with {})", ids[twin]))
                });
            }
        }
        require_two(&gauges)?;
        gauges.weigh(&args.input);
        let mut network = network_of(&gauges, &land);
        if matches!(land.regions, Regions::None) {
            land.regions = Regions::nearest(&network.samples);
        }
        let boundary = args
            .draw
            .boundary
            .as_deref()
            .map(|path| Boundary::read(path, Some(&crs), near, log))
            .transpose()?;
        let grid = choose_grid(
            &args.grid,
            space_of(&crs),
            &network.samples.points,
            boundary.as_ref(),
            log,
        )?;
        let correlates = method
            .is_none_or(|method| matches!(method, Method::Bgls | Method::Kriging(_)))
            && network.count() <= MAX_STATIONS;
        let correlation = correlates.then(|| network::correlate(&mut network, args, log)).flatten();

        let mut next = 0..;
        let numbers = gauges
            .all
            .iter()
            .map(|gauge| if gauge.is_used() { next.next() } else { None })
            .collect();
        Ok(Self { gauges, places, numbers, network, land, correlation, crs, grid, boundary })
    }

    pub(crate) fn is_skew(&self) -> bool {
        self.gauges.value_column.is_none()
    }

    /// What is mapped, for legends.
    pub(crate) fn quantity(&self) -> &str {
        self.gauges.value_column.as_deref().unwrap_or("Regional skew")
    }

    /// Points about and within the grid, with room for the cells that contouring adds.
    pub(crate) fn cover(&self) -> Vec<Coord> {
        const STEPS: u32 = 32;
        let along =
            |step: u32, cells: usize| f64::from(step) / f64::from(STEPS) * cells as f64 - 0.5;
        let nodes = (0..=STEPS).flat_map(|row| (0..=STEPS).map(move |col| (col, row)));
        nodes
            .map(|(col, row)| {
                self.grid.whole().node(along(col, self.grid.cols), along(row, self.grid.rows))
            })
            .collect()
    }
}

fn place(gauges: &mut Gauges, crs: &Crs, near: f64) -> Result<Vec<Option<Coord>>> {
    // Given coordinates stay as they are, without a round trip through degrees.
    let is_own = gauges.crs.as_ref() == Some(crs);
    let own = |gauge: &Gauge| {
        gauge
            .record
            .xy
            .filter(|_| is_own && gauge.record.gauge.map(|at| (at.lon, at.lat).into()) == gauge.at)
    };
    let moves = gauges.all.iter().any(|gauge| own(gauge).is_none());
    let way = Reprojection::new(&if moves { Crs::wgs84()? } else { crs.clone() }, crs)?;
    let place = |gauge: &mut Gauge| {
        let mut at = own(gauge).map(Coord::from).or_else(|| way.point(gauge.at?));
        match &mut at {
            Some(at) if crs.is_geographic() => {
                at.x += 360.0 * ((near - at.x) / 360.0).round_ties_even()
            }
            Some(_) => {}
            None => gauge.leave_out(if gauge.at.is_some() {
                "beyond the reach of the grid's coordinate system"
            } else {
                "no coordinates"
            }),
        }
        at
    };
    Ok(gauges.all.par_iter_mut().map(place).collect())
}

fn require_two(gauges: &Gauges) -> Result<()> {
    let (used, seen) = (gauges.used().count(), gauges.all.len());
    if used >= 2 {
        return Ok(());
    }
    let remedy = match gauges.left_out().first().map(|(reason, _)| *reason) {
        Some("no coordinates") => "Add a table or site file with id, lon and lat, or name the columns with --lon-column and --lat-column.".to_owned(),
        Some("no skew and no peaks") => {
            let names = || gauges.inputs.attribute_names.iter().map(String::as_str);
            let hint = skewmap_ingest::closest("skew", names()).map(|name| format!(" Did you mean --skew-column {name}?"));
            format!("Add a file of peaks, or name a column with --skew-column or --value-column.{}", hint.unwrap_or_default())
        }
        Some(reason) if reason.starts_with("fewer than") => "Lower --min-years, or add longer records.".to_owned(),
        _ => "Add more stations.".to_owned(),
    };
    let lines = [
        vec![format!(
            "a map needs at least 2 stations, and {used} of the {seen} read can be used."
        )],
        gauges.left_out_lines(),
        vec![remedy],
    ];
    Err(Failure::new(lines.concat().join("\n  ")))
}

/// The regions' names, and their polygons if a file gives them. Those then set each gauge's region.
fn read_regions(
    args: &FolderArgs,
    crs: &Crs,
    near: f64,
    gauges: &mut Gauges,
    places: &[Option<Coord>],
) -> Result<(Vec<String>, Regions)> {
    let Some(path) = &args.model.regions else {
        let mut names: Vec<&String> =
            gauges.used().filter_map(|gauge| gauge.record.region.as_ref()).collect();
        // Numbered regions go by their numbers.
        names.sort_by_key(|name| (name.parse::<u64>().unwrap_or(u64::MAX), *name));
        names.dedup();
        return Ok((names.into_iter().cloned().collect(), Regions::None));
    };
    let (mut names, mut shapes) = (Vec::new(), Vec::new());
    for (name, mut area) in Area::read_named(path, args.model.regions_column.as_deref())? {
        area.crs.get_or_insert_with(|| crs.clone());
        let polygons = area.in_crs(Some(crs), near)?;
        names.push(name);
        shapes.push(RegionShape::new(area, polygons));
    }
    let regions = Regions::Polygons(shapes);
    for (gauge, place) in gauges.all.iter_mut().zip(places) {
        gauge.record.region =
            place.and_then(|at| regions.at(at)).map(|region| names[region].clone());
    }
    Ok((names, regions))
}
