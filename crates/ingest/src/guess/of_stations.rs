//! A table whose rows are stations.

use super::claims::Strength;
use super::draft::Draft;
use super::{ids, times};
use crate::cells::key;
use crate::{Error, Role};

/// Such a table may have the year and the size of some one flood.
pub(super) fn is_sure(draft: &Draft) -> bool {
    let Some(time) = Role::YEARS.iter().find_map(|&role| draft.find(role)) else {
        return draft.has_values();
    };
    let Some(id) = draft.find(Role::Id) else {
        let has_something_to_map = draft.has_place() || draft.has_any(&Role::SKEWS);
        return draft.has_values() && has_something_to_map && !draft.has(Role::Peak);
    };
    if !draft.sample.is_unique(id) {
        return false;
    }
    let is_named_as_peaks = |place: usize| Role::Peak.rank(&draft.headings[place].keys).is_some();
    let has_peaks = draft.has(Role::Peak) || draft.free().into_iter().any(is_named_as_peaks);
    let is_catalogue =
        draft.has_place() && draft.sample.distinct(time) > 1 && !has_peaks && !is_row_id(draft, id);
    draft.has_values() || is_catalogue
}

/// A bare "id" is a row's where another column names the station.
fn is_row_id(draft: &Draft, id: usize) -> bool {
    let names_stations = |place: usize| {
        let claim = draft.claim_to(Role::Id, place);
        place != id && claim.is_some_and(|claim| claim.strength > Strength::Faint)
    };
    key(draft.header_of(id)) == "id" && draft.places().any(names_stations)
}

/// `in_folder` says that no one named its file.
pub(super) fn settle(draft: &mut Draft, in_folder: bool) -> Result<(), Error> {
    check_for_unknown_peaks(draft)?;
    times::release(draft);
    for place in draft.all(Role::Peak) {
        draft.give(place, Role::Unused);
    }
    let takes_any_text = !draft.has_place() && draft.has_values() && !draft.has(Role::Name);
    ids::settle_among_stations(draft, takes_any_text);
    if !has_stations(draft, in_folder) {
        return Err(draft.unknown());
    }
    check_skews(draft)?;
    carry_the_rest(draft);
    Ok(())
}

/// A note, a legend or a boundary among the inputs has a word or a field that looks like an id.
fn has_stations(draft: &Draft, in_folder: bool) -> bool {
    let has_only = |roles: &[Role]| {
        let mut columns = draft.layout.columns.iter();
        columns.all(|column| column.role == Role::Unused || roles.contains(&column.role))
    };
    let is_outline = in_folder && draft.sheet.has_basins() && has_only(&[Role::Name]);
    if is_outline {
        return false;
    }
    if draft.has_place() || draft.has_values() || draft.sheet.shapes.is_some() {
        return true;
    }
    let is_prose = draft.sheet.delimiter == Some(' ') && has_only(&[Role::Id, Role::Name]);
    let is_sure_id = draft.find(Role::Id).is_some_and(|id| draft.strengths[id] > Strength::Faint);
    // In a legend, such a word stands in a row like any other.
    let width = draft.sheet.rows().nth(draft.header.start).map_or(0, |row| row.filled().count());
    let mut above = draft.sheet.rows().take(draft.header.start);
    let is_legend = above.any(|row| !row.is_comment() && row.filled().count() == width);
    is_sure_id && !is_prose && !is_legend
}

pub(super) fn carry_the_rest(draft: &mut Draft) {
    for column in &mut draft.layout.columns {
        let is_of_flows = matches!(column.role, Role::Codes | Role::HighestSince)
            || column.role == Role::FlowUnit && key(&column.header) != "flowunit";
        if (column.role == Role::Unused || is_of_flows) && !column.header.is_empty() {
            column.role = Role::Attribute;
            column.why.clear();
        }
    }
}

/// Ids that repeat belong to a table of peaks, even if its columns are not known.
fn check_for_unknown_peaks(draft: &mut Draft) -> Result<(), Error> {
    if !draft.find(Role::Id).is_some_and(|id| draft.sample.repeats(id)) {
        return Ok(());
    }
    let mut numbers = draft.free();
    numbers.retain(|&place| draft.sample.has_numbers(place));
    let has_years = draft.has_any(&Role::YEARS);
    let has_flows = draft.has(Role::Peak)
        || numbers.iter().any(|&place| draft.headings[place].statistic().is_some());
    if (draft.has_values() || draft.has_place()) && has_years == has_flows {
        return Ok(());
    }
    let all = draft.names(&Vec::from_iter(draft.places()));
    let problem = format!(
        "the ids repeat as in a table of peaks, but none of {all} is known as the column of"
    );
    let fault = if has_years {
        numbers.retain(|&place| !draft.headings[place].is_other_quantity());
        draft.doubt(Role::Peak, &numbers, problem + " peaks")
    } else {
        numbers.retain(|&place| draft.sample.fits(Role::WaterYear, place));
        draft.doubt(Role::WaterYear, &numbers, problem + " years or dates")
    };
    Err(fault.passable())
}

fn check_skews(draft: &mut Draft) -> Result<(), Error> {
    let Some(skew) = draft.find(Role::Skew).filter(|&skew| !draft.is_named(skew)) else {
        return Ok(());
    };
    let position = |name: &str| draft.places().find(|&place| key(draft.header_of(place)) == name);
    // As in a summary of PeakFQ's results without its station skew.
    let is_weighted =
        |place| draft.sample.cells(place).any(|option| !option.eq_ignore_ascii_case("station"));
    if position("skewoption").is_some_and(is_weighted)
        && position("weightedskew").is_none()
        && position("skew") == Some(skew)
    {
        let problem =
            "its Skew is weighted with a regional one, as SkewOption shows; export AtSiteSkew too";
        return Err(draft.doubt(Role::Skew, &[skew], problem.into()).without_advice().passable());
    }
    let wild = draft.sample.numbers(skew).flatten().filter(|skew| skew.abs() > 9.0).count();
    if wild >= 3 && 2 * wild > draft.sample.filled(skew) {
        let problem = format!("most of {} is too large for skews", draft.names(&[skew]));
        return Err(draft.doubt(Role::Skew, &[skew], problem).without_advice().passable());
    }
    Ok(())
}
