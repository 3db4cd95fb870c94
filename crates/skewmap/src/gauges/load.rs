//! Reads the inputs, and has each station screened.

use std::collections::HashSet;
use std::sync::Arc;

use rayon::prelude::*;
use skewmap_gis::Crs;
use skewmap_ground::StationLayers;
use skewmap_hydro::{Codes, LonLat, Screening};
use skewmap_study::{Gauge, Outline, Purpose, ScreeningRules, require_record_lengths, weigh};

use super::basins::warn_of_flagged;
use super::excluded::excluded_ids;
use super::plain_points::PlainPoints;
use super::remarks::remark;
use super::set::Gauges;
use super::{amendments, duration, extension, named, places};
use crate::command::Command;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::polygons::input_crs;
use crate::settings::{Area, InputSettings, KeptPeaks, OutputKind, Settings};

/// What a map needs of the stations, beyond what the settings say.
#[derive(Default)]
pub(crate) struct Needs {
    /// Those of its covariates.
    pub(crate) columns: Vec<String>,
    /// Whether it lies in plain x and y.
    pub(crate) is_plain: bool,
}

impl Gauges {
    /// Those of the inputs, and then the `points`. Either may be none.
    pub(crate) fn of_sites(
        command: Command,
        settings: &Settings,
        points: &[LonLat],
        needs: Needs,
        log: &Log,
    ) -> Result<Self> {
        if settings.inputs.is_empty() && points.is_empty() {
            return Err(Error::usage("no site is given; name an INPUT, or give --point lon,lat"));
        }
        let mut gauges = Self::load(command, settings, needs, log)?;
        for &at in points {
            gauges.all.push(Gauge::ungauged(format!("point {} {}", at.lon, at.lat), at));
        }
        Ok(gauges)
    }

    pub(crate) fn load(
        command: Command,
        settings: &Settings,
        needs: Needs,
        log: &Log,
    ) -> Result<Self> {
        let input = &settings.input;
        let is_of_sites = matches!(command, Command::Apply | Command::Basins | Command::Skews);
        let purpose = if is_of_sites { Purpose::Floods } else { Purpose::Regional };
        if settings.inputs.is_empty() && purpose == Purpose::Regional {
            return Err(Error::usage(
                "no INPUT is given; name a table of stations or peaks, or try `skewmap example examples`",
            ));
        }
        if input.first_year.zip(input.last_year).is_some_and(|(first, last)| first > last) {
            return Err(Error::usage("--first-year is after --last-year; swap them"));
        }
        let given_crs = input_crs(settings)?;
        let mut layers = StationLayers::new(input.reading.layer.as_deref(), given_crs.as_ref());
        let lists_stations = lists_stations(command, settings);
        let mut options = input.for_reading(needs.columns)?;
        options.skips_other_columns = !lists_stations;
        options.season = settings.apply.season.filter(|_| command == Command::Apply);
        let mut inputs = skewmap_ingest::read(&settings.inputs, &options, &mut layers)?;
        for note in inputs.notes.drain(..) {
            log.note(note);
        }
        for warning in inputs.warnings.drain(..) {
            log.warn(warning);
        }
        let mut stations = std::mem::take(&mut inputs.stations);
        let fits_records = !matches!(command, Command::Basins | Command::Skews);
        if !fits_records {
            for details in stations.iter_mut().filter_map(|station| station.details.get_mut()) {
                details.peaks.clear();
            }
        }
        let basins: Vec<_> = layers.basins.into_iter().map(Outline::new).map(Arc::new).collect();
        let layer_crs = layers.crs;
        let crs = match given_crs {
            Some(_) if stations.iter().all(|station| station.xy.is_none()) => {
                if basins.is_empty()
                    && settings.output.boundary.is_none()
                    && settings.model.regions.is_none()
                    && settings.method.barriers.is_none()
                {
                    log.warn_of_usage("--input-crs has no effect without x and y columns; name them with --x-column and --y-column");
                }
                None
            }
            Some(crs) => {
                // A grid in another system, and covariates, are reached through degrees.
                let in_own_system = settings.grid.crs.is_none() && settings.grid.like.is_none();
                let is_bare =
                    !lists_stations && in_own_system && settings.model.covariates.is_empty();
                skewmap_ground::locate(&mut stations, &crs, !is_bare)?;
                Some(crs)
            }
            None if needs.is_plain => Some(Crs::plain()),
            None if places::is_plain(&stations, command, settings) => {
                log.warn("x and y have no coordinate system, so they are taken as plain metres and there is no base map or QGIS project; --input-crs gives them one");
                Some(Crs::plain())
            }
            None => {
                places::drop_unreferenced(&mut stations, command, log)?;
                None
            }
        };

        log.progress("computing station skews", 0, 1);
        let excluded = excluded_ids(input, &stations, log)?;
        let excluded_as = excluded[..input.exclude.len()].to_vec();
        let rules = screening_rules(input, purpose, excluded.into_iter().collect());
        let chosen = named::chosen(&input.sites, &stations)?;
        if fits_records {
            amendments::amend(&mut stations, &chosen, &input.record, &rules, log)?;
            extension::extend(&mut stations, &input.record.extensions, &rules, log)?;
        }
        if !input.sites.is_empty() {
            let mut chosen = chosen.into_iter();
            stations.retain(|_| chosen.next() == Some(true));
        }
        let mut plain = PlainPoints::default();
        if command == Command::Map && layer_crs.is_none() && PlainPoints::will_do_for(settings) {
            plain = PlainPoints::take(&mut stations, crs.is_some(), &rules);
        }
        let assess = |station| {
            let mut gauge = Gauge::assess(station, &rules);
            gauge.basin = gauge.station.details().basin.map(|number| basins[number].clone());
            gauge
        };
        let mut all: Vec<Gauge> = stations.into_par_iter().map(assess).collect();
        if purpose == Purpose::Regional && !rules.maps_given_value && all.iter().any(Gauge::is_used)
        {
            let has_lengths = require_record_lengths(&mut all);
            if !has_lengths && !rules.uses_given_weight {
                log.warn("there are no record lengths (a years column), so weights are equal and no bias is corrected");
            }
        }
        weigh(&mut all, &rules);
        let value_column = if rules.maps_given_value { input.columns.value.clone() } else { None };
        let layout = options.layouts.map(|layouts| layouts.text);
        let crs = crs.or(layer_crs);
        let duration = match value_column {
            Some(_) => None,
            None => duration::of_all(&all, &inputs, input.record.durations.first().copied())?,
        };
        let gauges =
            Self { all, plain, rules, inputs, crs, value_column, duration, layout, excluded_as };
        if !is_of_sites {
            let flagged = gauges
                .all
                .iter()
                .map(|gauge| &gauge.station)
                .filter(|station| station.details().centroid.is_none());
            let flags =
                flagged.map(|station| (station.id.as_str(), station.details().basin_flags.clone()));
            warn_of_flagged(
                flags,
                "and so left at the gauge; to use a basin, empty its flags",
                log,
            );
        }
        remark(&gauges, input, log);
        Ok(gauges)
    }
}

/// Whether anything is made of the stations beyond a surface of their values.
fn lists_stations(command: Command, settings: &Settings) -> bool {
    command != Command::Map
        || settings.input.columns.value.is_none()
        || settings.output.wants(OutputKind::Stations)
        || settings.output.wants(OutputKind::Report)
}

fn screening_rules(
    input: &InputSettings,
    purpose: Purpose,
    excluded: HashSet<String>,
) -> ScreeningRules {
    let mut keep = Codes::default();
    for kind in &input.keep {
        keep = keep
            | match kind {
                KeptPeaks::Regulated => Codes::REGULATED,
                KeptPeaks::Urban => Codes::URBAN,
                KeptPeaks::DamFailure => Codes::DAM_FAILURE,
            };
    }
    ScreeningRules {
        purpose,
        at_site: input.at_site,
        peaks: Screening { keep, first_year: input.first_year, last_year: input.last_year },
        min_years: input.min_years,
        min_effective_years: input.min_effective_years,
        min_area_km2: input.min_area.map(Area::km2),
        max_area_km2: input.max_area.map(Area::km2),
        excluded,
        location: input.location,
        bias: input.bias,
        weighting: input.weighting,
        maps_given_value: purpose == Purpose::Regional && input.columns.value.is_some(),
        uses_given_weight: purpose == Purpose::Regional && input.columns.weight.is_some(),
    }
}
