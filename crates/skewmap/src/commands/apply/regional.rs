//! Where each site's regional skew and its error come from.

use geo::Coord;
use rayon::prelude::*;
use skewmap_folder::{BasinSkew, MapFolder, MapSkew};
use skewmap_hydro::RegionalSkew;
use skewmap_study::{Gauge, LEAST_MSE, Location, Outline, SiteGap, SiteRegional};
use skewmap_text::{counted, first_few};

use super::crossing::{Read, fill_from_model};
use super::own_skews::{self, OwnColumns};
use crate::error::{Error, Result};
use crate::gauges::{Gauges, floods_of};
use crate::given::{GivenMap, PublishedSkew};
use crate::log::Log;
use crate::results::FromMap;
use crate::settings::{Days, GivenSkew, Settings};

/// A regional skew, or why a site has none.
pub(super) type Found = std::result::Result<SiteRegional, SiteGap>;

/// One for each site, with what else its map says of it.
pub(super) fn at_sites(
    gauges: &Gauges,
    folder: Option<&MapFolder>,
    settings: &Settings,
    log: &Log,
) -> Result<Vec<(Found, FromMap)>> {
    match (folder, &settings.apply.regional_skew) {
        (Some(folder), _) => from_folder(gauges, folder, settings, log),
        (None, Some(given)) => from_given(gauges, given, settings, log),
        (None, None) => {
            let found = own_skews::at_sites(gauges, settings, log)?;
            Ok(found.into_iter().map(|found| (found, FromMap::default())).collect())
        }
    }
}

/// The one that a map is averaged over.
fn basin_of<'a>(gauge: &'a Gauge, settings: &Settings) -> Option<&'a Outline> {
    let is_at_gauge = settings.input.location == Location::Gauge && gauge.station.gauge.is_some();
    gauge.basin.as_deref().filter(|_| !is_at_gauge)
}

/// Those that a raster is read about.
fn places_of(gauges: &Gauges) -> Vec<Coord> {
    let mut places: Vec<Coord> = gauges.all.iter().filter_map(|gauge| gauge.at).collect();
    for basin in gauges.all.iter().filter_map(|gauge| gauge.basin.as_ref()) {
        places.extend(basin.span().to_polygon().exterior().coords());
    }
    places
}

fn has_skews(gauges: &Gauges) -> bool {
    gauges.all.iter().any(|gauge| gauge.analysis().skew.is_some())
}

fn from_folder(
    gauges: &Gauges,
    folder: &MapFolder,
    settings: &Settings,
    log: &Log,
) -> Result<Vec<(Found, FromMap)>> {
    check_folder(gauges, folder, log)?;
    let places = match folder.summary.content.grid.is_plain() {
        true => gauges.all.iter().filter_map(|gauge| gauge.station.xy).map(Coord::from).collect(),
        false => places_of(gauges),
    };
    let map = folder.read(&gauges.all, &places, &gauges.inputs.attribute_names)?;
    let at_site = |(number, gauge): (usize, &Gauge)| {
        let found = map.at(number, gauge, basin_of(gauge, settings))?;
        Ok(BasinSkew { found, extrapolation: None })
    };
    let mut read: Vec<Read> = gauges.all.par_iter().enumerate().map(at_site).collect();
    fill_from_model(&mut read, gauges, folder, &map, log)?;

    let given_mse = settings.apply.regional_mse;
    let has_values = !folder.summary.content.is_skew();
    let with_error = |(number, read): (usize, Read)| {
        let BasinSkew { found, extrapolation: of_basin } = match read {
            Ok(read) => read,
            Err(gap) => return (Err(gap), FromMap::default()),
        };
        let mut flags = map.extrapolation(number, &gauges.all[number]);
        flags.extend(of_basin);
        let value = has_values.then_some(found.skew);
        let std_error = found.std_error.filter(|_| has_values);
        (with_mse(found, given_mse), FromMap { flags, value, std_error, source: None })
    };
    let mut found: Vec<_> = read.into_par_iter().enumerate().map(with_error).collect();
    if given_mse.is_none() && (!has_values || has_skews(gauges)) {
        raise_small_errors(&mut found, log);
    }
    Ok(found)
}

fn with_mse(MapSkew { skew, mse, from, .. }: MapSkew, given_mse: Option<f64>) -> Found {
    let mse = given_mse.or(mse).ok_or(SiteGap::NoError)?;
    Ok(SiteRegional { estimate: RegionalSkew { skew, mse }, from })
}

fn check_folder(gauges: &Gauges, folder: &MapFolder, log: &Log) -> Result<()> {
    let map = &folder.summary.content;
    let duration = map.duration_days.map(Days);
    let has_records = has_skews(gauges) || gauges.duration.is_some();
    if map.is_skew() && has_records && duration != gauges.duration {
        let remedy = duration.map_or("leave --duration out".into(), |days| {
            format!("give daily flows with --duration {days}")
        });
        return Err(Error::analysis(format!(
            "the map is of the skew of {}, and the sites' records are {}; {remedy}, or make a map of those",
            floods_of(duration),
            floods_of(gauges.duration)
        )));
    }
    if let Some(column) = map.value_column.as_ref().filter(|_| has_skews(gauges)) {
        log.warn(format!("this is a map of the column {column:?}, which is taken to be a skew"));
    }
    if !folder.has_left_out() && has_skews(gauges) {
        log.warn("the map does not hold its gauges' predictions from each other, so a gauge that helped make it counts its own record twice; make the map again");
    }
    Ok(())
}

fn raise_small_errors(found: &mut [(Found, FromMap)], log: &Log) {
    let mut raised = 0;
    for regional in found.iter_mut().flat_map(|(found, _)| found) {
        if regional.estimate.mse < LEAST_MSE {
            regional.estimate.mse = LEAST_MSE;
            raised += 1;
        }
    }
    if raised > 0 {
        log.warn(format!("the map's MSE is below {LEAST_MSE} at {}, and is raised to {LEAST_MSE}; --regional-mse overrides this", counted(raised, "site")));
    }
}

fn from_given(
    gauges: &Gauges,
    given: &GivenSkew,
    settings: &Settings,
    log: &Log,
) -> Result<Vec<(Found, FromMap)>> {
    let map = GivenMap::read(given, gauges, &places_of(gauges), settings, log)?;
    let columns = OwnColumns::of(gauges);
    if settings.apply.regional_mse.is_none() && !map.has_errors() && !columns.has_errors() {
        return Err(Error::usage(
            "--regional-skew needs --regional-mse, the square of its standard error (0.302 for Bulletin 17B's map)",
        ));
    }
    let source = map.study().map(PublishedSkew::source);
    let at_site = |gauge: &Gauge| {
        let (mut found, flags) = match map.at(gauge, basin_of(gauge, settings)) {
            Ok(read) => read,
            Err(gap) => return Ok((Err(gap), FromMap::default())),
        };
        if found.mse.or(settings.apply.regional_mse).is_none() {
            found.mse = columns.mse(gauge)?;
        }
        let from_map = FromMap { flags, source: source.clone(), ..FromMap::default() };
        Ok((with_mse(found, settings.apply.regional_mse), from_map))
    };
    let found: Vec<Result<_>> = gauges.all.par_iter().map(at_site).collect();
    let found: Vec<(Found, FromMap)> = found.into_iter().collect::<Result<_>>()?;
    if let Some(study) = map.study() {
        warn_of_sites_outside(study, gauges, &found, log);
    }
    Ok(found)
}

fn warn_of_sites_outside(
    study: &PublishedSkew,
    gauges: &Gauges,
    found: &[(Found, FromMap)],
    log: &Log,
) {
    let mut outside = Vec::new();
    let mut unplaced = Vec::new();
    for (gauge, (_, from_map)) in gauges.all.iter().zip(found) {
        if !from_map.flags.is_empty() {
            outside.push(gauge.station.id.to_string());
        } else if gauge.at.is_none() {
            unplaced.push(gauge.station.id.to_string());
        }
    }
    let PublishedSkew { name, states, .. } = study;
    for (ids, what) in
        [(outside, "outside"), (unplaced, "without coordinates, and so not known to be within")]
    {
        if !ids.is_empty() {
            let count = counted(ids.len(), "site");
            let ids = first_few(ids.into_iter());
            log.warn(format!("{count} {what} what {name} was made for ({states}): {ids}"));
        }
    }
}
