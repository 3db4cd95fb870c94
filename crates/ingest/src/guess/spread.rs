//! Flows that are spread over a column for each year, month or day.

use std::collections::HashSet;

use super::draft::Draft;
use super::heading::{Heading, Statistic};
use crate::cells::date::{Day, month_named, time_in_header};
use crate::cells::key;
use crate::{Error, Role};

/// Whether a row's cells name years or months, as only a header's do.
pub(super) fn has_spread_headers(parts: &[Vec<&str>]) -> bool {
    let lowest = || parts.iter().filter_map(|parts| parts.last());
    let years: Vec<i32> = lowest().filter_map(|header| Some(time_in_header(header)?.0)).collect();
    let is_in_order = years.is_sorted() || years.iter().rev().is_sorted();
    let is_close =
        years.windows(2).filter(|pair| pair[0].abs_diff(pair[1]) <= 1).count() * 2 >= years.len();
    years.len() >= 3 && is_in_order && is_close
        || lowest().filter_map(|header| month_named(header)).count() >= 6
}

/// "Max 1987" is a year's column too, and "Stage 1987" is not.
fn time_of_column(header: &str, heading: &Heading) -> Option<(i32, Day)> {
    let labelled = || {
        time_in_header(heading.label.as_deref()?)
            .filter(|_| heading.statistic() >= Some(Statistic::Plain))
    };
    time_in_header(header).or_else(labelled)
}

/// Returns whether the table has a column for each year, or each date.
pub(super) fn find_years(draft: &mut Draft) -> bool {
    let mut found = Vec::new();
    for place in draft.free() {
        let heading = &draft.headings[place];
        if let Some(time) = time_of_column(draft.header_of(place), heading) {
            found.push((place, time, heading.statistic()));
        }
    }
    if found.len() < 3 {
        return false;
    }
    // Beside "Max 1987", "Flow 1987" is no peak.
    let best = found.iter().filter_map(|(.., statistic)| *statistic).max();
    let times: HashSet<_> =
        found.iter().map(|(_, (year, day), _)| (year, day.month, day.day)).collect();
    let has_rivals = times.len() < found.len();
    for (place, (year, day), statistic) in found {
        if has_rivals && statistic < best {
            draft.set_aside(place, "another column has that year's peak");
            continue;
        }
        let column = draft.give(place, Role::Peak);
        column.year = Some(year);
        column.month = Some(day.month).filter(|&month| month > 0);
        column.day = Some(day.day).filter(|&day| day > 0);
    }
    true
}

/// Returns whether the flows are in a column for each month, or for each day of one.
pub(super) fn find_months_or_days(draft: &mut Draft) -> Result<bool, Error> {
    let has_months = draft.has_any(&[Role::Month, Role::Date]);
    let spread = if has_months { numbered(draft, 31).unwrap_or_default() } else { months(draft) };
    if spread.is_empty() {
        return match numbered(draft, 12) {
            Some(twelve) if !has_months => Err(doubt_of_twelve(draft, &twelve)),
            _ => Ok(false),
        };
    }
    if has_maximum(draft) && !draft.has(Role::Day) {
        for (place, _) in spread {
            draft.set_aside(place, "another column has the maximum");
        }
        return Ok(false);
    }
    // A row that runs from October to September is a water year.
    if !has_months && !spread.is_sorted_by_key(|&(_, month)| month) {
        if let Some(year) = draft.find(Role::Year) {
            draft.give(year, Role::WaterYear);
        } else if let Some(pattern) = draft.layout.facts.remove(&Role::Year) {
            draft.layout.facts.insert(Role::WaterYear, pattern);
        }
    }
    for (place, number) in spread {
        let column = draft.give(place, Role::Flow);
        if has_months {
            column.day = Some(number);
        } else {
            column.month = Some(number);
        }
    }
    for place in draft.free() {
        if draft.sample.has_numbers(place) && draft.headings[place].label.is_none() {
            draft.set_aside(place, "not one of the months or days");
        }
    }
    Ok(true)
}

/// A column that is called the maximum goes before the months or days that it may sum up.
fn has_maximum(draft: &Draft) -> bool {
    draft.free().into_iter().any(|place| {
        let heading = &draft.headings[place];
        heading.label.is_none()
            && heading.number.is_none()
            && draft.statistic(place) > Statistic::Plain
            && draft.sample.has_numbers(place)
    })
}

fn doubt_of_twelve(draft: &mut Draft, twelve: &[(usize, u32)]) -> Error {
    for &(place, number) in twelve {
        draft.give(place, Role::Undecided).why =
            format!("peak, with month = {number} or station = \"{number}\"?");
    }
    Error::new(draft.origin(), "the columns 1 to 12 may be months or stations; name the months")
}

/// The columns that are named after months, each with its number.
fn months(draft: &Draft) -> Vec<(usize, u32)> {
    let numbered = numbered(draft, 12).filter(|_| draft.has(Role::Day));
    let mut found = Vec::new();
    for place in draft.free() {
        let heading = &draft.headings[place];
        let labelled =
            || month_named(heading.label.as_deref()?).filter(|_| !heading.is_other_quantity());
        found.extend(
            month_named(draft.header_of(place)).or_else(labelled).map(|month| (place, month)),
        );
    }
    let is_each_once =
        found.iter().map(|(_, month)| month).collect::<HashSet<_>>().len() == found.len();
    if found.len() >= 4 && is_each_once { found } else { numbered.unwrap_or_default() }
}

/// The columns that are numbered from 1 to `last`, as in `7` or `Flow07`.
fn numbered(draft: &Draft, last: u32) -> Option<Vec<(usize, u32)>> {
    let mut found = Vec::new();
    for place in draft.free() {
        let header = draft.header_of(place);
        let heading = &draft.headings[place];
        let name = header.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_of_flows = name.len() <= 1
            || heading.label.is_none()
                && (heading.statistic().is_some()
                    || heading.words.len() == 2 && key(name) == "day");
        if let Some(number) = header[name.len()..].parse().ok().filter(|_| is_of_flows) {
            found.push((place, number));
        }
    }
    let mut numbers: Vec<u32> = found.iter().map(|&(_, number)| number).collect();
    numbers.sort_unstable();
    numbers.into_iter().eq(1..=last).then_some(found)
}
