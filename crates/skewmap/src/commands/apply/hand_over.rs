//! Hands an analysis on to PeakFQ.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use skewmap_hydro::{AtSite, Specification};
use skewmap_ingest::{PsfFiles, PsfStation, write_psf, write_watstore};
use skewmap_study::Gauge;
use skewmap_text::{counted, first_few, year_runs};

use super::analysis::{Analysis, Outcome};
use crate::commands::side_files::SideFiles;
use crate::error::{Error, Result};
use crate::gauges::{Gauges, floods_of};
use crate::log::Log;
use crate::results::FromMap;

/// Adds the specification at `path` and its peaks to `files`.
pub(super) fn add(
    path: &Path,
    analysis: &Analysis,
    confidence: Option<f64>,
    files: &mut SideFiles,
    log: &Log,
) -> Result<()> {
    let Analysis { gauges, outcomes, .. } = analysis;
    if outcomes.iter().any(|outcome| outcome.mixture.is_some()) {
        return Err(Error::usage("PeakFQ cannot combine causes; leave out --psf, or the causes"));
    }
    let given = match &gauges.inputs.specifications[..] {
        [] => "",
        [(_, text)] => text,
        _ => {
            return Err(Error::input(
                "--psf rewrites one specification, and several are among the inputs; give one at a time",
            ));
        }
    };
    let has_peaks = analysis.has_peaks();
    let stations = stations_to_write(gauges, outcomes, has_peaks, log);
    if stations.is_empty() {
        return Err(Error::input(
            "no station has what PeakFQ needs, so --psf has nothing to write; run without it to see each site's reason",
        ));
    }
    warn_of_differences(&stations, log);

    let line_end = if given.contains("\r\n") { "\r\n" } else { "\n" };
    let stem = plain_stem(path);
    let peak_file = has_peaks.then(|| free_peak_file(path, &stem, files));
    let psf =
        PsfFiles { peak_file: peak_file.as_deref(), output_stem: &stem, confidence, line_end };
    let about = format!("for {}", counted(stations.len(), "station"));
    files.add("--psf", path.to_owned(), write_psf(given, &stations, psf), about)?;
    if let Some(name) = peak_file {
        files.add(
            "--psf",
            path.with_file_name(name),
            write_watstore(&stations, line_end),
            "with their peaks".into(),
        )?;
    }
    Ok(())
}

/// PeakFQ stops at the first station that it cannot fit.
fn stations_to_write<'a>(
    gauges: &'a Gauges,
    outcomes: &[Outcome],
    has_peaks: bool,
    log: &Log,
) -> Vec<PsfStation<'a>> {
    let is_given = !gauges.inputs.specifications.is_empty();
    let mut taken: HashSet<String> =
        gauges.all.iter().map(|gauge| gauge.station.id.to_string()).collect();
    let mut stations = Vec::new();
    let mut left_out = Vec::new();
    let mut renamed = Vec::new();
    for (gauge, Outcome { estimate, from_map, .. }) in gauges.all.iter().zip(outcomes) {
        // A specification that was given keeps its own choice of stations.
        if is_given && !gauge.specification().is_from_file {
            continue;
        }
        let can_run = if has_peaks {
            estimate.curve.is_some() && !is_too_dry(gauge)
        } else {
            estimate.regional.is_some()
        };
        if !can_run {
            left_out.push(gauge.station.id.to_string());
            continue;
        }
        // The user's own cards name the stations of a specification that comes without peaks.
        let id = match is_given && !has_peaks {
            true => gauge.station.id.to_string(),
            false => PsfStation::writable_id(&gauge.station.id, |id| taken.contains(id)),
        };
        if taken.insert(id.clone()) {
            renamed.push(format!("{} as {id}", gauge.station.id));
        }
        stations.push(PsfStation {
            id,
            station: &gauge.station,
            peaks: gauge.analysis().peaks.as_deref(),
            specification: Specification {
                skew_option: Some(estimate.option),
                ..gauge.specification()
            },
            regional: estimate.regional,
            remarks: remarks(gauge, from_map, gauges),
        });
    }
    if !left_out.is_empty() {
        let lacking = if has_peaks { "floods" } else { "a regional skew" };
        log.warn(format!(
            "{} left out of the specification, since PeakFQ would stop at a site without {lacking}: {}",
            counted(left_out.len(), "site"),
            first_few(left_out.into_iter())
        ));
    }
    if !renamed.is_empty() {
        log.warn(format!(
            "PeakFQ's ids have up to 15 plain characters, in upper case and without H, Y, N or Z, \
             so the specification writes {}",
            renamed.join("; ")
        ));
    }
    let names = stations.iter().filter_map(|written| written.station.details().name.as_deref());
    let with_sign: Vec<String> =
        names.filter(|name| name.contains('#')).map(|name| format!("{name:?}")).collect();
    if !with_sign.is_empty() {
        log.warn(format!(
            "PeakFQ 8 stops at a #, so it is written as No. in {}",
            first_few(with_sign.into_iter())
        ));
    }
    stations
}

/// What the lines and cards cannot show.
fn remarks(gauge: &Gauge, from_map: &FromMap, gauges: &Gauges) -> Vec<String> {
    let mut remarks =
        Vec::from_iter(from_map.source.as_ref().map(|source| format!("GenSkew is {source}")));
    if gauges.duration.is_some() {
        remarks.push(format!("these peaks are {}", floods_of(gauges.duration)));
    }
    if let Some((index, extension)) = gauge.station.details().extension.as_deref() {
        let years = year_runs(&Vec::from_iter(extension.added.iter().map(|peak| peak.year)));
        remarks.push(format!("the peaks of {years} are estimated from {index} by MOVE.3"));
    }
    remarks
}

/// Plain moments go over as Bulletin 17B, which stops where half the years are dry.
fn is_too_dry(gauge: &Gauge) -> bool {
    gauge.analysis().fit.as_ref().is_some_and(|fit| fit.flowing_share <= 0.5)
}

fn warn_of_differences(stations: &[PsfStation], log: &Log) {
    let method_of = |station: &PsfStation| station.peaks.map(|peaks| peaks.method);
    if stations.iter().filter_map(method_of).any(|method| method != AtSite::B17c) {
        log.warn("the specification needs PeakFQ 7, since version 8 has no Bulletin 17B analysis");
    }
    let by_moments: Vec<_> =
        stations.iter().filter(|station| method_of(station) == Some(AtSite::Moments)).collect();
    if !by_moments.is_empty() {
        let dry = by_moments
            .iter()
            .filter(|station| station.peaks.is_some_and(|peaks| peaks.dry_years() > 0))
            .count();
        let zeros = if dry > 0 {
            format!(
                "; it adjusts for zeros in its own way, so its floods will differ at {}",
                counted(dry, "station")
            )
        } else {
            String::new()
        };
        log.warn(format!("PeakFQ has no equivalent of --at-site moments, and is given Bulletin 17B without its outlier tests{zeros}"));
    }
}

/// PeakFQ ends a file's name at a space.
fn plain_stem(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    stem.chars().map(|c| if c.is_ascii_alphanumeric() || c == '-' { c } else { '_' }).collect()
}

/// A name that is new, or that of the peaks of the specification which is being replaced.
fn free_peak_file(path: &Path, stem: &str, files: &SideFiles) -> String {
    let replaced = std::fs::read_to_string(path).unwrap_or_default();
    let mut name = format!("{stem}-peaks.wat");
    let mut number = 1;
    loop {
        let file: PathBuf = path.with_file_name(&name);
        let is_ours =
            replaced.lines().any(|line| line == format!("I ASCI {name}")) && !files.is_input(&file);
        if !file.exists() || is_ours {
            return name;
        }
        number += 1;
        name = format!("{stem}-peaks-{number}.wat");
    }
}
