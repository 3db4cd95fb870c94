//! Where each site's regional skew and its error come from.

use geo::Coord;
use rayon::prelude::*;
use skewmap_folder::{BasinSkew, MapFolder, MapSkew, RegionalMap};
use skewmap_hydro::RegionalSkew;
use skewmap_study::{Gauge, LEAST_MSE, Location, SiteGap, SiteRegional, specified_skew};
use skewmap_text::counted;

use super::crossing::{Read, fill_from_model};
use crate::error::{Error, Result};
use crate::gauges::Gauges;
use crate::log::Log;
use crate::results::FromMap;
use crate::settings::{GivenSkew, Settings};

/// A regional skew, or why a site has none.
type Found = std::result::Result<SiteRegional, SiteGap>;

/// Also returns what else the map says of each site.
pub(super) fn at_sites(
    gauges: &Gauges,
    folder: Option<&MapFolder>,
    settings: &Settings,
    log: &Log,
) -> Result<(Vec<Found>, Vec<FromMap>)> {
    let given_mse = settings.apply.regional_mse;
    let Some(map) = read_map(gauges, folder, settings, log)? else {
        return Ok((
            from_specifications(gauges, given_mse, log)?,
            vec![FromMap::default(); gauges.all.len()],
        ));
    };
    let has_values = folder.is_some_and(|folder| !folder.summary.content.is_skew());
    let at_site = |(number, gauge): (usize, &Gauge)| {
        let is_at_gauge =
            settings.input.location == Location::Gauge && gauge.station.gauge.is_some();
        let found = map.at(number, gauge, gauge.basin.as_deref().filter(|_| !is_at_gauge))?;
        Ok(BasinSkew { found, extrapolation: None })
    };
    let mut read: Vec<Read> = gauges.all.par_iter().enumerate().map(at_site).collect();
    if let Some(folder) = folder {
        fill_from_model(&mut read, gauges, folder, &map, log)?;
    }
    let with_error = |(number, read): (usize, Read)| {
        let BasinSkew { found, extrapolation: of_basin } = match read {
            Ok(read) => read,
            Err(gap) => return (Err(gap), FromMap::default()),
        };
        let MapSkew { skew, mse, std_error, from } = found;
        let mut extrapolation = map.extrapolation(number, &gauges.all[number]);
        extrapolation.extend(of_basin);
        let found = given_mse.or(mse).ok_or(SiteGap::NoError);
        let from_map = FromMap {
            extrapolation,
            value: has_values.then_some(skew),
            std_error: std_error.filter(|_| has_values),
        };
        (found.map(|mse| SiteRegional { estimate: RegionalSkew { skew, mse }, from }), from_map)
    };
    let (mut found, from_map): (Vec<Found>, _) =
        read.into_par_iter().enumerate().map(with_error).unzip();
    if given_mse.is_none() && (!has_values || has_skews(gauges)) {
        raise_small_errors(&mut found, log);
    }
    Ok((found, from_map))
}

fn has_skews(gauges: &Gauges) -> bool {
    gauges.all.iter().any(|gauge| gauge.analysis().skew.is_some())
}

/// None if no map or skew is given.
fn read_map(
    gauges: &Gauges,
    folder: Option<&MapFolder>,
    settings: &Settings,
    log: &Log,
) -> Result<Option<RegionalMap>> {
    let mut places: Vec<Coord> = gauges.all.iter().filter_map(|gauge| gauge.at).collect();
    for basin in gauges.all.iter().filter_map(|gauge| gauge.basin.as_ref()) {
        places.extend(basin.span().to_polygon().exterior().coords());
    }
    if let Some(folder) = folder {
        let map = &folder.summary.content;
        if map.grid.is_plain() {
            places =
                gauges.all.iter().filter_map(|gauge| gauge.station.xy).map(Coord::from).collect();
        }
        if let Some(column) = map.value_column.as_ref().filter(|_| has_skews(gauges)) {
            log.warn(format!(
                "this is a map of the column {column:?}, which is taken to be a skew"
            ));
        }
        if !folder.has_left_out() && has_skews(gauges) {
            log.warn("the map does not hold its gauges' predictions from each other, so a gauge that helped make it counts its own record twice; make the map again");
        }
        return Ok(Some(folder.read(&gauges.all, &places, &gauges.inputs.attribute_names)?));
    }
    match &settings.apply.regional_skew {
        None => Ok(None),
        Some(_) if settings.apply.regional_mse.is_none() => Err(Error::usage(
            "--regional-skew needs --regional-mse, the square of its standard error (0.302 for Bulletin 17B's map)",
        )),
        Some(GivenSkew::Constant(skew)) => Ok(Some(RegionalMap::constant(*skew))),
        Some(GivenSkew::Raster(path)) => Ok(Some(RegionalMap::from_raster(path, &places)?)),
    }
}

fn from_specifications(gauges: &Gauges, given_mse: Option<f64>, log: &Log) -> Result<Vec<Found>> {
    if gauges.all.iter().all(|gauge| gauge.station.details().specification.is_none()) {
        return Err(Error::usage(
            "no regional skew is given; give --map DIR, --regional-skew with --regional-mse, or a specification with GenSkew",
        ));
    }
    let mut found: Vec<Found> = gauges.all.iter().map(specified_skew).collect();
    for regional in found.iter_mut().flatten() {
        regional.estimate.mse = given_mse.unwrap_or(regional.estimate.mse);
    }
    if found.iter().flatten().any(|regional| regional.estimate.mse == 0.0) {
        log.warn("where SkewSE is zero or missing, the regional skew alone is used, as in PeakFQ");
    }
    Ok(found)
}

fn raise_small_errors(found: &mut [Found], log: &Log) {
    let mut raised = 0;
    for regional in found.iter_mut().flatten() {
        if regional.estimate.mse < LEAST_MSE {
            regional.estimate.mse = LEAST_MSE;
            raised += 1;
        }
    }
    if raised > 0 {
        log.warn(format!("the map's MSE is below {LEAST_MSE} at {}, and is raised to {LEAST_MSE}; --regional-mse overrides this", counted(raised, "site")));
    }
}
