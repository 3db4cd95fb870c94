//! One site's floods of several durations, side by side.

use skewmap_study::Flag;
use skewmap_text::{counted, first_few};

use super::analysis::Row;
use crate::error::{Error, Result};
use crate::log::Log;
use crate::results::{RETURN_PERIODS, ReviewFlag};
use crate::settings::Settings;

/// The settings of each duration, from the shortest up; or those of annual peaks.
pub(super) fn settings_of_each(settings: &Settings) -> Result<Vec<Settings>> {
    let mut durations = settings.input.record.durations.clone();
    durations.sort();
    durations.dedup();
    if durations.is_empty() {
        return Ok(vec![settings.clone()]);
    }
    let record = &settings.input.record;
    let has_flows = !record.perceptions.is_empty()
        || !record.intervals.is_empty()
        || record.low_thresholds.iter().any(|threshold| threshold.value > 0.0);
    for (is_given, what) in [
        (settings.apply.map.is_some(), "a map"),
        (settings.apply.psf.is_some(), "a PeakFQ specification"),
        (has_flows, "a threshold or an interval"),
        (
            settings.apply.season.is_some() || settings.input.columns.cause.is_some(),
            "a combination of causes",
        ),
    ] {
        if is_given && durations.len() > 1 {
            return Err(Error::usage(format!(
                "{what} is for one duration; give one --duration at a time"
            )));
        }
    }
    let of_one = |days| {
        let mut own = settings.clone();
        own.input.record.durations = vec![days];
        own
    };
    Ok(durations.into_iter().map(of_one).collect())
}

/// `rows` have each site's durations together, from the shortest up.
pub(super) fn flag_crossings(rows: &mut [Row], return_periods: &[f64], log: &Log) {
    let mut periods = [return_periods, &RETURN_PERIODS].concat();
    periods.sort_by(f64::total_cmp);
    let mut crossings = Vec::new();
    for site in rows.chunk_by_mut(|a, b| a.site.id == b.site.id) {
        let mut first = None;
        for longer in 1..site.len() {
            let crossing = (0..longer)
                .rev()
                .find_map(|shorter| crossing(&site[shorter], &site[longer], &periods));
            let Some(flag) = crossing else { continue };
            site[longer].site.add_flag(ReviewFlag::of(&flag));
            first.get_or_insert(flag);
        }
        if let Some(Flag::CurvesCross { shorter_days, longer_days, return_period }) = first {
            crossings.push(format!(
                "{} ({longer_days}d above {shorter_days}d at {return_period} years)",
                site[0].site.id
            ));
        }
    }
    if !crossings.is_empty() {
        log.warn(format!(
            "the curves of two durations cross at {}, though the flows cannot; review their skews: {}",
            counted(crossings.len(), "site"),
            first_few(crossings.into_iter())
        ));
    }
}

fn crossing(shorter: &Row, longer: &Row, periods: &[f64]) -> Option<Flag> {
    let flood = |row: &Row, years: f64| {
        let curve = row.estimate.curve_in_use()?;
        Some(row.gauge.analysis().fit.as_ref()?.flow(curve, years.recip()))
    };
    let is_above = |&&years: &&f64| {
        flood(longer, years).zip(flood(shorter, years)).is_some_and(|(a, b)| a > b)
    };
    Some(Flag::CurvesCross {
        shorter_days: shorter.site.duration?.0,
        longer_days: longer.site.duration?.0,
        return_period: *periods.iter().find(is_above)?,
    })
}
