//! Finds what the lines above a table, and between its blocks, say of the flows below them.

use std::collections::BTreeMap;

use super::claims::{Strength, claims_of};
use super::draft::Draft;
use super::heading::Heading;
use super::sample::{is_year, share_a_time};
use super::vocabulary::Sense;
use crate::cells::number::Number;
use crate::cells::unit::flow_unit;
use crate::cells::{is_missing, key};
use crate::error::quoted;
use crate::layout::pattern::{Pattern, literal};
use crate::records::is_heading_again;
use crate::sheet::Row;
use crate::{Axis, Error, Role, parse_degrees};

/// The lines that are no data, without those below the last row that is.
fn titles<'a>(draft: &Draft<'a>) -> Vec<Row<'a>> {
    let last = draft.sample.all_rows.last().map_or(0, |row| row.index);
    let is_title = |row: &Row| {
        row.index < draft.header.start || row.is_comment() && row.index >= draft.header.end
    };
    let mut rows: Vec<Row> = draft.sheet.rows().take(last).filter(is_title).take(500).collect();
    rows.extend(draft.other_rows.iter().map(|other| other.row).filter(|row| row.index < last));
    rows.retain(|row| row.filled().next().is_some());
    rows.sort_by_key(|row| row.index);
    rows
}

/// A line such as "Station: 0101".
struct Fact {
    label: String,
    value: String,
}

pub(super) fn find(draft: &mut Draft) -> Result<(), Error> {
    let titles = titles(draft);
    for (role, facts) in labelled(draft, &titles) {
        let has_name_after = |fact: &Fact| {
            fact.value
                .split_once(' ')
                .is_some_and(|(id, _)| id.contains(|c: char| c.is_ascii_digit()))
        };
        let rest = if role == Role::Id && facts.iter().all(has_name_after) { " *" } else { "" };
        draft.layout.facts.insert(role, format!("{} {{}}{rest}", literal(&facts[0].label)));
    }
    if !draft.has(Role::Id) && draft.find(Role::Name).is_none() {
        find_bare_titles(draft, &titles)?;
    }
    spare_their_rows(draft);
    Ok(())
}

/// A row that gives a fact is not to be skipped.
pub(super) fn spare_their_rows(draft: &mut Draft) {
    let labelled = draft.layout.facts.values().filter(|text| *text != "{}");
    let patterns: Vec<Pattern> = labelled.map(|text| Pattern::new(text)).collect();
    let gives_fact = |row: Row| patterns.iter().any(|pattern| pattern.take(&row.words()).is_some());
    let has_bare_years = draft.layout.facts.get(&Role::Year).is_some_and(|text| text == "{}");
    let gives_year = |row: Row| has_bare_years && is_year(&row.words());
    draft.other_rows.retain(|other| !gives_fact(other.row) && !gives_year(other.row));
}

/// Those that the columns do not give.
fn labelled(draft: &Draft, titles: &[Row]) -> BTreeMap<Role, Vec<Fact>> {
    let mut found: BTreeMap<Role, Vec<Fact>> = BTreeMap::new();
    for fact in titles.iter().filter_map(|&row| fact_in(row)) {
        if let Some(role) = role_of(&fact.label, &fact.value).filter(|&role| !draft.has(role)) {
            found.entry(role).or_default().push(fact);
        }
    }
    if draft.has(Role::Id) {
        found.retain(|role, _| !role.is_of_station());
    }
    if draft.has_any(&Role::YEARS) {
        found.remove(&Role::Year);
    }
    drop_half_a_place(&mut found);
    if names_serve_as_ids(&found) {
        let names = found.remove(&Role::Name).unwrap_or_default();
        found.entry(Role::Id).or_default().extend(names);
    }
    found
}

/// They do where there are several, and nothing better.
fn names_serve_as_ids(found: &BTreeMap<Role, Vec<Fact>>) -> bool {
    let Some(names) = found.get(&Role::Name) else { return false };
    let first = &names[0];
    let are_several =
        names.iter().any(|name| name.label == first.label && name.value != first.value);
    // Under one label, a name with a digit was taken for an id.
    let are_names_too = |ids: &Vec<Fact>| ids.len() < names.len() && ids[0].label == first.label;
    are_several && found.get(&Role::Id).is_none_or(are_names_too)
}

/// From "Station: 0101", "Station,0101" or "Station 0101".
fn fact_in(row: Row) -> Option<Fact> {
    let words = row.words();
    let first = row.filled().find(|cell| *cell != "#")?.trim_start_matches(['#', ' ']);
    let first = first.split_whitespace().collect::<Vec<_>>().join(" ");
    let end = match first.find([':', '=']) {
        Some(mark) => mark + 1,
        None if words.len() > first.len() => first.len(),
        None => {
            first.find(|c: char| c.is_ascii_digit()).and_then(|digit| first[..digit].rfind(' '))?
        }
    };
    let (label, value) = words.split_at_checked(end)?;
    let value = value.trim();
    (!value.is_empty()).then(|| Fact { label: label.into(), value: value.into() })
}

fn role_of(label: &str, value: &str) -> Option<Role> {
    let heading = Heading::of(label.trim_end_matches([':', '=']));
    let has_digit =
        value.split(' ').next().is_some_and(|word| word.contains(|c: char| c.is_ascii_digit()));
    let typed_unit = Number::parse(value).map(|number| number.unit);
    if heading.has(Sense::Unit)
        && heading.label.is_none()
        && !heading.has_any(&[Sense::Level, Sense::Area, Sense::Other])
    {
        let unit = Heading::of(value);
        let is_level = unit.has(Sense::Level) && unit.words.len() == 1 && unit.label.is_none();
        return (flow_unit(&key(value)).is_some() || is_level).then_some(Role::FlowUnit);
    }
    let claim = claims_of(&heading).into_iter().find(|claim| claim.strength > Strength::Faint)?;
    match claim.role {
        Role::Id if has_digit || claim.strength > Strength::Weak => Some(Role::Id),
        Role::Id | Role::Name => Some(Role::Name),
        Role::Lon | Role::Lat if heading.has(Sense::WestOrSouth) => None,
        Role::Lon => parse_degrees(value, Axis::Longitude).ok().map(|_| Role::Lon),
        Role::Lat => parse_degrees(value, Axis::Latitude).ok().map(|_| Role::Lat),
        Role::AreaKm2 | Role::AreaMi2 if typed_unit == Some(None) => Some(claim.role),
        Role::Area if typed_unit == Some(Some("km2")) => Some(Role::AreaKm2),
        Role::Area if typed_unit == Some(Some("mi2")) => Some(Role::AreaMi2),
        Role::Year | Role::WaterYear if is_year(value) => Some(Role::Year),
        _ => None,
    }
}

/// Blocks of rows, one below the other, may each have a line with nothing but a name or a year.
fn find_bare_titles(draft: &mut Draft, titles: &[Row]) -> Result<(), Error> {
    let data = &draft.sample.all_rows;
    let Some(first) = data.first().map(|row| row.index) else { return Ok(()) };
    let is_lone = |row: &&Row| row.filled().count() == 1 && !row.is_comment();
    let (above, within): (Vec<Row>, Vec<Row>) =
        titles.iter().filter(is_lone).partition(|row| row.index < first);
    let has_year_fact = draft.layout.facts.contains_key(&Role::Year);
    let Some(&second) = within.first().filter(|_| !has_year_fact) else { return Ok(()) };
    if !above.is_empty() && blocks_share_times(draft, &within) {
        let are_years = within.iter().chain(above.last()).all(|row| is_year(&row.words()));
        let role = if are_years && !draft.has_any(&Role::YEARS) { Role::Year } else { Role::Id };
        draft.layout.facts.insert(role, "{}".into());
        draft.other_rows.retain(|other| {
            !above.iter().chain(&within).any(|title| title.index == other.row.index)
        });
        return Ok(());
    }
    let starts_a_table = second.index + 1 < draft.sheet.rows().len()
        && is_heading_again(draft.sheet.row(second.index + 1), draft.sheet, draft.header.clone());
    let is_first_titled = above.last().is_some_and(|title| title.index >= draft.header.end);
    let is_same_title = above.iter().any(|title| second.words().starts_with(&title.words()));
    let lower = second.words().to_lowercase();
    let turns_a_page = lower.contains("contin") || lower.starts_with("page ");
    if (starts_a_table || is_first_titled) && !is_same_title && !turns_a_page {
        let problem = format!(
            "{} may be the title of another station, or of more years of the same; give the rows a column of ids",
            quoted(&second.words())
        );
        return Err(Error::new(second.origin(), problem));
    }
    Ok(())
}

/// Whether a time comes again below one of these titles.
fn blocks_share_times(draft: &Draft, titles: &[Row]) -> bool {
    let are_in_one_block =
        |a: &Row, b: &Row| !titles.iter().any(|title| (a.index..b.index).contains(&title.index));
    let blocks = draft.sample.all_rows.chunk_by(are_in_one_block);
    share_a_time(blocks.map(|rows| (rows.to_vec(), draft.times())))
}

/// A longitude is of no use without a latitude, nor the other way round.
fn drop_half_a_place<T>(found: &mut BTreeMap<Role, T>) {
    if found.contains_key(&Role::Lon) != found.contains_key(&Role::Lat) {
        found.retain(|role, _| !role.is_of_place());
    }
}

/// Where columns are stations, rows such as "Latitude" may describe them.
pub(super) fn find_station_rows(draft: &mut Draft) {
    let mut stations = draft.places();
    let Some(first) = stations.find(|&place| draft.layout.columns[place].station.is_some()) else {
        return;
    };
    let mut found = BTreeMap::new();
    for other in &draft.other_rows {
        let value = other.row.cells().skip(first).find(|cell| !is_missing(cell));
        let role = value.and_then(|value| role_of(other.label, value));
        if let Some(role) = role.filter(|role| role.is_of_station()) {
            found.entry(role).or_insert(other.label.to_owned());
        }
    }
    drop_half_a_place(&mut found);
    draft.other_rows.retain(|other| found.values().all(|label| label != other.label));
    draft.layout.station_rows = found;
}

/// Gives the flows a unit that a title states, as in "Annual peaks, in m3/s".
pub(super) fn find_unit(draft: &mut Draft) -> Result<(), Error> {
    if draft.has(Role::FlowUnit) {
        return Ok(());
    }
    let mut stated: Vec<(Row, _)> = Vec::new();
    for row in titles(draft) {
        stated.extend(Heading::of(&row.words()).unit.map(|unit| (row, unit)));
    }
    let Some(&(_, unit)) = stated.first() else { return Ok(()) };
    if let Some((row, other)) = stated.iter().find(|(_, other)| *other != unit) {
        if row.index < draft.header.start || draft.has(Role::Id) {
            return Ok(());
        }
        let problem = format!(
            "the flows below are in {}, and those above in {}; give them a column of units",
            other.name(),
            unit.name()
        );
        return Err(Error::new(row.origin(), problem));
    }
    for column in draft.layout.columns.iter_mut().filter(|column| column.role.is_flow()) {
        column.unit.get_or_insert(unit);
    }
    Ok(())
}
