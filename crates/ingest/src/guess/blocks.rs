//! Tables that stand side by side.

use super::claims::Strength;
use super::draft::Draft;
use super::sample::share_a_time;
use crate::sheet::Row;
use crate::{Error, Role};

/// Gives each column the number of its table, or 0 where there is only one.
pub(super) fn number(draft: &mut Draft) {
    let roles = [Role::WaterYear, Role::Date, Role::Year, Role::Id];
    let mut starts = roles.into_iter().find_map(|role| repeats_of(draft, role)).unwrap_or_default();
    // The year or the id need not be its table's first column.
    while starts.len() > 1 && starts.windows(2).all(|pair| follow_like_columns(draft, pair)) {
        for start in &mut starts {
            *start -= 1;
        }
    }
    for (place, column) in draft.layout.columns.iter_mut().enumerate() {
        column.block = starts.partition_point(|&start| start <= place);
    }
}

/// The columns that claim a role, if each seems to belong to a table of its own.
fn repeats_of(draft: &Draft, role: Role) -> Option<Vec<usize>> {
    let mut places = Vec::new();
    for place in draft.places() {
        let Some(claim) = draft.claim_to(role, place) else { continue };
        let is_sure = if role == Role::Id {
            claim.strength == Strength::Standard
        } else {
            draft.sample.fits(role, place)
        };
        if is_sure {
            places.push(place);
        }
    }
    let repeats = |pair: &[usize]| {
        let has_same_name =
            draft.headings[pair[0]].keys.whole == draft.headings[pair[1]].keys.whole;
        if role == Role::Id && !has_same_name {
            return false;
        }
        let has_like_neighbours =
            are_alike(draft, pair[0] + 1, pair[1] + 1) || follow_like_columns(draft, pair);
        let is_alike = are_alike(draft, pair[0], pair[1]) && has_like_neighbours;
        let distance = pair[1] - pair[0];
        distance > 1 && is_alike || distance == 2 && has_same_name
    };
    (places.len() > 1 && places.windows(2).all(repeats)).then_some(places)
}

fn follow_like_columns(draft: &Draft, pair: &[usize]) -> bool {
    pair[0] > 0 && pair[1] > pair[0] + 1 && are_alike(draft, pair[0] - 1, pair[1] - 1)
}

fn are_alike(draft: &Draft, left: usize, right: usize) -> bool {
    let left = &draft.headings[left];
    let has_same_senses = draft.headings.get(right).is_some_and(|own| own.senses == left.senses);
    has_same_senses && !left.words.is_empty()
}

/// Tables that name no station are one record, unless they share years.
pub(super) fn check_years(draft: &mut Draft) -> Result<(), Error> {
    let mut flows = draft.flows();
    flows.retain(|&place| draft.layout.columns[place].station.is_none());
    if draft.find(Role::Id).is_some() || flows.len() < 2 {
        return Ok(());
    }
    if !share_a_time(flows.iter().map(|&flow| rows_and_times_of(draft, flow))) {
        return Ok(());
    }
    let problem = "the tables side by side share years, and do not say whose they are; write each \
                   station's name above its flows";
    let fault = draft.doubt(Role::Peak, &flows, problem.into());
    for place in flows {
        draft.layout.columns[place].why = "peak, with station = \"its id\"?".into();
    }
    Err(fault.without_advice())
}

/// The rows in which a column has a flow, and the columns that tell when.
fn rows_and_times_of<'a>(draft: &Draft<'a>, flow: usize) -> (Vec<Row<'a>>, Vec<usize>) {
    let columns = &draft.layout.columns;
    let mut rows = draft.sample.rows().to_vec();
    rows.retain(|row| !row.cell(flow).is_empty());
    let mut times = draft.times();
    times.retain(|&place| columns[place].block == columns[flow].block);
    (rows, times)
}
