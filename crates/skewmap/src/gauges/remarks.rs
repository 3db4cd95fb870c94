//! What the user is told about the stations.

use std::collections::BTreeMap;

use skewmap_hydro::{Codes, Omission};
use skewmap_study::{Bias, Flag};
use skewmap_text::{counted, first_few, year_runs};

use super::set::Gauges;
use crate::log::Log;
use crate::settings::InputSettings;
use crate::words::flag_kind;

pub(super) fn remark(gauges: &Gauges, settings: &InputSettings, log: &Log) {
    note_omitted_peaks(gauges, log);
    let trending: Vec<_> = gauges
        .used()
        .filter(|gauge| gauge.analysis().trend.is_some_and(|trend| trend.p_value < 0.05))
        .collect();
    if !trending.is_empty() {
        let ids = first_few(trending.iter().map(|gauge| gauge.station.id.to_string()));
        log.warn(format!(
            "the peaks have a trend (Mann-Kendall, p < 0.05) at {} still in use: {ids}",
            counted(trending.len(), "station")
        ));
    }
    warn_of_doubtful_skews(gauges, log);
    warn_of_version_8(gauges, log);
    warn_of_missing_thresholds(gauges, log);
    warn_of_idle_options(gauges, settings, log);
    let without_area =
        gauges.used().filter(|gauge| gauge.station.details().area_km2.is_none()).count();
    if without_area > 0 && settings.min_area.or(settings.max_area).is_some() {
        log.warn(format!(
            "the limit on area cannot be applied to {} without one",
            counted(without_area, "station")
        ));
    }
}

fn warn_of_doubtful_skews(gauges: &Gauges, log: &Log) {
    let mut by_meaning: BTreeMap<_, Vec<String>> = BTreeMap::new();
    for gauge in gauges.used().filter(|_| !gauges.rules.maps_given_value) {
        for flag in gauge.skew_flags() {
            let detail = match flag {
                Flag::WildSkew { skew } => format!(" ({skew:+.2})"),
                _ => String::new(),
            };
            by_meaning
                .entry(flag_kind(&flag).1)
                .or_default()
                .push(format!("{}{detail}", gauge.station.id));
        }
    }
    for (meaning, ids) in by_meaning {
        log.warn(format!(
            "at {} in use, {meaning}: {}",
            counted(ids.len(), "station"),
            first_few(ids.into_iter())
        ));
    }
}

fn warn_of_version_8(gauges: &Gauges, log: &Log) {
    let mut under_threshold = Vec::new();
    let mut unbounded = Vec::new();
    for gauge in &gauges.all {
        let Some((peaks, specification)) =
            gauge.analysis().peaks.as_ref().zip(gauge.station.details().specification.as_ref())
        else {
            continue;
        };
        let (first, second) = skewmap_hydro::years_that_version_8_drops(peaks, specification);
        for (years, stations) in [(first, &mut under_threshold), (second, &mut unbounded)] {
            if !years.is_empty() {
                stations.push(format!("{} ({})", gauge.station.id, counted(years.len(), "year")));
            }
        }
    }
    for (stations, what) in [
        (under_threshold, "a year whose peak is left out counts as below its perception threshold"),
        (
            unbounded,
            "a year with an Interval from 0 to infinity counts towards the record's length",
        ),
    ] {
        if !stations.is_empty() {
            log.warn(format!("as in PeakFQ 7, {what}, but PeakFQ 8 drops it; to drop it here, give it a PCPT_Thresh of 1E+20 1E+20: {}", first_few(stations.into_iter())));
        }
    }
}

/// In PeakFQ, the thresholds that are given must cover the gauged years too.
fn warn_of_missing_thresholds(gauges: &Gauges, log: &Log) {
    let mut stations = Vec::new();
    let mut first_line = None;
    for gauge in &gauges.all {
        let omitted = gauge.analysis().peaks.iter().flat_map(|peaks| &peaks.omitted);
        let gauged = omitted.filter(|(peak, why)| {
            *why == Omission::NoThreshold && !peak.codes.has(Codes::HISTORIC)
        });
        let years: Vec<i32> = gauged.map(|(peak, _)| peak.year).collect();
        if let Some((first, last)) = years.first().zip(years.last()) {
            first_line.get_or_insert(format!("PCPT_Thresh {first} {last} 0 1E+20"));
            stations.push(format!("{} ({})", gauge.station.id, year_runs(&years)));
        }
    }
    if let Some(line) = first_line {
        log.warn(format!(
            "gauged peaks are left out, because the specification has no PCPT_Thresh for their years: {}. To \
             use them, put one for the gauged years above the station's others, as in \"{line}\"",
            first_few(stations.into_iter())
        ));
    }
}

fn note_omitted_peaks(gauges: &Gauges, log: &Log) {
    let mut counts: BTreeMap<_, usize> = BTreeMap::new();
    for peaks in gauges.all.iter().filter_map(|gauge| gauge.analysis().peaks.as_deref()) {
        for (_, why) in &peaks.omitted {
            *counts.entry(why).or_default() += 1;
        }
    }
    if !counts.is_empty() {
        let kinds: Vec<String> =
            counts.iter().map(|(why, count)| format!("{count} {why}")).collect();
        log.note(format!(
            "peaks left out, as the station table's peaks_left_out lists them: {}",
            kinds.join("; ")
        ));
    }
}

fn warn_of_idle_options(gauges: &Gauges, settings: &InputSettings, log: &Log) {
    let has_peaks = gauges.all.iter().any(|gauge| gauge.analysis().peaks.is_some());
    for (option, is_given) in [
        ("at-site", settings.at_site.is_some()),
        ("keep", !settings.keep.is_empty()),
        ("first-year", settings.first_year.is_some()),
        ("last-year", settings.last_year.is_some()),
    ] {
        if is_given && !has_peaks {
            log.warn_of_usage(format!("--{option} has no effect without peaks"));
        }
    }
    if settings.bias != Bias::Tasker
        && gauges.used().all(|gauge| {
            gauge.analysis().fit.is_none() && gauge.station.details().unbiased_skew.is_some()
        })
    {
        log.warn_of_usage("--bias has no effect on an unbiased_skew column; to correct the skew column instead, give --skew-column skew");
    }
}
