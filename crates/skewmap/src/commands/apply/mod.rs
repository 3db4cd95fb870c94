//! `skewmap apply`.

mod estimate;
mod source;

use std::collections::BTreeMap;
use std::path::Path;

use estimate::Estimate;
use geo::{BoundingRect, Coord};
use rayon::prelude::*;
use skewmap_ingest::{PsfStation, Station, write_psf};
use source::Source;

use super::Output;
use crate::cli::input_options::Location;
use crate::cli::{ApplyArgs, Settings};
use crate::csv_text;
use crate::failure::{Failure, Result};
use crate::gauges::{Gauge, Gauges, Purpose};
use crate::log::{Log, counted, first_few};

/// No USGS study in Faber's table has a regional MSE below 0.08. One far below it would let the
/// map all but override the gauge, on the strength of an error that is itself uncertain.
const LEAST_MSE: f64 = 0.05;

pub(super) fn run(args: &ApplyArgs, settings: &Settings, log: &Log) -> Result<Output> {
    if args.input.inputs.is_empty() && args.point.is_empty() {
        return Err(Failure::usage("no site is given; name an INPUT, or give --point lon,lat"));
    }
    let summary = args.map.as_deref().map(source::read_summary).transpose()?;
    let fits = summary.iter().filter_map(|summary| summary["fits"].as_array());
    let covariates = fits
        .flat_map(|fits| source::equations(fits))
        .flat_map(|(_, terms)| terms)
        .filter_map(|(term, _)| Some(term?.column()));
    let mut gauges = Gauges::load(&args.input, covariates.collect(), Purpose::Apply, log)?;
    for at in &args.point {
        let record = Station { id: format!("point {} {}", at.lon, at.lat), ..Station::default() };
        gauges.all.push(Gauge {
            record,
            at: Some(Coord { x: at.lon, y: at.lat }),
            reason: Some("no record".into()),
            ..Gauge::default()
        });
    }
    let corners = gauges
        .basins
        .iter()
        .filter_map(BoundingRect::bounding_rect)
        .flat_map(|span| span.to_polygon().exterior().0.clone());
    let source = Source::open(
        args,
        summary,
        &gauges.all.iter().filter_map(|gauge| gauge.at).chain(corners).collect::<Vec<_>>(),
        log,
    )?;
    if source.is_specified() && gauges.all.iter().all(|gauge| gauge.record.specification.is_none())
    {
        return Err(Failure::usage(
            "no regional skew is given; give --map DIR, --regional-skew with --regional-mse, or a specification with GenSkew",
        ));
    }

    let lookup = |gauge: &Gauge| {
        let basin = gauge
            .record
            .basin
            .filter(|_| args.input.location == Location::Centroid || gauge.record.gauge.is_none());
        source.at(gauge, basin.map(|basin| &gauges.basins[basin]), &gauges)
    };
    let mut lookups: Vec<_> = gauges.all.par_iter().map(lookup).collect();
    let too_small = lookups
        .iter_mut()
        .flatten()
        .filter(|regional| source.is_computed && regional.mse < LEAST_MSE);
    let raised = too_small.map(|regional| regional.mse = LEAST_MSE).count();
    if raised > 0 {
        log.warn(format!("the map's MSE is below {LEAST_MSE} at {}, and is raised to {LEAST_MSE}; --regional-mse overrides this", counted(raised, "site")));
    }
    if source.is_specified() && lookups.iter().flatten().any(|regional| regional.mse == 0.0) {
        log.warn("where SkewSE is zero or missing, the regional skew alone is used, as in PeakFQ");
    }
    let estimates: Vec<Estimate> = gauges
        .all
        .par_iter()
        .zip(lookups)
        .map(|(gauge, lookup)| Estimate::new(gauge, lookup))
        .collect();

    let with_floods = gauges.all.iter().any(|gauge| gauge.peaks.is_some());
    let rows: Vec<_> = estimates.par_iter().map(|estimate| estimate.row(with_floods)).collect();
    let mut closing = closing_lines(&estimates);
    if let Some(path) = &args.psf {
        closing.push(write_specification(path, &estimates, &gauges, settings, log)?);
    }
    Ok(Output {
        text: csv_text::table(estimate::header(with_floods), rows)?,
        closing,
        summary: None,
    })
}

fn closing_lines(estimates: &[Estimate]) -> Vec<String> {
    let count =
        |has: fn(&Estimate) -> bool| estimates.iter().filter(|estimate| has(estimate)).count();
    let (regional, weighted) = (
        count(|estimate| estimate.regional.is_some()),
        count(|estimate| estimate.weighted_skew.is_some()),
    );
    let mut by_reason: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for estimate in estimates {
        for reason in &estimate.reasons {
            by_reason
                .entry(reason.split(" (").next().unwrap_or(reason))
                .or_default()
                .push(estimate.gauge.record.id.clone());
        }
    }
    let gaps = by_reason.into_iter().map(|(reason, ids)| {
        format!("{}, {reason}: {}", counted(ids.len(), "site"), first_few(ids.into_iter()))
    });
    [format!(
        "{}: {regional} with a regional skew, {weighted} with a weighted skew",
        counted(estimates.len(), "site")
    )]
    .into_iter()
    .chain(gaps)
    .collect()
}

fn write_specification(
    path: &Path,
    estimates: &[Estimate],
    gauges: &Gauges,
    settings: &Settings,
    log: &Log,
) -> Result<String> {
    if path.canonicalize().is_ok_and(|path| {
        gauges
            .files(settings.paths())
            .iter()
            .any(|input| input.canonicalize().is_ok_and(|input| input == path))
    }) {
        return Err(Failure::in_file(
            path,
            "this is one of the inputs, which are never changed; give --psf another name",
        ));
    }
    let given = &gauges.inputs.specifications;
    if given.len() > 1 {
        return Err(Failure::new(
            "--psf rewrites one specification, and several are among the inputs; give one at a time",
        ));
    }
    let entry = |estimate: &Estimate| {
        let (gauge, regional) = (estimate.gauge, estimate.regional?);
        let settings = gauge.peaks.as_ref().map_or(vec!["SkewOpt Weighted".into()], |peaks| {
            PsfStation::settings_for(peaks, &gauge.specification())
        });
        Some(PsfStation {
            id: gauge.record.id.clone(),
            skew: regional.skew,
            standard_error: regional.mse.sqrt(),
            settings,
        })
    };
    // A specification that was given keeps its own choice of stations.
    let is_listed =
        |estimate: &&Estimate| given.is_empty() || estimate.gauge.record.specification.is_some();
    let listed: Vec<&Estimate> = estimates.iter().filter(is_listed).collect();
    let stations: Vec<PsfStation> = listed
        .iter()
        .filter_map(|estimate| entry(estimate))
        .filter(|station| !station.id.contains(char::is_whitespace))
        .collect();
    if stations.len() < listed.len() {
        log.warn(format!("the specification gets no GenSkew for {} without a regional skew, or with a space in the id", counted(listed.len() - stations.len(), "site")));
    }
    let header = match gauges.inputs.peak_files.first() {
        Some((kind, file)) => {
            format!("I {kind} {}\n", file.file_name().unwrap_or_default().display())
        }
        None => "' Name the peak file on the next line.\nI ASCI peaks.txt\n".to_owned(),
    };
    crate::folder::write_file(
        path,
        write_psf(given.first().map_or(&header, |(_, text)| text), &stations).as_bytes(),
    )?;
    Ok(format!(
        "Wrote {}, with GenSkew and SkewSE for {}",
        path.display(),
        counted(stations.len(), "station")
    ))
}
