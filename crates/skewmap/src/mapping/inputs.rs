//! From the inputs and settings to a network of gauges on a grid.

use std::sync::Arc;

use geo::{BooleanOps, Coord, MultiPolygon};
use rayon::prelude::*;
use skewmap_gis::{Crs, Reprojection};
use skewmap_study::{
    CorrelationFit, ErrorBasis, Exclusion, Gauge, MAX_STATIONS, ModelSpec, Network, Parameter,
    RegionalError, Weighting, bulletin_advice, by_exclusion, weigh,
};
use skewmap_surface::{Grid, Space, ToLonLat};

use super::correlation::correlate;
use super::covariates;
use super::grid_choice::{choose_grid, middle_longitude, space_of};
use super::mask::KeptGround;
use super::template;
use super::terrain::{RegionShape, Regions, RegionsAndCovariates};
use crate::error::{Error, Result};
use crate::gauges::Gauges;
use crate::log::Log;
use crate::options::Command;
use crate::polygons::{Boundary, Polygons, Selection, crs_option};
use crate::settings::{Redundant, Settings, Transform};

/// Stands in where the stations have no places, and is never drawn.
const NO_GRID: Grid = Grid { west: 0.0, north: 0.0, cell: 0.0, cols: 0, rows: 0 };

/// All that a map is made from.
pub(crate) struct MapInputs {
    pub(crate) gauges: Gauges,
    /// Each gauge's place in the grid's coordinates.
    pub(crate) places: Vec<Option<Coord>>,
    pub(crate) network: Network,
    pub(crate) terrain: RegionsAndCovariates,
    pub(crate) correlation: Option<CorrelationFit>,
    pub(crate) crs: Crs,
    pub(crate) grid: Grid,
    pub(crate) boundary: Option<Boundary>,
    pub(crate) mask: Option<KeptGround>,
    /// What the boundary and the mask leave, in the grid's coordinates.
    pub(crate) area: Option<MultiPolygon>,
    /// What has been done to the network's values.
    pub(crate) transform: Option<Transform>,
    /// What is mapped, for legends.
    pub(crate) quantity: String,
    /// Its unit.
    pub(crate) unit: Option<String>,
}

impl MapInputs {
    /// `spec` is None for a study, which needs all that any method does.
    pub(crate) fn read(settings: &Settings, spec: Option<&ModelSpec>, log: &Log) -> Result<Self> {
        let needs = |parameter| spec.is_none_or(|spec| spec.properties().takes(parameter));
        let mut model = settings.model.clone();
        if !needs(Parameter::Covariates) {
            model.covariates.clear();
            model.covariate_rasters.clear();
        }
        let (like_crs, like) =
            settings.grid.like.as_deref().map(template::read).transpose()?.unzip();
        let given_crs = crs_option("--crs", settings.grid.crs.as_deref())?.or(like_crs.flatten());
        let columns = covariates::written(&model).into_iter().map(|term| term.column).collect();
        let command = if spec.is_some() { Command::Map } else { Command::Study };
        let mut gauges = Gauges::load(command, settings, columns, log)?;
        let crs = grid_system(given_crs, &gauges)?;
        let near = match like.filter(|_| crs.is_geographic()) {
            Some(grid) => grid.extent().center().x,
            None => middle_longitude(
                &settings.grid,
                gauges.used().filter_map(|gauge| Some(gauge.at?.x)),
            ),
        };
        let has_places = crs.is_plain()
            || gauges.used().any(|gauge| gauge.at.is_some() || gauge.station.xy.is_some())
            || !can_do_without_places(settings, spec);
        let places =
            if has_places { place(&mut gauges, &crs, near)? } else { vec![None; gauges.all.len()] };
        require_two(&gauges)?;

        let (region_names, regions) =
            read_regions(settings, &crs, near, &mut gauges, &places, log)?;
        if spec.is_some_and(|spec| spec.by_region) {
            require_regions(&mut gauges, &region_names)?;
        }
        let terms = covariates::resolve(&model, &gauges, spec.is_none())?;
        for gauge in &mut gauges.all {
            if let Some(term) = terms.iter().find(|term| term.of(gauge).is_none()) {
                gauge.leave_out(Exclusion::NoCovariate(term.name()));
            }
        }
        let mut terrain = RegionsAndCovariates { regions, terms, to_lon_lat: to_lon_lat(&crs)? };

        let network_of = |gauges: &Gauges| {
            let used = gauges.all.iter().zip(&places).filter(|(gauge, _)| gauge.is_used());
            let placed = used.map(|(gauge, at)| (gauge, at.unwrap_or_default()));
            let is_skew = gauges.value_column.is_none();
            let mut network =
                Network::of_gauges(space_of(&crs), placed, &region_names, &terrain.terms, is_skew);
            network.has_places = has_places;
            network.bias = settings.input.bias;
            network.weighting = if is_skew { settings.input.weighting } else { Weighting::Equal };
            network.screens_redundant = model.redundant == Redundant::Auto;
            network.to_lon_lat = terrain.to_lon_lat.clone();
            network
        };
        let drops_redundant = match model.redundant {
            Redundant::Auto => spec.is_some_and(|spec| spec.properties().drops_redundant),
            Redundant::Drop => true,
            Redundant::Keep => false,
        };
        if drops_redundant {
            let twins = skewmap_study::redundant(&network_of(&gauges));
            leave_out_twins(&mut gauges, &twins);
        }
        require_two(&gauges)?;
        weigh(&mut gauges.all, &gauges.rules);
        let mut network = network_of(&gauges);
        if model.transform == Some(Transform::Log) {
            take_logarithms(&mut network, &gauges)?;
        }
        if matches!(terrain.regions, Regions::None) {
            terrain.regions = Regions::nearest(&network.samples);
        }
        let latitude = gauges.used().find_map(|gauge| Some(gauge.at?.y)).unwrap_or_default();
        let on_earth = (!crs.is_plain()).then_some(&crs);
        let boundary = Boundary::read(settings, on_earth, Coord { x: near, y: latitude }, log)?;
        let mask =
            if has_places { KeptGround::of(settings.grid.mask, &network.samples)? } else { None };
        let clips = boundary
            .iter()
            .map(|boundary| &boundary.polygons)
            .chain(mask.iter().map(|mask| &mask.polygons));
        let area = clips.cloned().reduce(|first, second| first.intersection(&second));
        let grid = if let Some(grid) = like {
            grid
        } else if has_places {
            choose_grid(
                &settings.grid,
                space_of(&crs),
                &network.samples.points,
                boundary.as_ref(),
                log,
            )?
        } else {
            log.warn("no station has coordinates, so there is no map: only means and equations can be fitted");
            NO_GRID
        };
        let mut correlation = None;
        let takes_model_error = spec.is_none_or(|spec| {
            settings.method.regional_error == ErrorBasis::Model
                && spec.properties().error == RegionalError::Mpress
        });
        if (needs(Parameter::Correlation) || takes_model_error)
            && gauges.value_column.is_none()
            && network.count() <= MAX_STATIONS
        {
            correlation = correlate(&mut network, model.correlation, takes_model_error, log);
        }
        if gauges.value_column.is_none() {
            for warning in bulletin_advice(&network) {
                log.warn(warning);
            }
        }

        let quantity =
            settings.figure.quantity(gauges.value_column.as_deref().unwrap_or("Regional skew"));
        let (transform, unit) = (model.transform, settings.figure.value_unit.clone());
        Ok(Self {
            gauges,
            places,
            network,
            terrain,
            correlation,
            crs,
            grid,
            boundary,
            mask,
            area,
            transform,
            quantity,
            unit,
        })
    }

    /// Each gauge's number in the network.
    pub(crate) fn numbers(&self) -> Vec<Option<usize>> {
        let mut next = 0..;
        self.gauges
            .all
            .iter()
            .map(|gauge| if gauge.is_used() { next.next() } else { None })
            .collect()
    }

    pub(crate) fn is_skew(&self) -> bool {
        self.gauges.value_column.is_none()
    }

    /// None for plain x and y.
    pub(crate) fn crs_on_earth(&self) -> Option<&Crs> {
        (!self.crs.is_plain()).then_some(&self.crs)
    }

    /// A value of the network or of its surface, in the stations' own terms.
    pub(crate) fn untransformed(&self, value: f64) -> f64 {
        if self.transform == Some(Transform::Log) { 10f64.powf(value) } else { value }
    }

    /// The same for a tile's cells.
    pub(crate) fn untransformed_cells(&self, mut cells: Vec<f32>) -> Vec<f32> {
        if self.transform.is_some() {
            for cell in &mut cells {
                *cell = self.untransformed(f64::from(*cell)) as f32;
            }
        }
        cells
    }

    /// What the network's values are, for axes.
    pub(crate) fn station_quantity(&self) -> String {
        match self.transform {
            Some(Transform::Log) => format!("Log of {}", self.quantity),
            None if self.is_skew() => "Station skew, as mapped".to_owned(),
            None => self.quantity.clone(),
        }
    }

    /// Points about and within the grid, with room for the cells that contouring adds.
    pub(crate) fn cover(&self) -> Vec<Coord> {
        const STEPS: u32 = 32;
        let along =
            |step: u32, cells: usize| f64::from(step) / f64::from(STEPS) * cells as f64 - 0.5;
        let mut points = Vec::new();
        for row in 0..=STEPS {
            for col in 0..=STEPS {
                points.push(
                    self.grid.whole().node(along(col, self.grid.cols), along(row, self.grid.rows)),
                );
            }
        }
        points
    }
}

fn grid_system(given: Option<Crs>, gauges: &Gauges) -> Result<Crs> {
    match (given, &gauges.crs) {
        (Some(given), Some(own)) if own.is_plain() => Err(Error::input(format!(
            "the grid is in {}, and x and y have no coordinate system; give --input-crs",
            given.label()
        ))),
        (given, own) => Ok(given.or(own.clone()).map_or_else(Crs::wgs84, Ok)?),
    }
}

/// Plain metres are laid out about the equator, so that a quadrangle has its usual size.
fn to_lon_lat(crs: &Crs) -> Result<ToLonLat> {
    if crs.is_plain() {
        return Ok(Arc::new(|at| at / (1000.0 * Space::Sphere.km_per_unit())));
    }
    let way = Reprojection::new(crs, &Crs::wgs84()?)?;
    Ok(Arc::new(move |at| way.point(at).unwrap_or(Coord { x: f64::NAN, y: f64::NAN })))
}

fn take_logarithms(network: &mut Network, gauges: &Gauges) -> Result<()> {
    for (value, gauge) in network.samples.values.iter_mut().zip(gauges.used()) {
        if *value <= 0.0 {
            return Err(Error::input(format!(
                "{}: {value} has no logarithm; leave out --transform, or --exclude {}",
                gauge.station.origin, gauge.station.id
            )));
        }
        *value = value.log10();
    }
    Ok(())
}

/// Whether a table without coordinates can be served: by a mean or an equation, with nothing to draw.
fn can_do_without_places(settings: &Settings, spec: Option<&ModelSpec>) -> bool {
    let asks_for_map = settings.output.boundary.is_some()
        || settings.grid.extent.is_some()
        || settings.grid.like.is_some()
        || settings.model.regions.is_some();
    !asks_for_map && spec.is_none_or(|spec| !spec.properties().needs_places)
}

/// Each gauge's place in `crs`. One that has none there is left out.
fn place(gauges: &mut Gauges, crs: &Crs, near: f64) -> Result<Vec<Option<Coord>>> {
    // Given coordinates stay as they are, without a round trip through degrees.
    let is_own_system = gauges.crs.as_ref() == Some(crs);
    let as_given = |gauge: &Gauge| {
        let is_at_gauge = gauge.station.gauge.map(|at| (at.lon, at.lat).into()) == gauge.at;
        if is_own_system && is_at_gauge { gauge.station.xy.map(Coord::from) } else { None }
    };
    let moves = gauges.all.iter().any(|gauge| as_given(gauge).is_none());
    let way = Reprojection::new(&if moves { Crs::wgs84()? } else { crs.clone() }, crs)?;
    let place = |gauge: &mut Gauge| {
        let mut at = as_given(gauge).or_else(|| way.point(gauge.at?));
        match &mut at {
            Some(at) if crs.is_geographic() => {
                at.x += 360.0 * ((near - at.x) / 360.0).round_ties_even()
            }
            Some(_) => {}
            None if gauge.at.is_some() => gauge.leave_out(Exclusion::BeyondGridSystem),
            None => gauge.leave_out(Exclusion::NoCoordinates),
        }
        at
    };
    Ok(gauges.all.par_iter_mut().map(place).collect())
}

fn require_two(gauges: &Gauges) -> Result<()> {
    let (used, seen) = (gauges.used().take(2).count(), gauges.all.len());
    if used == 2 {
        return Ok(());
    }
    let groups = by_exclusion(&gauges.all);
    let remedy = match groups.first().and_then(|(_, gauges)| gauges[0].exclusion.as_deref()) {
        Some(Exclusion::NoCoordinates) => "Add a table or site file with id, lon and lat, or name the columns with --lon-column and --lat-column. A regional mean needs no coordinates: `skewmap study` gives it.".to_owned(),
        Some(Exclusion::NoSkew) => {
            let names = gauges.inputs.attribute_names.iter().map(String::as_str);
            let hint = skewmap_text::closest("skew", names).map(|name| format!(" Did you mean --skew-column {name}?"));
            format!("Add a file of peaks, or name a column with --skew-column or --value-column.{}", hint.unwrap_or_default())
        }
        Some(Exclusion::ShortRecord { .. }) => "Lower --min-years, or add longer records.".to_owned(),
        _ => "Add more stations.".to_owned(),
    };
    let mut lines = vec![format!(
        "a map needs at least 2 stations, and {used} of the {seen} read can be used."
    )];
    lines.extend(gauges.left_out_lines());
    lines.push(remedy);
    Err(Error::analysis(lines.join("\n  ")))
}

fn require_regions(gauges: &mut Gauges, names: &[String]) -> Result<()> {
    if names.is_empty() {
        return Err(Error::analysis(
            "--by-region needs regions; give --regions FILE, or add a region column",
        ));
    }
    for gauge in &mut gauges.all {
        if gauge.station.details().region.is_none() {
            gauge.leave_out(Exclusion::InNoRegion);
        }
    }
    Ok(())
}

/// `twins` has, for each gauge in use, the one that makes it redundant.
fn leave_out_twins(gauges: &mut Gauges, twins: &[Option<usize>]) {
    let ids: Vec<String> = gauges.used().map(|gauge| gauge.station.id.to_string()).collect();
    for (gauge, twin) in gauges.all.iter_mut().filter(|gauge| gauge.is_used()).zip(twins) {
        if let Some(twin) = *twin {
            gauge.leave_out(Exclusion::Redundant { twin: ids[twin].clone() });
        }
    }
}

/// The regions' names, and their polygons if a file gives them. Those then set each gauge's region.
fn read_regions(
    settings: &Settings,
    crs: &Crs,
    near: f64,
    gauges: &mut Gauges,
    places: &[Option<Coord>],
    log: &Log,
) -> Result<(Vec<String>, Regions)> {
    let model = &settings.model;
    let Some(path) = &model.regions else {
        let mut names: Vec<&String> =
            gauges.used().filter_map(|gauge| gauge.station.details().region.as_ref()).collect();
        // Numbered regions go by their numbers.
        names.sort_by_key(|name| (name.parse::<u64>().unwrap_or(u64::MAX), *name));
        names.dedup();
        return Ok((names.into_iter().cloned().collect(), Regions::None));
    };
    let (mut names, mut shapes) = (Vec::new(), Vec::new());
    let selection = Selection {
        option: "regions",
        layer: model.regions_layer.as_deref(),
        conditions: &model.regions_where,
    };
    for (name, mut as_read) in
        Polygons::read_named(path, &selection, model.regions_column.as_deref())?
    {
        as_read.settle_crs(path, settings, Some(crs), names.is_empty().then_some(log))?;
        let polygons = as_read.in_crs(Some(crs), near)?;
        names.push(name);
        shapes.push(RegionShape::new(as_read, polygons));
    }
    let regions = Regions::Polygons(shapes);
    for (gauge, place) in gauges.all.iter_mut().zip(places) {
        gauge.station.details_mut().region =
            place.and_then(|at| regions.at(at)).map(|region| names[region].clone());
    }
    Ok((names, regions))
}
