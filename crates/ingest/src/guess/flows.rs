//! Chooses the columns of flows, and says whose they are.

use std::collections::{BTreeMap, HashSet};

use super::draft::Draft;
use super::heading::Statistic;
use super::spread;
use super::vocabulary::{Sense, names_a_river};
use crate::error::quoted;
use crate::layout::Logarithm;
use crate::made_up_id::is_counter_name;
use crate::{Error, Role};

/// The free columns of numbers in one block.
#[derive(Default)]
struct Numbers {
    /// Those whose header speaks of a flow.
    flows: Vec<usize>,
    /// Those whose header says nothing that is known.
    unknown: Vec<usize>,
    /// Those of levels, rainfall and the like.
    others: Vec<usize>,
}

/// Returns whether the table has any. It has a column or a fact for the year.
pub(super) fn find(draft: &mut Draft) -> Result<bool, Error> {
    if draft.has(Role::Peak) {
        return Ok(true);
    }
    if find_months_or_days(draft)? {
        return Ok(true);
    }
    let blocks = draft.layout.columns.iter().map(|column| column.block).max().unwrap_or(0);
    for block in 0..=blocks {
        let numbers = numbers_of(draft, block);
        if block > 0 || blocks == 0 {
            find_in_block(draft, numbers)?;
        }
    }
    if blocks > 1 {
        check_blocks(draft)?;
    }
    Ok(draft.has_any(&[Role::Peak, Role::Flow]))
}

/// Notes each flow's unit, and whether it is a logarithm.
pub(super) fn describe(draft: &mut Draft) -> Result<(), Error> {
    for place in draft.places() {
        if !draft.layout.columns[place].role.is_flow() {
            continue;
        }
        let heading = &draft.headings[place];
        let is_usgs = heading.has_word("00060");
        let unit = heading.unit.or(is_usgs.then_some(skewmap_hydro::FlowUnit::CubicFeet));
        let logarithm = if heading.has_word("ln") {
            Some(Logarithm::Ln)
        } else {
            (heading.has_word("log10")
                || heading.has_word("lg")
                || heading.has_word("log") && heading.number == Some(10))
            .then_some(Logarithm::Log10)
        };
        let header = quoted(draft.header_of(place));
        if heading.has(Sense::Logarithm) && logarithm.is_none() {
            let fault = draft.doubt(
                Role::Peak,
                &[place],
                format!("{header} holds logarithms, and does not say to what base"),
            );
            draft.layout.columns[place].why = "peak, with logarithm = \"log10\" or \"ln\"?".into();
            return Err(fault.without_advice());
        }
        if logarithm.is_some() {
            draft.notes.push(format!("{header} holds logarithms, which are turned into flows"));
        }
        let column = &mut draft.layout.columns[place];
        column.unit = unit;
        column.logarithm = logarithm;
    }
    Ok(())
}

fn statistic(draft: &Draft, place: usize) -> Statistic {
    draft.headings[place].statistic().unwrap_or(Statistic::Plain)
}

fn numbers_of(draft: &mut Draft, block: usize) -> Numbers {
    let mut numbers = Numbers::default();
    for place in draft.free() {
        let (heading, sample) = (&draft.headings[place], &draft.sample);
        if draft.layout.columns[place].block != block
            || Some(place) == draft.value_column() && heading.statistic().is_none()
        {
            continue;
        }
        // In "Snow Creek" and "Peak River" the known word is a part of the name.
        let is_name = |label: &str| names_a_river(label) && draft.header_of(place).ends_with(label);
        let is_river = !heading.is_label_apart && heading.label.as_deref().is_some_and(is_name);
        let is_empty = sample.filled(place) == 0;
        if heading.has(Sense::Remarks) && heading.label.is_none() {
            draft.set_aside(place, "remarks");
        } else if is_empty && draft.header_of(place).is_empty() {
            draft.set_aside(place, "empty");
        } else if heading.statistic().is_some()
            && !(is_river && heading.words.len() == 1 && !heading.has(Sense::Flow))
        {
            // Words under a sure name are faults, for the reading to name.
            let is_sure =
                heading.label.is_none() && sample.numbers(place).flatten().next().is_some();
            if sample.is_numeric(place) || is_sure {
                numbers.flows.push(place);
            }
        } else if !sample.is_numeric(place) {
        } else if sample.counts_rows(place)
            && (is_counter_name(draft.header_of(place))
                || sample.numbers(place).next().flatten().is_some_and(|first| first <= 1.0))
        {
            draft.set_aside(place, "it numbers the rows");
        } else if heading.is_other_quantity() && !is_river
            || heading.has(Sense::Lesser) && heading.label.is_none()
        {
            numbers.others.push(place);
        } else {
            numbers.unknown.push(place);
        }
    }
    numbers
}

/// A column that is called the maximum goes before the months or days that it may sum up.
fn find_months_or_days(draft: &mut Draft) -> Result<bool, Error> {
    let is_maximum = |&place: &usize| {
        let heading = &draft.headings[place];
        heading.label.is_none()
            && heading.number.is_none()
            && statistic(draft, place) > Statistic::Plain
            && draft.sample.has_numbers(place)
    };
    let has_months = draft.has_any(&[Role::Month, Role::Date]);
    let months = if has_months { Vec::new() } else { spread::months(draft) };
    let days = spread::numbered(draft, 31).filter(|_| has_months).unwrap_or_default();
    if months.is_empty() && days.is_empty() {
        if let Some(twelve) = spread::numbered(draft, 12).filter(|_| !has_months) {
            let places: Vec<usize> = twelve.iter().map(|&(place, _)| place).collect();
            let fault = draft.doubt(
                Role::Peak,
                &places,
                "the columns 1 to 12 may be months or stations; name the months".into(),
            );
            for (place, number) in twelve {
                draft.layout.columns[place].why =
                    format!("peak, with month = {number} or station = \"{number}\"?");
            }
            return Err(fault.without_advice());
        }
        return Ok(false);
    }
    if draft.free().iter().any(is_maximum) && !draft.has(Role::Day) {
        for (place, _) in months.into_iter().chain(days) {
            draft.set_aside(place, "another column has the maximum");
        }
        return Ok(false);
    }
    // A row that runs from October to September is a water year.
    let wraps = months.windows(2).any(|pair| pair[1].1 < pair[0].1);
    if let Some(year) = draft.find(Role::Year).filter(|_| wraps) {
        draft.give(year, Role::WaterYear);
    } else if let Some(pattern) = wraps.then(|| draft.layout.facts.remove(&Role::Year)).flatten() {
        draft.layout.facts.insert(Role::WaterYear, pattern);
    }
    for (place, month) in months {
        draft.give(place, Role::Flow).month = Some(month);
    }
    for (place, day) in days {
        draft.give(place, Role::Flow).day = Some(day);
    }
    for place in draft
        .free()
        .into_iter()
        .filter(|&place| draft.sample.has_numbers(place))
        .collect::<Vec<_>>()
    {
        if draft.headings[place].label.is_none() {
            draft.set_aside(place, "not one of the months or days");
        }
    }
    Ok(true)
}

fn find_in_block(draft: &mut Draft, mut numbers: Numbers) -> Result<(), Error> {
    let has_ids =
        draft.has(Role::Id) && draft.find(Role::Id).is_some() || draft.find(Role::Name).is_some();
    if !has_ids {
        set_totals_aside(draft, &mut numbers)?;
    }
    if numbers.flows.is_empty() {
        return if has_ids { Ok(()) } else { take_unknown_as_stations(draft, &numbers) };
    }
    let mut by_label: BTreeMap<Option<String>, Vec<usize>> = BTreeMap::new();
    for &place in &numbers.flows {
        let label = draft.headings[place].label.clone().filter(|_| !has_ids);
        by_label.entry(label).or_default().push(place);
    }
    let plain = by_label.remove(&None);
    let labelled: Vec<usize> = by_label.values().flatten().copied().collect();
    let is_in_a_block = draft.layout.columns[numbers.flows[0]].block > 0;
    if let Some(plain) = plain {
        let best = best_of(draft, &plain)?;
        let mut rivals = labelled.clone();
        rivals.retain(|&place| statistic(draft, place) >= statistic(draft, best));
        rivals.extend(
            numbers.unknown.iter().filter(|&&place| may_be_the_peaks(draft, place, best, has_ids)),
        );
        if !rivals.is_empty() {
            rivals.insert(0, best);
            return Err(between(draft, &rivals));
        }
        take(draft, best, None);
        for place in labelled {
            draft.set_aside(place, format!("{} is the peak", quoted(draft.header_of(best))));
        }
        return Ok(());
    }
    if !numbers.unknown.is_empty() {
        return Err(between(draft, &[&labelled[..], &numbers.unknown].concat()));
    }
    let has_rivals = labelled.len() > by_label.len();
    let is_lone = by_label.len() == 1 && !is_in_a_block;
    for (label, places) in by_label {
        let best = best_of(draft, &places)?;
        let is_apart = has_rivals || draft.headings[best].is_label_apart;
        let whole = crate::cells::text(draft.header_of(best)).to_owned();
        // In a lone "Flow (gauged)" the brackets name no station.
        let is_no_name = is_lone
            && is_apart
            && !label.as_deref().is_some_and(|label| {
                names_a_river(label) || label.contains(|c: char| c.is_ascii_digit())
            });
        take(
            draft,
            best,
            if is_no_name || draft.has(Role::Id) && is_lone {
                None
            } else if is_apart {
                label
            } else {
                Some(whole)
            },
        );
    }
    Ok(())
}

fn take(draft: &mut Draft, place: usize, station: Option<String>) {
    let role = if statistic(draft, place) == Statistic::Mean { Role::Flow } else { Role::Peak };
    draft.give(place, role).station = station;
}

fn between(draft: &mut Draft, rivals: &[usize]) -> Error {
    let problem = format!("{} could each be the peaks", draft.names(rivals));
    draft.doubt(Role::Peak, rivals, problem)
}

/// Beside a plain "Flow", a column that is not known and is never smaller may be the maximum. One
/// that is named like a gauge may be another station.
fn may_be_the_peaks(draft: &Draft, place: usize, chosen: usize, has_ids: bool) -> bool {
    let header = draft.header_of(place);
    let is_gauge = names_a_river(header) || header.bytes().filter(u8::is_ascii_digit).count() >= 5;
    let pairs = draft.sample.pairs(place, chosen);
    let is_larger = pairs.len() >= 3
        && pairs.iter().all(|(own, chosen)| own >= chosen)
        && pairs.iter().any(|(own, chosen)| own > chosen);
    let varies = 2 * draft.sample.distinct(place) > pairs.len();
    is_gauge && !has_ids
        || statistic(draft, chosen) <= Statistic::Plain
            && is_larger
            && varies
            && !draft.sample.runs_through_years(place)
}

/// The column that the headers prefer. It must be alone in that, and no smaller than the others.
fn best_of(draft: &mut Draft, places: &[usize]) -> Result<usize, Error> {
    let merit = |place: usize| {
        let heading = &draft.headings[place];
        let is_specific = heading.unit.is_some_and(|unit| unit.is_specific());
        let is_quantile =
            heading.number.is_some() && heading.has_word("q") && heading.words.len() == 2;
        (
            draft.sample.filled(place) > 0,
            !is_quantile,
            statistic(draft, place),
            !heading.has(Sense::Lesser),
            !heading.has(Sense::Logarithm),
            !is_specific,
        )
    };
    let top = places.iter().map(|&place| merit(place)).max();
    let mut best: Vec<usize> =
        places.iter().copied().filter(|&place| Some(merit(place)) == top).collect();
    best.sort_by_key(|&place| std::cmp::Reverse(draft.sample.filled(place)));
    let first = best[0];
    if statistic(draft, first) == Statistic::Least {
        let problem = format!(
            "{} holds minima, and no column the peaks; export the maximum discharges",
            quoted(draft.header_of(first))
        );
        return Err(Error::foreign(draft.origin(), problem));
    }
    let mut rivals = vec![first];
    for &place in places.iter().filter(|&&place| place != first) {
        let factor = match (draft.headings[place].unit, draft.headings[first].unit) {
            (Some(own), Some(chosen)) => own.factor_to(chosen),
            _ => Some(1.0),
        };
        let pairs = draft.sample.pairs(place, first);
        let is_comparable = !draft.headings[place].has(Sense::Logarithm)
            && !draft.headings[first].has(Sense::Logarithm)
            && merit(place).1;
        let count = |test: fn(f64, f64) -> bool| {
            pairs
                .iter()
                .filter(|&&(own, chosen)| factor.is_some_and(|factor| test(own * factor, chosen)))
                .count()
        };
        let is_same = count(|own, chosen| (own - chosen).abs() <= 0.02 * chosen + 0.051)
            == draft.sample.numbers(place).flatten().count();
        let is_larger = is_comparable
            && 2 * count(|own, chosen| own > 1.02 * chosen) > pairs.len()
            && !draft.headings[place].has(Sense::Lesser);
        if best.contains(&place) && !is_same || is_larger {
            rivals.push(place);
        }
    }
    if rivals.len() > 1 {
        rivals.sort_unstable();
        return Err(between(draft, &rivals));
    }
    for &place in places.iter().filter(|&&place| place != first) {
        draft.set_aside(place, format!("{} is the peak", quoted(draft.header_of(first))));
    }
    Ok(first)
}

/// A column that sums up the stations' columns is none of them.
fn set_totals_aside(draft: &mut Draft, numbers: &mut Numbers) -> Result<(), Error> {
    let is_summary = |place: &usize| {
        let heading = &draft.headings[*place];
        heading.label.is_none()
            && heading.has_any(&[Sense::Total, Sense::Greatest, Sense::Mean, Sense::Least])
    };
    let (summaries, stations): (Vec<usize>, Vec<usize>) =
        numbers.flows.iter().chain(&numbers.unknown).copied().partition(is_summary);
    if stations.len() < 2
        || stations.iter().any(|&place| {
            draft.headings[place].label.is_none() && draft.headings[place].statistic().is_some()
        })
    {
        return Ok(());
    }
    for place in summaries {
        if draft.headings[place].has(Sense::Total) || sums_up(draft, place, &stations) {
            draft.set_aside(place, "it sums up the other columns");
            numbers.flows.retain(|&own| own != place);
            numbers.unknown.retain(|&own| own != place);
        } else if draft.headings[place].words.len() == 1
            && !draft.headings[place].has_word("peak")
            && stations.iter().all(|&own| draft.headings[own].words.is_empty())
        {
            return Err(between(draft, &[&stations[..], &[place]].concat()));
        }
    }
    Ok(())
}

fn sums_up(draft: &Draft, place: usize, parts: &[usize]) -> bool {
    let columns: Vec<Vec<Option<f64>>> =
        parts.iter().map(|&part| draft.sample.numbers(part).collect()).collect();
    let mut agreeing = 0;
    for (row, own) in draft.sample.numbers(place).enumerate() {
        let values: Vec<f64> = columns.iter().filter_map(|column| column[row]).collect();
        let sum: f64 = values.iter().sum();
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let summaries =
            [sum, sum / values.len() as f64, values.iter().copied().fold(0.0, f64::max), least];
        let is_near =
            |own: f64| summaries.iter().any(|summary| (summary - own).abs() <= 0.01 * own + 0.5);
        agreeing += usize::from(own.is_some_and(is_near));
    }
    10 * agreeing >= 9 * draft.sample.filled(place)
}

fn take_unknown_as_stations(draft: &mut Draft, numbers: &Numbers) -> Result<(), Error> {
    let is_code =
        |&place: &usize| draft.headings[place].has(Sense::Code) || draft.sample.filled(place) == 0;
    let others: Vec<usize> =
        numbers.others.iter().copied().filter(|place| !is_code(place)).collect();
    let has_remarks = draft.layout.columns.iter().any(|column| column.why == "remarks");
    let is_unnamed = |&place: &usize| {
        draft.header_of(place).is_empty()
            || draft.sample.fits(Role::Day, place)
                && draft.sample.filled(place) >= 10
                && numbers.unknown.len() < 4
    };
    let is_gauge = |&place: &usize| {
        names_a_river(draft.header_of(place))
            || draft.header_of(place).bytes().filter(u8::is_ascii_digit).count() >= 4
    };
    // Beside a single column of numbers, remarks speak for the peaks of one station.
    let is_lone = numbers.unknown.len() == 1 && has_remarks && !is_gauge(&numbers.unknown[0]);
    if numbers.unknown.is_empty()
        || !others.is_empty()
        || is_lone
        || numbers.unknown.iter().any(is_unnamed)
    {
        let all = [&numbers.unknown[..], &others].concat();
        if all.is_empty() {
            return Ok(());
        }
        let problem = format!("none of {} is known as the column of peaks", draft.names(&all));
        let fault = if numbers.unknown.is_empty() {
            draft.error(Role::Peak, &[], problem)
        } else {
            draft.doubt(Role::Peak, &numbers.unknown, problem)
        };
        return Err(fault.passable());
    }
    let mut ids = HashSet::new();
    for &place in &numbers.unknown {
        let heading = &draft.headings[place];
        let id = heading.label.clone().filter(|_| draft.header.len() > 1);
        let id = id.unwrap_or_else(|| crate::cells::text(draft.header_of(place)).to_owned());
        if !ids.insert(id.clone()) && draft.layout.columns[place].block == 0 {
            let twins: Vec<usize> = numbers
                .unknown
                .iter()
                .copied()
                .filter(|&own| draft.header_of(own) == draft.header_of(place))
                .collect();
            return Err(draft
                .doubt(
                    Role::Peak,
                    &twins,
                    format!("two columns are named {}; rename one", quoted(&id)),
                )
                .without_advice());
        }
        draft.give(place, Role::Peak).station = Some(id);
    }
    Ok(())
}

/// Tables side by side that name no station are one record, unless they share years.
fn check_blocks(draft: &mut Draft) -> Result<(), Error> {
    let columns = &draft.layout.columns;
    let flows: Vec<usize> = draft
        .places()
        .filter(|&place| columns[place].role.is_flow() && columns[place].station.is_none())
        .collect();
    if draft.find(Role::Id).is_some() || flows.len() < 2 {
        return Ok(());
    }
    let mut times = HashSet::new();
    let mut shared = 0;
    for &flow in &flows {
        let own: Vec<usize> = draft
            .places()
            .filter(|&place| {
                columns[place].block == columns[flow].block && columns[place].role.is_time()
            })
            .collect();
        let rows = draft.sample.rows().iter().filter(|row| !row.cell(flow).is_empty());
        let moments: HashSet<Vec<&str>> =
            rows.map(|row| own.iter().map(|&place| row.cell(place)).collect()).collect();
        shared += moments.into_iter().filter(|moment| !times.insert(moment.clone())).count();
    }
    if shared == 0 {
        return Ok(());
    }
    let fault = draft.doubt(Role::Peak, &flows, "the tables side by side share years, and do not say whose they are; write each station's name above its flows".into());
    for place in flows {
        draft.layout.columns[place].why = "peak, with station = \"its id\"?".into();
    }
    Err(fault.without_advice())
}
