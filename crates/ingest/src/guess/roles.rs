//! Gives each role but the flows' to the column with the best claim, and stops between rivals.

use super::claims::{Claim, Strength};
use super::draft::Draft;
use super::sample::is_date;
use super::vocabulary::Sense;
use crate::cells::date::month_named;
use crate::cells::key;
use crate::error::quoted;
use crate::made_up_id::is_counter_name;
use crate::{Axis, Error, Role, parse_degrees};

/// The times come first, since they settle what kind of table it is.
const TIMES: [Role; 6] =
    [Role::WaterYear, Role::Year, Role::Date, Role::Month, Role::Day, Role::Time];

/// Returns any doubt about the times, which matters only in a table of flows.
pub(super) fn assign(draft: &mut Draft) -> Result<Option<(Role, Vec<usize>)>, Error> {
    number_blocks(draft);
    let mut doubt_of_time = None;
    let blocks = draft.layout.columns.iter().map(|column| column.block).max().unwrap_or(0);
    let others =
        Role::all().filter(|&role| role <= Role::Codes && !role.is_time() && role != Role::Flow);
    for role in TIMES.into_iter().chain(others) {
        for block in 0..=blocks {
            let Some(rivals) = assign_in_block(draft, role, block) else { continue };
            if role.is_time() {
                doubt_of_time.get_or_insert((role, rivals));
            } else {
                return Err(between_rivals(draft, role, &rivals));
            }
        }
    }
    settle_times(draft);
    Ok(doubt_of_time.filter(|(role, _)| {
        !draft.has(Role::WaterYear) && (*role != Role::Year || !draft.has(Role::Date))
    }))
}

pub(super) fn between_rivals(draft: &mut Draft, role: Role, rivals: &[usize]) -> Error {
    let problem =
        format!("{} could each be the {}, and they differ", draft.names(rivals), role.name());
    draft.doubt(role, rivals, problem)
}

fn claim_to(draft: &Draft, role: Role, place: usize) -> Option<Claim> {
    draft.claims[place].iter().find(|claim| claim.role == role).copied()
}

/// Tables side by side repeat their headers.
fn number_blocks(draft: &mut Draft) {
    let same = |a: usize, b: usize| {
        let (a, b) = (&draft.headings[a], &draft.headings[b]);
        a.senses == b.senses && !a.words.is_empty()
    };
    let mut starts = Vec::new();
    for role in [Role::WaterYear, Role::Date, Role::Year, Role::Id] {
        let claims = |&place: &usize| match claim_to(draft, role, place) {
            Some(claim) if role == Role::Id => claim.strength == Strength::Standard,
            claim => claim.is_some() && draft.sample.fits(role, place),
        };
        starts = draft.places().filter(claims).collect();
        let is_same_name = |&place: &usize| {
            role != Role::Id
                || draft.headings[place].keys.whole == draft.headings[starts[0]].keys.whole
        };
        let repeats = |pair: &[usize]| {
            pair[1] > pair[0] + 1
                && same(pair[0], pair[1])
                && pair[1] + 1 < draft.headings.len()
                && same(pair[0] + 1, pair[1] + 1)
                || pair[1] > pair[0] + 1
                    && same(pair[0], pair[1])
                    && pair[0] > 0
                    && same(pair[0] - 1, pair[1] - 1)
                || pair[1] == pair[0] + 2
                    && draft.headings[pair[0]].keys.whole == draft.headings[pair[1]].keys.whole
        };
        if starts.len() > 1 && starts.windows(2).all(repeats) && starts.iter().all(is_same_name) {
            break;
        }
        starts.clear();
    }
    while starts.len() > 1
        && starts[0] > 0
        && starts.windows(2).all(|pair| pair[1] - 1 > pair[0] && same(pair[0] - 1, pair[1] - 1))
    {
        starts.iter_mut().for_each(|start| *start -= 1);
    }
    for (place, column) in draft.layout.columns.iter_mut().enumerate() {
        column.block = starts.partition_point(|&start| start <= place);
    }
}

/// Returns the rivals, if there are any that differ.
fn assign_in_block(draft: &mut Draft, role: Role, block: usize) -> Option<Vec<usize>> {
    let mut claimants: Vec<(usize, Claim)> = Vec::new();
    for place in
        draft.free().into_iter().filter(|&place| draft.layout.columns[place].block == block)
    {
        if let Some(claim) =
            claim_to(draft, role, place).filter(|&claim| is_borne_out(draft, claim, place))
        {
            claimants.push((place, claim));
        }
    }
    let is_empty = |place: usize| draft.sample.filled(place) == 0;
    claimants.sort_by_key(|&(place, claim)| {
        (
            is_empty(place) && claim.strength < Strength::Named,
            std::cmp::Reverse(claim.strength),
            claim.rank.unwrap_or(usize::MAX),
        )
    });
    let &(first, best) = claimants.first()?;
    let mut rivals = vec![first];
    let mut twins = Vec::new();
    for &(place, claim) in &claimants[1..] {
        let is_twin =
            draft.header_of(place).to_lowercase() == draft.header_of(first).to_lowercase();
        let is_outdone =
            claim.strength < best.strength && (best.strength > Strength::Weak || role.is_time());
        let is_settled = is_outdone || is_empty(place) || !is_measured(role) && !is_twin;
        if is_twin && role == Role::Name {
            twins.push(place);
        } else if !is_settled && !agree(draft, role, first, place) {
            rivals.push(place);
        }
    }
    // An id is judged once the kind of table is known.
    if rivals.len() > 1 && !matches!(role, Role::Month | Role::Day | Role::Time) {
        return Some(rivals);
    }
    if role == Role::Time {
        twins.extend(
            claimants
                .iter()
                .filter(|(_, claim)| claim.strength > Strength::Faint)
                .map(|(place, _)| place),
        );
    }
    for place in twins.into_iter().chain([first]) {
        draft.give(place, role);
        draft.strengths[place] = best.strength;
    }
    None
}

/// Of two names for a station either will do, but not of two numbers.
fn is_measured(role: Role) -> bool {
    !matches!(
        role,
        Role::Id
            | Role::Name
            | Role::Region
            | Role::Codes
            | Role::Reason
            | Role::FlowUnit
            | Role::Area
    )
}

/// A standard name is believed, so that a bad cell is named as a fault. Other claims must be earned.
fn is_borne_out(draft: &Draft, claim: Claim, place: usize) -> bool {
    let sample = &draft.sample;
    let fits = sample.fits(claim.role, place);
    match claim.role {
        _ if claim.strength == Strength::Named => true,
        Role::Id => claim.strength > Strength::Faint && !names_months(draft, place),
        Role::Month | Role::Day | Role::Time => fits,
        Role::FlowUnit => fits || claim.rank.is_some() && sample.filled(place) == 0,
        Role::Year if claim.rank.is_some() => fits || !sample.mostly(place, is_date),
        Role::Years if claim.rank.is_some() && claim.strength > Strength::Weak => true,
        _ => fits || claim.rank.is_some() && claim.strength > Strength::Weak,
    }
}

fn names_months(draft: &Draft, place: usize) -> bool {
    draft.sample.distinct(place) >= 4
        && draft.sample.mostly(place, |cell| month_named(cell).is_some())
}

/// Whether two columns say the same, to the digits that agencies round to.
fn agree(draft: &Draft, role: Role, first: usize, second: usize) -> bool {
    let degrees = |cell: &str| parse_degrees(cell, Axis::Longitude).ok();
    let is_in_degrees = role.is_of_place() && !matches!(role, Role::X | Role::Y);
    let cells = draft.sample.rows().iter().map(|row| (row.cell(first), row.cell(second)));
    let numbers = draft.sample.numbers(first).zip(draft.sample.numbers(second));
    cells.zip(numbers).all(|((a, b), numbers)| match numbers {
        _ if a == b || b.is_empty() => true,
        _ if is_in_degrees => degrees(a).zip(degrees(b)).is_some_and(|(a, b)| (a - b).abs() < 0.02),
        (Some(a), Some(b)) if matches!(role, Role::AreaKm2 | Role::AreaMi2) => {
            (a - b).abs() <= 0.1 * a
        }
        (Some(a), Some(b)) => (a - b).abs() < 0.006,
        _ => false,
    })
}

/// Keeps the times that are needed, and finds any that no header names.
fn settle_times(draft: &mut Draft) {
    let years: Vec<usize> = draft
        .places()
        .filter(|&place| Role::YEARS.contains(&draft.layout.columns[place].role))
        .collect();
    let has_sure_year = years.iter().any(|&place| {
        draft.strengths[place] > Strength::Faint
            && draft.sample.fits(draft.layout.columns[place].role, place)
    });
    for place in years {
        let role = draft.layout.columns[place].role;
        // A date such as "15 Apr" has its year elsewhere.
        let is_unfit = role == Role::Date
            && !draft.is_named(place)
            && !draft.sample.cells(place).any(is_date)
            && draft.sample.filled(place) > 0;
        if has_sure_year && (draft.strengths[place] == Strength::Faint || is_unfit) {
            draft.set_aside(place, "another column gives the year");
        }
    }
    for place in draft.free() {
        let is_unsaid = !draft.headings[place].is_other_quantity()
            && draft.headings[place].statistic().is_none();
        if draft.has_any(&Role::YEARS) || !is_unsaid {
        } else if draft.sample.fits(Role::Date, place) && !draft.sample.has_numbers(place) {
            draft.give(place, Role::Date);
        } else if draft.sample.runs_through_years(place)
            && !draft.has_place()
            && !draft.has_values()
        {
            draft.give(place, Role::Year);
        }
    }
    for place in draft.free() {
        if !draft.has(Role::Month) && names_months(draft, place) {
            draft.give(place, Role::Month);
        }
    }
}

/// In a table of flows, an id must tell stations apart, and not rows.
pub(super) fn check_id_of_flows(draft: &mut Draft) -> Result<(), Error> {
    let times: Vec<usize> =
        draft.places().filter(|&place| draft.layout.columns[place].role.is_time()).collect();
    let rows = draft.sample.rows().len();
    if let Some(id) = draft
        .find(Role::Id)
        .filter(|&id| !draft.is_named(id) && rows > 1 && draft.sample.is_unique(id))
    {
        let is_better = |&place: &usize| {
            claim_to(draft, Role::Id, place).is_some_and(|claim| claim.strength > Strength::Faint)
                && !draft.sample.is_unique(place)
                && draft.sample.filled(place) > 0
        };
        let better = draft.places().filter(is_better).min_by_key(|&place| {
            claim_to(draft, Role::Id, place).and_then(|claim| claim.rank).unwrap_or(usize::MAX)
        });
        let is_plain_id = key(draft.header_of(id)) == "id";
        let has_own_times =
            draft.sample.repeated_rows(&times) == 0 && rows >= 10 && !draft.has_place();
        if is_plain_id && better.is_some() || has_own_times && draft.sample.counts_rows(id) {
            draft.set_aside(id, "it numbers the rows");
            better.map(|better| draft.give(better, Role::Id));
        } else if has_own_times {
            let problem = format!(
                "{} differs on every row, as do the times, so it may name stations or only rows",
                quoted(draft.header_of(id))
            );
            return Err(draft.doubt(Role::Id, &[id], problem).without_advice());
        }
    }
    if draft.has(Role::Id) || times.is_empty() {
        return Ok(());
    }
    let repeated = draft.sample.repeated_rows(&times);
    for place in draft.places().filter(|&place| claim_to(draft, Role::Id, place).is_some()) {
        let sample = &draft.sample;
        let is_coded = draft.layout.columns[place].role == Role::Codes;
        let is_free =
            draft.layout.columns[place].role == Role::Unused || is_coded && !draft.is_named(place);
        let looks_like_ids = sample.mostly(place, |cell| {
            cell.len() >= 4
                && !cell.contains([',', ' '])
                && cell.contains(|c: char| c.is_ascii_digit())
        });
        if !is_free
            || is_coded && !looks_like_ids
            || sample.filled(place) < rows
            || 3 * sample.distinct(place) > rows && repeated == 0
        {
            continue;
        }
        let with_it = [&times[..], &[place]].concat();
        let is_counter = is_counter_name(draft.header_of(place)) && !looks_like_ids;
        let tells_apart = repeated > 0
            && 10 * sample.repeated_rows(&with_it) < repeated
            && !sample.is_unique(place);
        if !is_counter && (tells_apart || sample.distinct(place) == 1 && looks_like_ids) {
            draft.give(place, Role::Id);
            break;
        }
        let changes = sample
            .rows()
            .windows(2)
            .filter(|pair| pair[0].cell(place) != pair[1].cell(place))
            .count();
        if repeated == 0 && changes > 0 && changes < sample.distinct(place) {
            let problem = format!(
                "{} may name several stations, or the parts of one record",
                quoted(draft.header_of(place))
            );
            return Err(draft.doubt(Role::Id, &[place], problem));
        }
    }
    Ok(())
}

/// Where each row is a station, a column with a faint claim is the id if no value comes twice.
pub(super) fn find_id_of_rows(draft: &mut Draft, takes_any_text: bool) {
    let is_weak = |place: usize| draft.strengths[place] <= Strength::Weak;
    let bare = draft.find(Role::Id).filter(|&id| is_weak(id) && !draft.sample.is_unique(id));
    if draft.has(Role::Id) && bare.is_none() {
        return;
    }
    let is_unique = |&place: &usize| {
        let is_free = matches!(draft.layout.columns[place].role, Role::Unused | Role::Codes);
        let has_fractions = draft.sample.numbers(place).flatten().any(|value| value.fract() != 0.0);
        is_free
            && draft.sample.is_unique(place)
            && !has_fractions
            && Some(place) != draft.value_column()
            && !is_counter_name(draft.header_of(place))
    };
    let unique: Vec<usize> = draft.places().filter(is_unique).collect();
    let claimed = unique.iter().find(|&&place| claim_to(draft, Role::Id, place).is_some());
    let text = unique.iter().find(|&&place| {
        takes_any_text
            && !draft.sample.is_numeric(place)
            && !draft.headings[place].has(Sense::Remarks)
    });
    let name =
        draft.find(Role::Name).filter(|&name| takes_any_text && draft.sample.is_unique(name));
    if let Some(id) = claimed.copied().or(name).or(text.copied()) {
        if let Some(bare) = bare {
            draft.give(bare, if draft.has(Role::Name) { Role::Unused } else { Role::Name });
        }
        draft.give(id, Role::Id);
    }
}
