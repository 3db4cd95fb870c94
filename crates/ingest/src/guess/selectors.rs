//! Finds the columns that tell flows from levels, and maxima from minima.

use std::collections::BTreeSet;

use super::draft::Draft;
use super::heading::{Heading, Statistic};
use super::vocabulary::Sense;
use crate::Role;
use crate::cells::{key, truth};

/// A column with more values than this is not a list of kinds.
const MOST_KINDS: usize = 12;

/// Says which rows to keep.
pub(super) fn find(draft: &mut Draft) {
    let moment = [draft.times(), draft.all(Role::Id)].concat();
    let mut is_crowded = None;
    for place in draft.places().take(200) {
        let role = draft.layout.columns[place].role;
        if !matches!(role, Role::Unused | Role::Attribute | Role::Codes | Role::FlowUnit) {
            continue;
        }
        let Some(values) = few_values(draft, place) else { continue };
        let header = key(draft.header_of(place));
        let mut crowded =
            || *is_crowded.get_or_insert_with(|| draft.sample.repeated_rows(&moment) > 0);
        let wanted = by_code(&header, &values, &draft.headings[place])
            .or_else(|| by_words(&values, &mut crowded));
        // The rest of a long text may have rows of other kinds.
        let Some(wanted) = wanted.filter(|wanted| wanted.len() < values.len() || !draft.is_whole)
        else {
            continue;
        };
        let column = &mut draft.layout.columns[place];
        column.keep = Some(wanted.into_iter().map(str::to_owned).collect());
        if role == Role::Codes {
            column.role = Role::Unused;
        }
    }
    find_canadian_years(draft);
}

/// The Water Survey of Canada keeps calendar years.
fn find_canadian_years(draft: &mut Draft) {
    let is_canadian = |place: usize| {
        let is_high = |cell: &str| {
            ["h", "l", "max", "min", "maximum", "minimum"].contains(&key(cell).as_str())
        };
        ["peakcode", "peakcodeen", "sumstat"].contains(&key(draft.header_of(place)).as_str())
            && draft.sample.mostly(place, is_high)
    };
    if let Some(place) = draft.places().find(|&place| is_canadian(place)) {
        draft.layout.water_year_start = Some(1);
        draft.give(place, Role::Unused);
    }
}

fn few_values<'a>(draft: &Draft<'a>, place: usize) -> Option<Vec<&'a str>> {
    let mut values = BTreeSet::new();
    for row in &draft.sample.all_rows {
        if values.insert(row.cell(place)) && values.len() > MOST_KINDS {
            return None;
        }
    }
    Some(Vec::from_iter(values))
}

/// The codes of USGS and of the Water Survey of Canada.
fn by_code<'a>(header: &str, values: &[&'a str], heading: &Heading) -> Option<Vec<&'a str>> {
    let only = |is_wanted: &dyn Fn(&str) -> bool| {
        Some(values.iter().copied().filter(|value| is_wanted(value)).collect())
    };
    let are_among = |codes: &[&str]| {
        values.iter().all(|value| codes.iter().any(|code| code.eq_ignore_ascii_case(value)))
    };
    let is_number = |value: &str, number: &str| value.trim_start_matches('0') == number;
    let are_truths = values.iter().all(|value| value.is_empty() || truth(value).is_some());
    match header {
        "parametercode" | "parametercd" | "parmcd" => only(&|value| is_number(value, "60")),
        // Daily means are kept before daily maxima, whose record is seldom as long.
        "statisticid" | "statcd" if values.iter().any(|value| is_number(value, "3")) => {
            only(&|value| is_number(value, "3"))
        }
        "statisticid" | "statcd" => only(&|value| !is_number(value, "2")),
        "param" if are_among(&["1", "2"]) => only(&|value| value == "1"),
        "peakcode" if are_among(&["H", "L"]) => only(&|value| value.eq_ignore_ascii_case("H")),
        _ if are_among(&["Q", "H"]) && (header == "datatype" || values.len() == 2) => {
            only(&|value| value.eq_ignore_ascii_case("Q"))
        }
        "valid" | "isvalid" | "accepted" | "usable" | "use" | "keep" if are_truths => {
            only(&|value| truth(value) != Some(false))
        }
        _ if heading.has(Sense::Rejected) && are_truths => {
            only(&|value| truth(value) != Some(true))
        }
        _ => None,
    }
}

/// Levels and minima are never wanted. Other kinds of row give way only where times come twice,
/// since a column may also say what caused each year's peak, or how it was measured.
fn by_words<'a>(values: &[&'a str], is_crowded: &mut dyn FnMut() -> bool) -> Option<Vec<&'a str>> {
    let mut kinds = Vec::new();
    for &value in values {
        let heading = Heading::of(value);
        let is_level =
            heading.has(Sense::Level) && heading.unit.is_none() && value.len() > 1 || value == "m";
        let statistic = heading.statistic();
        if value.len() >= 60 || statistic.is_none() && !is_level && !heading.has(Sense::Other) {
            return None;
        }
        kinds.push((value, statistic, is_level || statistic == Some(Statistic::Least)));
    }
    kinds.retain(|&(.., is_unwanted)| !is_unwanted);
    let best = kinds.iter().filter_map(|&(_, statistic, _)| statistic).max();
    if best.is_none() && kinds.len() == values.len() {
        return None;
    }
    if kinds.iter().any(|&(_, statistic, _)| statistic < best) && is_crowded() {
        kinds.retain(|&(_, statistic, _)| statistic == best);
    }
    Some(kinds.into_iter().map(|(value, ..)| value).collect())
}
