//! Tables of flows with a column for each station.

use std::collections::HashSet;

use super::best_flow::doubt_between;
use super::draft::{Draft, REMARKS};
use super::numbers::Numbers;
use super::vocabulary::{Sense, names_a_river};
use crate::cells::text;
use crate::error::quoted;
use crate::{Error, Role};

/// A column that sums up the stations' columns is none of them.
pub(super) fn set_totals_aside(draft: &mut Draft, numbers: &mut Numbers) -> Result<(), Error> {
    let all = numbers.flows.iter().chain(&numbers.unknown).copied();
    let (summaries, stations): (Vec<usize>, Vec<usize>) =
        all.partition(|&place| draft.headings[place].is_summary());
    let is_plain_flow = |&place: &usize| {
        draft.headings[place].label.is_none() && draft.headings[place].statistic().is_some()
    };
    if stations.len() < 2 || stations.iter().any(is_plain_flow) {
        return Ok(());
    }
    for place in std::mem::take(&mut numbers.others) {
        if draft.headings[place].is_summary() && sums_up(draft, place, &stations) {
            draft.set_aside(place, "it sums up the other columns");
        } else {
            numbers.others.push(place);
        }
    }
    let are_bare_names = stations.iter().all(|&place| draft.headings[place].words.is_empty());
    for place in summaries {
        let heading = &draft.headings[place];
        if heading.has(Sense::Total) || sums_up(draft, place, &stations) {
            draft.set_aside(place, "it sums up the other columns");
            numbers.flows.retain(|&own| own != place);
            numbers.unknown.retain(|&own| own != place);
        } else if are_bare_names && heading.words.len() == 1 && !heading.has_word("peak") {
            return Err(doubt_between(draft, &[&stations[..], &[place]].concat()));
        }
    }
    Ok(())
}

/// Whether nine in ten of its values are the sum, mean, greatest or least of the `parts`.
fn sums_up(draft: &Draft, place: usize, parts: &[usize]) -> bool {
    let columns: Vec<Vec<Option<f64>>> =
        parts.iter().map(|&part| draft.sample.numbers(part).collect()).collect();
    let mut agreeing = 0;
    for (row, own) in draft.sample.numbers(place).enumerate() {
        let Some(own) = own else { continue };
        let values: Vec<f64> = columns.iter().filter_map(|column| column[row]).collect();
        let sum: f64 = values.iter().sum();
        let greatest = values.iter().copied().fold(0.0, f64::max);
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let summaries = [sum, sum / values.len() as f64, greatest, least];
        let agrees = summaries.iter().any(|summary| (summary - own).abs() <= 0.01 * own + 0.5);
        agreeing += usize::from(agrees);
    }
    10 * agreeing >= 9 * draft.sample.filled(place)
}

/// Where no header speaks of a flow, each may be a station's name.
pub(super) fn take_unknown(draft: &mut Draft, numbers: &Numbers) -> Result<(), Error> {
    let unknown = &numbers.unknown;
    let mut others = numbers.others.clone();
    others
        .retain(|&place| !draft.headings[place].has(Sense::Code) && draft.sample.filled(place) > 0);
    if unknown.is_empty() && others.is_empty() {
        return Ok(());
    }
    if !others.is_empty() || !may_all_be_stations(draft, unknown) {
        let names = draft.names(&[&unknown[..], &others].concat());
        let problem = format!("none of {names} is known as the column of peaks");
        return Err(draft.doubt(Role::Peak, unknown, problem).passable());
    }
    let mut ids = HashSet::new();
    for &place in unknown {
        let header = draft.header_of(place);
        let label = draft.headings[place].label.clone().filter(|_| draft.header.len() > 1);
        let id = label.unwrap_or_else(|| text(header).to_owned());
        if !ids.insert(id.clone()) && draft.layout.columns[place].block == 0 {
            let mut twins = unknown.clone();
            twins.retain(|&own| draft.header_of(own) == header);
            let problem = format!("two columns are named {}; rename one", quoted(&id));
            return Err(draft.doubt(Role::Peak, &twins, problem).without_advice());
        }
        draft.give(place, Role::Peak).station = Some(id);
    }
    Ok(())
}

fn may_all_be_stations(draft: &Draft, places: &[usize]) -> bool {
    // Beside a single column of numbers, remarks speak for the peaks of one station.
    if let [only] = places
        && draft.layout.columns.iter().any(|column| column.why == REMARKS)
    {
        let header = draft.header_of(*only);
        if !names_a_river(header) && header.bytes().filter(u8::is_ascii_digit).count() < 4 {
            return false;
        }
    }
    places.iter().all(|&place| {
        let may_be_days = places.len() < 4
            && draft.sample.fits(Role::Day, place)
            && draft.sample.filled(place) >= 10;
        !draft.header_of(place).is_empty() && !may_be_days
    })
}
