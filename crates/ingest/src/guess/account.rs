//! Tells the user what the guess took, and what it left.

use skewmap_text::first_few;

use super::draft::{Draft, NUMBERS_THE_ROWS, REMARKS};
use super::vocabulary::Sense;
use crate::Role;
use crate::cells::snake_case;
use crate::error::quoted;

pub(super) fn of_columns(draft: &mut Draft) {
    tell_of_main_columns(draft);
    if draft.has(Role::Area)
        && draft.options.area_unit.is_none()
        && !draft.has_any(&[Role::AreaKm2, Role::AreaMi2])
    {
        draft.notes.push(
            "the area column has no unit, and is not used; give --area-unit km2 or mi2".into(),
        );
    }
    let columns = &draft.layout.columns;
    let stations = columns.iter().filter(|column| column.station.is_some()).count();
    if stations > 0 {
        draft.notes.push("it is read as a table of peaks with a column for each station".into());
        for column in columns.iter().filter(|column| column.why == REMARKS) {
            draft.notes.push(format!(
                "the column {} is taken for remarks, not a station",
                quoted(&column.header)
            ));
        }
    }
    tell_of_numbers_left(draft);
}

/// Names each column that could have been the peaks, a coordinate or the skew.
fn tell_of_numbers_left(draft: &mut Draft) {
    let columns = &draft.layout.columns;
    let has_flows = columns.iter().any(|column| column.role.is_flow());
    let could_have_served = |&place: &usize| {
        let heading = &draft.headings[place];
        let is_skew = heading.has(Sense::Skew) && !heading.has(Sense::Error);
        // In skewmap's own layer of basins, these are where a site was moved to.
        let is_outlet = matches!(columns[place].header.as_str(), "outlet_lon" | "outlet_lat");
        let is_coordinate = heading.has_any(&[Sense::Lon, Sense::Lat]) && !is_outlet;
        let is_flow =
            has_flows && columns[place].role == Role::Unused && !heading.is_other_quantity();
        let is_counter = columns[place].why == NUMBERS_THE_ROWS;
        matches!(columns[place].role, Role::Unused | Role::Attribute)
            && (is_skew || is_coordinate || is_flow && !is_counter)
            && !draft.options.attributes.contains(&snake_case(&columns[place].header))
            && columns[place].keep.is_none()
            && Some(place) != draft.value_column()
            && draft.sample.has_numbers(place)
    };
    let left: Vec<String> = draft
        .places()
        .filter(could_have_served)
        .map(|place| quoted(draft.header_of(place)))
        .collect();
    if !left.is_empty() {
        let fate = if has_flows { "not read" } else { "only carried into the outputs" };
        draft
            .notes
            .push(format!("these columns of numbers are {fate}: {}", first_few(left.into_iter())));
    }
}

/// Says which columns were taken for the id, the year and the value, unless they have their own names.
fn tell_of_main_columns(draft: &mut Draft) {
    let first_of = |roles: &[Role]| roles.iter().find_map(|&role| Some((role, draft.find(role)?)));
    let is_single = |&(role, _): &(Role, usize)| draft.all(role).len() == 1;
    let groups: [&[Role]; 4] =
        [&[Role::Id], &Role::YEARS, &[Role::Peak, Role::Flow], &[Role::UnbiasedSkew, Role::Skew]];
    let used: Vec<(Role, usize)> =
        groups.into_iter().filter_map(first_of).filter(is_single).collect();
    let is_unusual = |&(role, place): &(Role, usize)| {
        snake_case(draft.header_of(place)) != role.name() && !draft.is_named(place)
    };
    if used.iter().any(is_unusual) {
        let each: Vec<String> = used
            .iter()
            .map(|&(role, place)| {
                format!("{} from {}", role.name(), quoted(draft.header_of(place)))
            })
            .collect();
        draft.notes.push(each.join(", "));
    }
}

/// Lists the rows that are no data in the layout.
pub(super) fn of_rows(draft: &mut Draft) {
    let mut seen = std::collections::HashSet::new();
    let mut plain = Vec::new();
    for other in &draft.other_rows {
        if seen.insert(other.label) {
            draft.layout.skip_rows.push(other.label.to_owned());
        }
        let row = format!(
            "{} {}",
            other.row.origin().source.rsplit(' ').next().unwrap_or_default(),
            other.row.number()
        );
        if other.is_doubtful && draft.warnings.len() < 10 {
            draft.warnings.push(format!(
                "{row} has {} in place of a year, and is left out",
                quoted(other.label)
            ));
        } else {
            plain.push(format!("{row} ({})", quoted(other.label)));
        }
    }
    if let Some(label) = &draft.layout.end_before {
        plain.push(format!("all from {} on", quoted(label)));
    }
    if !plain.is_empty() {
        draft.notes.push(format!(
            "taken as titles, totals or footers, and not as data: {}",
            first_few(plain.into_iter())
        ));
    }
}
