//! Holds the column of ids to its cells, and finds one that no header names for sure.

use super::claims::Strength;
use super::draft::{Draft, NUMBERS_THE_ROWS};
use super::heading::names_a_quantity;
use super::vocabulary::Sense;
use crate::cells::key;
use crate::error::quoted;
use crate::made_up_id::is_counter_name;
use crate::{Error, Role};

/// In a table of flows, an id must tell stations apart, and not rows.
pub(super) fn settle_among_flows(draft: &mut Draft) -> Result<(), Error> {
    let times = draft.times();
    if let Some(id) = draft.find(Role::Id)
        && !draft.is_named(id)
        && draft.sample.rows().len() > 1
        && draft.sample.is_unique(id)
    {
        judge_unique(draft, id, &times)?;
    }
    if draft.has(Role::Id) || times.is_empty() {
        return Ok(());
    }
    find_among_faint_claims(draft, &times)
}

/// For an id that differs on every row.
fn judge_unique(draft: &mut Draft, id: usize, times: &[usize]) -> Result<(), Error> {
    let better = best_that_repeats(draft);
    let has_own_times = draft.sample.repeated_rows(times) == 0
        && draft.sample.rows().len() >= 10
        && !draft.has_place();
    let is_outdone = key(draft.header_of(id)) == "id" && better.is_some();
    if is_outdone || has_own_times && draft.sample.counts_rows(id) {
        draft.set_aside(id, NUMBERS_THE_ROWS);
        if let Some(better) = better {
            draft.give(better, Role::Id);
        }
    } else if has_own_times {
        let problem = format!(
            "{} differs on every row, as do the times, so it may name stations or only rows",
            quoted(draft.header_of(id))
        );
        return Err(draft.doubt(Role::Id, &[id], problem).without_advice());
    }
    Ok(())
}

fn best_that_repeats(draft: &Draft) -> Option<usize> {
    let mut ranked = Vec::new();
    for place in draft.places() {
        if let Some(claim) = draft.claim_to(Role::Id, place)
            && claim.strength > Strength::Faint
            && !draft.sample.is_unique(place)
            && draft.sample.filled(place) > 0
        {
            ranked.push((claim.rank.unwrap_or(usize::MAX), place));
        }
    }
    ranked.into_iter().min().map(|(_, place)| place)
}

/// A faint claim is earned by telling apart the rows of one time.
fn find_among_faint_claims(draft: &mut Draft, times: &[usize]) -> Result<(), Error> {
    let repeated = draft.sample.repeated_rows(times);
    for place in draft.places() {
        let sample = &draft.sample;
        if draft.claim_to(Role::Id, place).is_none() {
            continue;
        }
        let looks_like_ids = sample.mostly(place, looks_like_an_id);
        let is_free = match draft.layout.columns[place].role {
            Role::Unused => true,
            Role::Codes => looks_like_ids && !draft.is_named(place),
            _ => false,
        };
        let rows = sample.rows();
        let distinct = sample.distinct(place);
        let is_too_varied = 3 * distinct > rows.len() && repeated == 0;
        if !is_free || sample.filled(place) < rows.len() || is_too_varied {
            continue;
        }
        let still_repeated = sample.repeated_rows(&[times, &[place]].concat());
        let tells_apart = 10 * still_repeated < repeated && !sample.is_unique(place);
        let is_counter = is_counter_name(draft.header_of(place)) && !looks_like_ids;
        if !is_counter && (tells_apart || distinct == 1 && looks_like_ids) {
            draft.give(place, Role::Id);
            break;
        }
        let changes = rows.windows(2).filter(|pair| pair[0].cell(place) != pair[1].cell(place));
        let comes_in_runs = (1..distinct).contains(&changes.count());
        if repeated == 0 && comes_in_runs {
            let header = quoted(draft.header_of(place));
            let problem = format!("{header} may name several stations, or the parts of one record");
            return Err(draft.doubt(Role::Id, &[place], problem));
        }
    }
    Ok(())
}

fn looks_like_an_id(cell: &str) -> bool {
    cell.len() >= 4 && !cell.contains([',', ' ']) && cell.contains(|c: char| c.is_ascii_digit())
}

/// Where each row is a station, a column with a faint claim is the id if no value comes twice.
pub(super) fn settle_among_stations(draft: &mut Draft, takes_any_text: bool) {
    let earlier = draft.find(Role::Id);
    let is_unfit = earlier
        .is_some_and(|id| draft.strengths[id] <= Strength::Weak && !draft.sample.is_unique(id));
    if draft.has(Role::Id) && !is_unfit {
        return;
    }
    let unique: Vec<usize> =
        draft.places().filter(|&place| could_name_rows(draft, place)).collect();
    let mut found = unique.iter().copied().find(|&place| draft.claim_to(Role::Id, place).is_some());
    if takes_any_text {
        let name = draft.find(Role::Name).filter(|&name| draft.sample.is_unique(name));
        let is_text = |&place: &usize| {
            !draft.sample.is_numeric(place)
                && !draft.headings[place].has(Sense::Remarks)
                && !draft.sample.cells(place).all(names_a_quantity)
        };
        found = found.or(name).or(unique.into_iter().find(is_text));
    }
    let Some(id) = found else { return };
    if let Some(earlier) = earlier {
        draft.give(earlier, if draft.has(Role::Name) { Role::Unused } else { Role::Name });
    }
    draft.give(id, Role::Id);
}

fn could_name_rows(draft: &Draft, place: usize) -> bool {
    let is_free = matches!(draft.layout.columns[place].role, Role::Unused | Role::Codes);
    let has_fractions = draft.sample.numbers(place).flatten().any(|value| value.fract() != 0.0);
    is_free
        && draft.sample.is_unique(place)
        && !has_fractions
        && Some(place) != draft.value_column()
        && !is_counter_name(draft.header_of(place))
}
