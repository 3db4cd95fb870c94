//! Gives each role but the flows' to the column with the best claim, and stops between rivals.

use std::cmp::Reverse;

use super::claims::{Claim, Strength};
use super::draft::Draft;
use super::sample::is_date;
use super::times;
use crate::{Axis, Error, Role, parse_degrees};

/// The times come first, since they settle what kind of table it is.
const TIMES: [Role; 6] =
    [Role::WaterYear, Role::Year, Role::Date, Role::Month, Role::Day, Role::Time];

/// Columns that have as good a claim to one role, and differ.
pub(super) struct Rivals {
    pub(super) role: Role,
    pub(super) places: Vec<usize>,
}

impl Rivals {
    pub(super) fn stop(&self, draft: &mut Draft) -> Error {
        let names = draft.names(&self.places);
        let problem = format!("{names} could each be the {}, and they differ", self.role.name());
        draft.doubt(self.role, &self.places, problem)
    }
}

/// Returns any rivals for the time, which matter only in a table of flows.
pub(super) fn assign(draft: &mut Draft) -> Result<Option<Rivals>, Error> {
    let mut for_time = None;
    let others =
        Role::all().filter(|&role| role <= Role::Codes && !role.is_time() && role != Role::Flow);
    for role in TIMES.into_iter().chain(others) {
        for block in 0..=draft.last_block() {
            let Some(rivals) = assign_in_block(draft, role, block) else { continue };
            if !role.is_time() {
                return Err(rivals.stop(draft));
            }
            for_time.get_or_insert(rivals);
        }
    }
    times::settle(draft);
    let is_needless = |rivals: &Rivals| {
        draft.has(Role::WaterYear) || rivals.role == Role::Year && draft.has(Role::Date)
    };
    Ok(for_time.filter(|rivals| !is_needless(rivals)))
}

/// The best claim comes first. An empty column's comes last, unless an option names it.
fn claimants(draft: &Draft, role: Role, block: usize) -> Vec<(usize, Claim)> {
    let mut claimants = Vec::new();
    for place in draft.free() {
        if draft.layout.columns[place].block == block
            && let Some(claim) = draft.claim_to(role, place)
            && is_borne_out(draft, claim, place)
        {
            claimants.push((place, claim));
        }
    }
    claimants.sort_by_key(|&(place, claim)| {
        let is_empty = draft.sample.filled(place) == 0 && claim.strength < Strength::Named;
        (is_empty, Reverse(claim.strength), claim.rank.unwrap_or(usize::MAX))
    });
    claimants
}

fn assign_in_block(draft: &mut Draft, role: Role, block: usize) -> Option<Rivals> {
    let claimants = claimants(draft, role, block);
    let &(first, best) = claimants.first()?;
    let mut winners = vec![first];
    let mut rivals = vec![first];
    for &(place, claim) in &claimants[1..] {
        let is_twin =
            draft.header_of(place).to_lowercase() == draft.header_of(first).to_lowercase();
        let is_outdone =
            claim.strength < best.strength && (best.strength > Strength::Weak || role.is_time());
        let is_settled =
            is_outdone || draft.sample.filled(place) == 0 || !is_measured(role) && !is_twin;
        // A name may be given twice, and a time of day as hours and minutes.
        if role == Role::Name && is_twin || role == Role::Time && claim.strength > Strength::Faint {
            winners.push(place);
        } else if !is_settled && !agree(draft, role, first, place) {
            rivals.push(place);
        }
    }
    if rivals.len() > 1 && !matches!(role, Role::Month | Role::Day | Role::Time) {
        return Some(Rivals { role, places: rivals });
    }
    for place in winners {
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
            | Role::HighestSince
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
        Role::Id => claim.strength > Strength::Faint && !draft.sample.names_months(place),
        Role::Month | Role::Day | Role::Time => fits,
        Role::FlowUnit => fits || claim.rank.is_some() && sample.filled(place) == 0,
        Role::Year if claim.rank.is_some() => fits || !sample.mostly(place, is_date),
        Role::Years if claim.rank.is_some() && claim.strength > Strength::Weak => true,
        _ => fits || claim.rank.is_some() && claim.strength > Strength::Weak,
    }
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
