//! The columns that say when a flow was measured.

use super::claims::Strength;
use super::draft::Draft;
use super::sample::is_date;
use super::vocabulary::Sense;
use crate::Role;
use crate::cells::date::{month_number, small_number};
use crate::cells::key;

/// Keeps the times that are needed, and finds any that no header names.
pub(super) fn settle(draft: &mut Draft) {
    drop_needless_years(draft);
    for place in draft.free() {
        let heading = &draft.headings[place];
        if draft.has_any(&Role::YEARS)
            || heading.is_other_quantity()
            || heading.statistic().is_some()
        {
            continue;
        }
        if draft.sample.fits(Role::Date, place) && !draft.sample.has_numbers(place) {
            draft.give(place, Role::Date);
        } else if draft.sample.runs_through_years(place)
            && !draft.has_place()
            && !draft.has_values()
        {
            draft.give(place, Role::Year);
        }
    }
    for place in draft.free() {
        if !draft.has(Role::Month) && draft.sample.names_months(place) {
            draft.give(place, Role::Month);
        }
    }
    find_day_of_year(draft);
}

/// Only a series needs it. Beside an annual peak it may count from either kind of year's start.
fn find_day_of_year(draft: &mut Draft) {
    let year = draft.find(Role::Year).or(draft.find(Role::WaterYear));
    let is_series =
        year.is_some_and(|year| draft.sample.rows().len() > 50 * draft.sample.distinct(year));
    if !is_series || draft.has_any(&[Role::Date, Role::Month]) {
        return;
    }
    for place in draft.places() {
        let header = key(draft.header_of(place));
        let is_said = draft.headings[place].has(Sense::Day)
            || ["doy", "jday", "yday", "julian"].contains(&header.as_str());
        if is_said && draft.sample.mostly(place, |cell| small_number(cell, 366).is_some()) {
            draft.give(place, Role::DayOfYear);
            return;
        }
    }
}

fn drop_needless_years(draft: &mut Draft) {
    let years: Vec<usize> = Role::YEARS.iter().flat_map(|&role| draft.all(role)).collect();
    let is_sure = |&place: &usize| {
        let role = draft.layout.columns[place].role;
        draft.strengths[place] > Strength::Faint && draft.sample.fits(role, place)
    };
    if !years.iter().any(is_sure) {
        return;
    }
    for place in years {
        // A date such as "15 Apr" has its year elsewhere.
        let lacks_year = draft.layout.columns[place].role == Role::Date
            && !draft.is_named(place)
            && !draft.sample.cells(place).any(is_date)
            && draft.sample.filled(place) > 0;
        if lacks_year || draft.strengths[place] == Strength::Faint {
            draft.set_aside(place, "another column gives the year");
        }
    }
}

/// For a table whose rows turn out to be stations.
pub(super) fn release(draft: &mut Draft) {
    for column in &mut draft.layout.columns {
        if column.role.is_time() || column.role == Role::Undecided {
            column.role = Role::Unused;
        }
    }
}

/// A plain year that changes in October is a water year. One that an option names is not, if the
/// rows run from January.
pub(super) fn find_kind_of_year(draft: &mut Draft) {
    let year = draft.find(Role::WaterYear).or(draft.find(Role::Year));
    let Some(year) = year.filter(|_| !draft.has(Role::Date)) else { return };
    let may_be_calendar = draft.is_named(year) && !draft.headings[year].has(Sense::Water);
    let Some(month) = draft.find(Role::Month) else {
        let first_month = draft.layout.columns.iter().find_map(|column| column.month);
        if first_month == Some(1) && may_be_calendar {
            draft.give(year, Role::Year);
        }
        return;
    };
    let years = draft.sample.distinct(year);
    let is_series = draft.sample.rows().len() > 6 * years;
    if !is_series {
        return;
    }
    let starts = first_months(draft, year, month);
    if !starts.is_empty() && !starts.contains(&1) && starts.len() + 1 >= years {
        draft.give(year, Role::WaterYear);
    } else if may_be_calendar {
        draft.give(year, Role::Year);
    }
}

/// The months in which the year changes, where no month is missing before them.
fn first_months(draft: &Draft, year: usize, month: usize) -> Vec<u32> {
    let mut months = Vec::new();
    for pair in draft.sample.rows().windows(2) {
        let before = month_number(pair[0].cell(month)).unwrap_or(0);
        let after = month_number(pair[1].cell(month)).unwrap_or(0);
        let is_new_year =
            !pair[1].cell(year).is_empty() && pair[0].cell(year) != pair[1].cell(year);
        if is_new_year && after == before % 12 + 1 {
            months.push(after);
        }
    }
    months
}
