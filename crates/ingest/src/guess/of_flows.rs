//! A table whose cells are peaks, or a series of flows.

use super::claims::Strength;
use super::draft::Draft;
use super::roles::Rivals;
use super::sample::looks_measured;
use super::vocabulary::Sense;
use super::{cell_habits, facts, flows, ids, of_stations, selectors, spread, times, title};
use crate::{Error, Role};

/// Returns whether the table is one of flows.
pub(super) fn settle(draft: &mut Draft, for_time: Option<Rivals>) -> Result<bool, Error> {
    if let Some(rivals) = for_time {
        check_times(draft, rivals)?;
    }
    let found = if has_column_for_each_year(draft) || title::find_peaks_of_its_year(draft)? {
        Ok(true)
    } else {
        has_dated_rows(draft)
    };
    flows::note_units(draft);
    if !found? {
        return Ok(false);
    }
    flows::describe(draft)?;
    facts::find_station_rows(draft);
    facts::find_unit(draft)?;
    selectors::find(draft);
    cell_habits::find_filled_down(draft);
    times::find_kind_of_year(draft);
    cell_habits::find_reasons_for_gaps(draft);
    cell_habits::find_nines(draft)?;
    Ok(true)
}

/// A catalogue of stations may have any number of dates.
fn check_times(draft: &mut Draft, mut rivals: Rivals) -> Result<(), Error> {
    let has_flow_words =
        draft.free().iter().any(|&place| draft.headings[place].statistic().is_some());
    let is_row_a_station = draft.find(Role::Id).is_some_and(|id| draft.sample.is_unique(id));
    if is_row_a_station || draft.has_place() && !has_flow_words {
        return Ok(());
    }
    if rivals.role == Role::Year {
        rivals.role = Role::WaterYear;
    }
    Err(rivals.stop(draft))
}

fn has_column_for_each_year(draft: &mut Draft) -> bool {
    // The first or the last year of a record is no time of a flow.
    let dates_flows = |place: usize| {
        draft.strengths[place] > Strength::Faint
            || !draft.headings[place].has_any(&[Sense::First, Sense::Last])
    };
    // "Year" may also start a row of years.
    let holds_years = |&place: &usize| draft.sample.cells(place).any(looks_measured);
    let has_year = Role::YEARS
        .iter()
        .any(|&role| draft.find(role).filter(holds_years).is_some_and(dates_flows));
    if has_year || !spread::find_years(draft) {
        return false;
    }
    if !draft.has_any(&[Role::Month, Role::Day]) {
        times::release(draft);
        ids::settle_among_stations(draft, !draft.has_place());
        of_stations::carry_the_rest(draft);
    }
    true
}

fn has_dated_rows(draft: &mut Draft) -> Result<bool, Error> {
    if draft.times().is_empty() {
        return Ok(false);
    }
    ids::settle_among_flows(draft)?;
    let rows_before = draft.other_rows.clone();
    facts::find(draft)?;
    if !draft.has_any(&Role::YEARS) || !has_flows(draft)? {
        draft.layout.facts.clear();
        draft.other_rows = rows_before;
        return Ok(false);
    }
    drop_needless_roles(draft);
    // Where columns are stations, no line describes them all.
    let facts = draft.layout.facts.len();
    if draft.layout.columns.iter().any(|column| column.station.is_some()) {
        draft.layout.facts.retain(|role, _| *role != Role::Id && !role.is_of_station());
    }
    if draft.layout.facts.len() < facts {
        draft.other_rows = rows_before;
        facts::spare_their_rows(draft);
    }
    Ok(true)
}

fn has_flows(draft: &mut Draft) -> Result<bool, Error> {
    match flows::find(draft) {
        // Points to map may have a date, and values of any kind.
        Err(fault) if fault.is_foreign() && draft.has_place() && draft.find(Role::Id).is_none() => {
            Ok(false)
        }
        found => found,
    }
}

fn drop_needless_roles(draft: &mut Draft) {
    for place in draft.places() {
        let column = &draft.layout.columns[place];
        let is_of_record = (Role::Skew..=Role::LastYear).contains(&column.role)
            && draft.strengths[place] < Strength::Standard;
        let is_in_date = matches!(column.role, Role::Month | Role::Day)
            && draft.has(Role::Date)
            && !draft.has(Role::Year);
        if is_of_record || is_in_date {
            draft.give(place, Role::Unused);
        }
    }
}
