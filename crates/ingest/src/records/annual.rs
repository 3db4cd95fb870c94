//! Readings that are annual peaks.

use std::collections::BTreeMap;

use skewmap_hydro::{Origin, Peak, Station, Unread};

use super::Table;
use super::record::Reading;
use crate::Role;
use crate::peak_years::is_crowded;
use crate::remarks::Remarks;

/// The kind of year that a table has one peak to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Years {
    Water,
    Calendar,
}

impl Years {
    fn of(self, reading: &Reading) -> i32 {
        match self {
            Self::Water => reading.when.water_year,
            Self::Calendar => reading.when.calendar_year,
        }
    }
}

/// Whether some year has so many readings in a row that they may be a short series.
pub(super) fn has_a_full_year(readings: &[Reading]) -> bool {
    readings.chunk_by(|a, b| a.when.water_year == b.when.water_year).any(|year| year.len() >= 12)
}

/// How many of a record's years have several different flows, and how many years it has.
fn repeated_years(readings: &[Reading], kind: Years) -> (usize, usize) {
    let mut years = BTreeMap::new();
    for reading in readings.iter().filter(|reading| reading.is_used) {
        if let Some(flow) = reading.flow {
            let (first, differs) = years.entry(kind.of(reading)).or_insert((flow, false));
            *differs |= *first != flow;
        }
    }
    (years.values().filter(|(_, differs)| *differs).count(), years.len())
}

/// Those two counts, if they are too many for one gauge's annual peaks.
pub(super) fn crowding(readings: &[Reading], kind: Years) -> Option<(usize, usize)> {
    Some(repeated_years(readings, kind)).filter(|&(repeated, years)| is_crowded(repeated, years))
}

/// Maxima of calendar years would collide if they were put into water years, and the reverse.
pub(super) fn choose_years<'a>(
    table: &Table,
    records: impl Iterator<Item = &'a [Reading]>,
    remarks: &mut Remarks,
) -> Years {
    let mut by_water = 0;
    let mut by_calendar = 0;
    for readings in records {
        by_water += repeated_years(readings, Years::Water).0;
        by_calendar += repeated_years(readings, Years::Calendar).0;
    }
    let has_dates = table.has(Role::Date);
    let is_by_calendar = match table.first_water_month() {
        Some(_) => false,
        None if has_dates => by_calendar == 0 && by_water >= 2,
        None => by_calendar <= by_water,
    };
    let name = table.name();
    if is_by_calendar && has_dates {
        remarks.note(format!(
            "{name} has one peak to each calendar year, and is read so; --water-year-start 10 would \
             put them into water years"
        ));
    } else if !is_by_calendar && by_calendar < by_water {
        let warning =
            format!("{name}: if these are calendar-year peaks, give --water-year-start 1");
        remarks.warn("tables of calendar years", warning);
    }
    if is_by_calendar { Years::Calendar } else { Years::Water }
}

pub(super) fn add_peaks(
    readings: &[Reading],
    kind: Years,
    station: &mut Station,
    remarks: &mut Remarks,
) {
    for three in readings.windows(3) {
        let [before, own, after] = [0, 1, 2].map(|place| kind.of(&three[place]));
        let between = (before + after) / 2;
        let fills_gap = before.abs_diff(after) == 2 && own.abs_diff(between) > 3;
        if fills_gap && three[1].codes == three[0].codes && is_in_order(readings, kind) {
            let origin = Origin { number: three[1].line as usize, ..station.origin.clone() };
            let warning = format!(
                "{origin}: the year {own} stands between {before} and {after}; should it be {between}?"
            );
            remarks.warn("years out of order", warning);
        }
    }
    // Where no peak is to be used, it is the station that is meant.
    let is_all_unused = readings.iter().all(|reading| !reading.is_used);
    if !is_all_unused && readings.iter().any(|reading| !reading.is_used) {
        let table = station.origin.source.rsplit_once(", ").map_or("", |(table, _)| table);
        remarks.note_on(table, "the peaks that are marked as not used are left out".into());
    }
    let details = station.details_mut();
    if is_all_unused && !readings.is_empty() {
        details.unused = Some("marked as not used".into());
    }
    details.peaks.reserve_exact(readings.len());
    for reading in readings {
        let year = kind.of(reading);
        if reading.is_used || is_all_unused {
            details.peaks.push(Peak { year, flow: reading.flow, codes: reading.codes });
            details.highest_since.extend(reading.since.map(|since| (year, since.into())));
        } else {
            details.unread.push((Unread::Marked, year));
        }
    }
}

/// Whether most rows follow from the one before, as they do not in a table that is sorted by flow.
fn is_in_order(readings: &[Reading], kind: Years) -> bool {
    let steps =
        readings.windows(2).filter(|pair| kind.of(&pair[0]).abs_diff(kind.of(&pair[1])) == 1);
    2 * steps.count() > readings.len()
}
