//! How a table writes its longitudes and latitudes.

use super::claims::Strength;
use super::draft::Draft;
use super::vocabulary::Sense;
use crate::cells::coordinate::{parse_compass, unpacked};
use crate::cells::key;
use crate::error::quoted;
use crate::{Axis, Error, Role};

pub(super) fn settle(draft: &mut Draft) -> Result<(), Error> {
    // These services call their longitude and latitude x and y.
    let is_service = |place| {
        ["monitoringlocationid", "datatypeen"].contains(&key(draft.header_of(place)).as_str())
    };
    if !draft.has(Role::Lon) && draft.places().any(is_service) {
        for (plain, degrees) in [(Role::X, Role::Lon), (Role::Y, Role::Lat)] {
            if let Some(place) = draft.find(plain).filter(|&place| !draft.is_named(place)) {
                draft.give(place, degrees);
            }
        }
    }
    for pair in [[Role::Lon, Role::Lat], [Role::CentroidLon, Role::CentroidLat], [Role::X, Role::Y]]
    {
        check_pair(draft, pair)?;
    }
    for place in draft.places() {
        let role = draft.layout.columns[place].role;
        let axis = match role {
            Role::Lon | Role::CentroidLon => Axis::Longitude,
            Role::Lat | Role::CentroidLat => Axis::Latitude,
            _ => continue,
        };
        let has_compass = matches!(role, Role::Lon | Role::Lat) && find_parts(draft, place, axis);
        let is_packed = is_packed(draft, place);
        draft.layout.columns[place].packed = is_packed;
        if !has_compass {
            find_sign(draft, place, axis)?;
        }
    }
    Ok(())
}

/// Half a pair is a fault if its name is sure, and otherwise was no coordinate.
fn check_pair(draft: &mut Draft, pair: [Role; 2]) -> Result<(), Error> {
    let (found, lacking) = match pair.map(|role| draft.find(role)) {
        [Some(found), None] => (found, pair[1]),
        [None, Some(found)] => (found, pair[0]),
        _ => return Ok(()),
    };
    if draft.strengths[found] < Strength::Standard || pair[0] == Role::X {
        draft.give(found, Role::Unused);
        return Ok(());
    }
    let mut candidates = draft.free();
    candidates.retain(|&place| draft.sample.fits(lacking, place));
    let names = candidates.iter().map(|&place| draft.header_of(place));
    if let Some(near) = skewmap_text::closest(&format!("{}itude", lacking.name()), names.clone())
        .or(skewmap_text::closest(lacking.name(), names))
    {
        let near = near.to_owned();
        candidates.retain(|&place| draft.header_of(place) == near);
    }
    let own = draft.layout.columns[found].role;
    Err(draft.error(
        lacking,
        &candidates,
        format!("there is a {} column but no {}", own.name(), lacking.name()),
    ))
}

/// Whole degrees may have minutes, seconds and a compass letter in the next columns. Returns whether
/// they have the letter.
fn find_parts(draft: &mut Draft, degrees: usize, axis: Axis) -> bool {
    let (own, roles) = match axis {
        Axis::Longitude => (Sense::Lon, [Role::LonMinutes, Role::LonSeconds, Role::LonCompass]),
        Axis::Latitude => (Sense::Lat, [Role::LatMinutes, Role::LatSeconds, Role::LatCompass]),
    };
    let mut last = degrees;
    for (role, sense, sign) in [(roles[0], Sense::Minutes, "'"), (roles[1], Sense::Seconds, "\"")] {
        let sample = &draft.sample;
        let is_part = |&place: &usize| {
            let heading = &draft.headings[place];
            let header = draft.header_of(place);
            let is_said = heading.has(sense) || header.trim_end_matches(')').ends_with(sign);
            let is_next = place == last + 1 && (is_said || header.is_empty());
            let is_sixtieths = sample.has_numbers(place)
                && sample.numbers(place).flatten().all(|value| (0.0..=60.0).contains(&value));
            is_sixtieths && (is_next || is_said && heading.has(own))
        };
        let is_whole = sample.has_numbers(last)
            && sample.numbers(last).flatten().all(|value| value.fract() == 0.0);
        // A bare "m" was taken for a month.
        let mut open = draft.free();
        open.extend(draft.all(Role::Month));
        let Some(place) = open.into_iter().find(is_part).filter(|_| is_whole) else { break };
        draft.give(place, role);
        last = place;
    }
    let is_compass = |&place: &usize| {
        (place == last + 1 || draft.headings[place].has(own))
            && draft.sample.mostly(place, |cell| parse_compass(cell, axis).is_some())
    };
    let Some(place) = draft.free().into_iter().find(is_compass) else { return false };
    draft.give(place, roles[2]);
    true
}

/// Metres would seldom all pass for minutes and seconds.
fn is_packed(draft: &Draft, place: usize) -> bool {
    let mut cells = draft.sample.cells(place);
    let is_said = draft.headings[place].has_word("dms")
        || draft.headings[place].has_word("va")
        || draft.header_of(place).to_lowercase().contains("mmss");
    let is_shown =
        draft.sample.distinct(place) >= 4 || cells.clone().any(|cell| cell.starts_with('0'));
    (is_said || is_shown)
        && cells.clone().next().is_some()
        && cells.all(|cell| unpacked(cell).is_some())
}

fn find_sign(draft: &mut Draft, place: usize, axis: Axis) -> Result<(), Error> {
    let heading = &draft.headings[place];
    let sample = &draft.sample;
    let is_signed =
        |cell: &str| cell.contains(['N', 'S', 'E', 'W']) || cell.starts_with(['-', '−', '+', '(']);
    let signed = sample.cells(place).filter(|cell| is_signed(cell)).count();
    if signed == sample.filled(place) {
        return Ok(());
    }
    let says_west =
        heading.has(Sense::WestOrSouth) && !heading.has_word("east") && !heading.has_word("north");
    let may_be_american =
        signed == 0 && axis == Axis::Longitude && may_be_packed_west(draft, place);
    let header = quoted(draft.header_of(place));
    if says_west && signed == 0 || may_be_american && is_from_usgs(draft, place) {
        draft.layout.columns[place].west_or_south = true;
        let side = if axis == Axis::Longitude { "west" } else { "south" };
        draft.notes.push(format!("{header} is taken as degrees {side}"));
        return Ok(());
    }
    // O is west in Spanish and French, and east in German.
    let says_o = heading.has(Sense::Lon)
        && signed == 0
        && heading.label.as_deref().is_some_and(|label| key(label) == "o");
    let has_no_side = may_be_american && !heading.has_word("e") && !heading.has_word("east");
    if says_west || says_o || has_no_side {
        let role = draft.layout.columns[place].role;
        let problem = format!(
            "the degrees of {header} may lie on either side of zero; give them their signs, or compass letters"
        );
        let fault = draft.doubt(role, &[place], problem).without_advice();
        draft.layout.columns[place].why =
            format!("{}; and west-or-south = true if that holds for all", role.name());
        return Err(fault);
    }
    Ok(())
}

/// Whether packed longitudes without a sign are such as North America has.
fn may_be_packed_west(draft: &Draft, lon: usize) -> bool {
    let sample = &draft.sample;
    // A table that gives its latitudes a sign would give its longitudes one too.
    let is_signed = |lat: usize| sample.cells(lat).any(|cell| cell.starts_with('-'));
    draft.layout.columns[lon].packed
        && !draft.find(Role::Lat).is_some_and(is_signed)
        && sample.numbers(lon).flatten().all(|packed| packed > 520_000.0)
}

fn is_from_usgs(draft: &Draft, lon: usize) -> bool {
    let is_site_number = |cell: &str| {
        cell.len() >= 8
            && cell.starts_with(['0', '1'])
            && cell.bytes().all(|byte| byte.is_ascii_digit())
    };
    draft.headings[lon].has_word("va")
        || draft.find(Role::Id).is_some_and(|id| draft.sample.mostly(id, is_site_number))
}
