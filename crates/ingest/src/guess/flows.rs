//! Chooses the columns of flows, and says whose they are.

use std::collections::BTreeMap;

use skewmap_hydro::FlowUnit;

use super::best_flow::{best_of, doubt_between, may_be_the_peaks};
use super::draft::Draft;
use super::heading::{Heading, Statistic};
use super::numbers::Numbers;
use super::vocabulary::{Sense, names_a_river};
use super::{blocks, spread, station_columns};
use crate::cells::text;
use crate::error::quoted;
use crate::layout::Logarithm;
use crate::{Error, Role};

/// Returns whether the table has any. It has a column or a fact for the year.
pub(super) fn find(draft: &mut Draft) -> Result<bool, Error> {
    if !draft.has(Role::Peak) && !spread::find_months_or_days(draft)? {
        find_by_headers(draft)?;
    }
    if draft.last_block() > 1 {
        blocks::check_years(draft)?;
    }
    Ok(draft.has_any(&[Role::Peak, Role::Flow]))
}

/// Every table is judged even after a doubt, so that a written layout shows them all.
fn find_by_headers(draft: &mut Draft) -> Result<(), Error> {
    let mut first_doubt = None;
    for block in 0..=draft.last_block() {
        let numbers = Numbers::of(draft, block);
        let is_shared = block == 0 && draft.last_block() > 0;
        if !is_shared && let Err(doubt) = find_in_block(draft, numbers) {
            first_doubt.get_or_insert(doubt);
        }
    }
    let Some(doubt) = first_doubt else { return Ok(()) };
    // An option names one column, and so would lose the other stations.
    let mut stations = draft.layout.columns.iter().filter_map(|column| column.station.as_ref());
    let first = stations.next();
    if stations.any(|station| Some(station) != first) {
        let remedy = "say in a layout which column of each station has its peaks";
        return Err(doubt.without_advice().with_remedy(remedy));
    }
    Err(doubt)
}

fn find_in_block(draft: &mut Draft, mut numbers: Numbers) -> Result<(), Error> {
    let has_ids = draft.find(Role::Id).is_some() || draft.find(Role::Name).is_some();
    if !has_ids {
        station_columns::set_totals_aside(draft, &mut numbers)?;
    }
    if numbers.flows.is_empty() {
        return if has_ids { Ok(()) } else { station_columns::take_unknown(draft, &numbers) };
    }
    let mut plain = Vec::new();
    let mut by_label: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for &place in &numbers.flows {
        match &draft.headings[place].label {
            Some(label) if !has_ids => by_label.entry(label.clone()).or_default().push(place),
            _ => plain.push(place),
        }
    }
    let labelled: Vec<usize> = by_label.values().flatten().copied().collect();
    let is_flag = |&place: &usize| {
        let mut values = draft.sample.numbers(place).flatten();
        draft.sample.filled(place) >= 10 && values.all(|value| value == 0.0 || value == 1.0)
    };
    numbers.unknown.retain(|place| !is_flag(place));
    if plain.is_empty() && numbers.unknown.is_empty() {
        return take_each_label(draft, &by_label);
    }
    if plain.is_empty() {
        return Err(doubt_between(draft, &[labelled, numbers.unknown].concat()));
    }
    let best = best_of(draft, &plain)?;
    let mut rivals = vec![best];
    rivals
        .extend(labelled.iter().filter(|&&place| draft.statistic(place) >= draft.statistic(best)));
    rivals.extend(
        numbers.unknown.iter().filter(|&&place| may_be_the_peaks(draft, place, best, has_ids)),
    );
    if rivals.len() > 1 {
        return Err(doubt_between(draft, &rivals));
    }
    take(draft, best, None);
    for place in labelled {
        draft.set_aside(place, format!("{} is the peak", quoted(draft.header_of(best))));
    }
    Ok(())
}

/// The words of a header that are not known are its label, which names a station.
fn take_each_label(
    draft: &mut Draft,
    by_label: &BTreeMap<String, Vec<usize>>,
) -> Result<(), Error> {
    let has_rivals = by_label.values().any(|places| places.len() > 1);
    let is_lone = by_label.len() == 1 && draft.last_block() == 0;
    let mut first_doubt = None;
    for (label, places) in by_label {
        let best = match best_of(draft, places) {
            Ok(best) => best,
            Err(doubt) => {
                for place in
                    draft.all(Role::Undecided).into_iter().filter(|own| places.contains(own))
                {
                    draft.layout.columns[place].station = (!is_lone).then(|| label.clone());
                }
                first_doubt.get_or_insert(doubt);
                continue;
            }
        };
        let is_apart = has_rivals || draft.headings[best].is_label_apart;
        // In a lone "Flow (gauged)" the brackets name no station.
        let is_a_name = names_a_river(label) || label.contains(|c: char| c.is_ascii_digit());
        let station = if is_lone && (draft.has(Role::Id) || is_apart && !is_a_name) {
            None
        } else if is_apart {
            Some(label.clone())
        } else {
            Some(text(draft.header_of(best)).to_owned())
        };
        take(draft, best, station);
    }
    first_doubt.map_or(Ok(()), Err)
}

fn take(draft: &mut Draft, place: usize, station: Option<String>) {
    let role = if draft.statistic(place) == Statistic::Mean { Role::Flow } else { Role::Peak };
    draft.give(place, role).station = station;
}

/// Notes each flow's unit, and whether it is a logarithm.
pub(super) fn describe(draft: &mut Draft) -> Result<(), Error> {
    for place in draft.flows() {
        let heading = &draft.headings[place];
        let header = quoted(draft.header_of(place));
        let logarithm = logarithm_of(heading);
        if logarithm.is_some() {
            draft.notes.push(format!("{header} holds logarithms, which are turned into flows"));
        } else if heading.has(Sense::Logarithm) {
            let problem = format!("{header} holds logarithms, and does not say to what base");
            let fault = draft.doubt(Role::Peak, &[place], problem);
            draft.layout.columns[place].why = "peak, with logarithm = \"log10\" or \"ln\"?".into();
            return Err(fault.without_advice());
        }
        draft.layout.columns[place].logarithm = logarithm;
    }
    Ok(())
}

/// Also for the columns in doubt, so that the user need only give their role.
pub(super) fn note_units(draft: &mut Draft) {
    for (column, heading) in draft.layout.columns.iter_mut().zip(&draft.headings) {
        if column.role.is_flow() || column.role == Role::Undecided {
            let by_usgs_code = heading.has_word("00060").then_some(FlowUnit::CubicFeet);
            column.unit = heading.unit.or(by_usgs_code);
        }
    }
}

fn logarithm_of(heading: &Heading) -> Option<Logarithm> {
    let is_decimal = heading.has_word("log10")
        || heading.has_word("lg")
        || heading.has_word("log") && heading.number == Some(10);
    if heading.has_word("ln") {
        Some(Logarithm::Ln)
    } else {
        is_decimal.then_some(Logarithm::Log10)
    }
}
