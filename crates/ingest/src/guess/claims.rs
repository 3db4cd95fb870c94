//! The roles that a header lays claim to, before its cells are seen. Flows are judged apart.

use super::heading::Heading;
use super::sample::is_year;
use super::vocabulary::Sense::{self, *};
use crate::Role;
use crate::cells::key;

/// How surely a header names a role.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strength {
    /// It has a word for the role among words that are not known, or none at all.
    Faint,
    /// A letter, or a word that may mean something else.
    Weak,
    /// All its words are known.
    Worded,
    /// One of the role's standard names.
    Standard,
    /// The name that skewmap's own tables give it.
    Own,
    /// It says that it is the station's own, or the peak's.
    Specific,
    /// An option names it.
    Named,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Claim {
    pub(super) role: Role,
    pub(super) strength: Strength,
    /// Its place among the role's standard names, if it is one.
    pub(super) rank: Option<usize>,
}

/// In order of preference.
pub(super) fn claims_of(heading: &Heading) -> Vec<Claim> {
    let mut claims = Vec::new();
    let worded = by_words(heading);
    let is_guessed = |&role: &Role| role <= Role::Codes && !role.is_flow() && role != Role::Cause;
    for role in Role::all().filter(is_guessed) {
        let Some(rank) = role.rank(&heading.keys) else { continue };
        let is_whole_name = heading.keys.whole == heading.keys.without_unit;
        if is_whole_name || !brackets_deny(role, heading, &worded) {
            claims.push(Claim {
                role,
                strength: strength_of_standard(role, heading),
                rank: Some(rank),
            });
        }
    }
    for (role, strength) in worded {
        if claims.iter().all(|claim| claim.role != role) {
            claims.push(Claim { role, strength, rank: None });
        }
    }
    claims
}

/// As in "Skew (regional)", "Date (min)" or "Latitude (centroid)".
fn brackets_deny(role: Role, heading: &Heading, worded: &[(Role, Strength)]) -> bool {
    let is_worded = worded.iter().any(|&(own, _)| own == role);
    match role {
        Role::Skew if is_letter(heading) => heading.has_any(&[Regional, Error]),
        Role::Skew | Role::Lon | Role::Lat | Role::Year | Role::Date => {
            !is_worded && (heading.has_any(&[Skew, Lon, Lat, Year, Date]))
        }
        Role::Area => !worded.is_empty(),
        Role::Id => heading.has_any(&[Name, Level]),
        Role::Years => heading.has_word("effective"),
        _ => false,
    }
}

fn is_letter(heading: &Heading) -> bool {
    heading.keys.without_unit.len() <= 2
}

fn strength_of_standard(role: Role, heading: &Heading) -> Strength {
    let bare = heading.keys.without_unit.as_str();
    match role {
        Role::Skew
            if heading.label.is_some() && !is_letter(heading) && bare != heading.keys.whole =>
        {
            Strength::Faint
        }
        Role::Skew if heading.has(Station) => Strength::Specific,
        Role::Date if heading.has_any(&[Greatest, Flow]) => Strength::Specific,
        Role::Skew | Role::Years if is_letter(heading) => Strength::Weak,
        Role::Id | Role::Name
            if ["station", "site", "gauge", "gage"].contains(&bare) && !heading.has(Number) =>
        {
            Strength::Weak
        }
        Role::Date | Role::Time if bare == "time" => Strength::Weak,
        Role::X | Role::Y if ["east", "north"].contains(&bare) => Strength::Weak,
        _ if role != Role::Id && heading.keys.whole == key(role.name()) => Strength::Own,
        _ => Strength::Standard,
    }
}

fn by_words(heading: &Heading) -> Vec<(Role, Strength)> {
    let plain = if heading.label.is_none() { Strength::Worded } else { Strength::Faint };
    let mut claims = Vec::new();
    if heading.has(Skew) {
        claims.extend(of_skew(heading));
    } else if heading.has_any(&[Lon, Lat]) {
        claims.extend(of_degrees(heading).map(|role| (role, plain)));
    } else {
        claims.extend(of_station(heading));
        claims.extend(of_time(heading, plain));
        claims.extend(of_the_rest(heading).map(|role| (role, Strength::Worded)));
    }
    claims
}

fn of_skew(heading: &Heading) -> Option<(Role, Strength)> {
    if heading.has_any(&[Regional, Other, Code]) {
        return None;
    }
    if heading.has(Error) {
        let is_mse = heading.has_word("mse") && heading.label.is_none();
        return is_mse.then_some((Role::SkewMse, Strength::Worded));
    }
    let strength = match heading.label {
        Some(_) => Strength::Faint,
        None if heading.has(Station) => Strength::Specific,
        None => Strength::Worded,
    };
    Some((if heading.has(Unbiased) { Role::UnbiasedSkew } else { Role::Skew }, strength))
}

fn of_degrees(heading: &Heading) -> Option<Role> {
    let has_all_parts = heading.has_word("deg") && heading.has(Minutes);
    let is_part = heading.has(Minutes) || heading.has(Seconds) && !heading.has_word("s");
    if is_part && !has_all_parts || heading.has_any(&[Greatest, Code, Error]) {
        return None;
    }
    match (heading.has(Lon), heading.has(Lat), heading.has(Basin)) {
        (true, false, false) => Some(Role::Lon),
        (false, true, false) => Some(Role::Lat),
        (true, false, true) => Some(Role::CentroidLon),
        (false, true, true) => Some(Role::CentroidLat),
        _ => None,
    }
}

fn of_station(heading: &Heading) -> Vec<(Role, Strength)> {
    let others = [Flow, Greatest, Level, Other, Area, Year, Years, Date, Month, Day, Remarks, X, Y];
    let is_plain = heading.label.is_none() && heading.number.is_none();
    let is_of_quality =
        ["quality", "status", "flag", "qualification"].iter().any(|word| heading.has_word(word));
    if heading.has_any(&others) || is_of_quality || heading.has(Code) && !heading.has(Number) {
        Vec::new()
    } else if heading.has(Name) {
        if is_plain { vec![(Role::Name, Strength::Worded)] } else { Vec::new() }
    } else if heading.has(Number) && heading.has_any(&[Station, Agency]) && heading.number.is_none()
    {
        vec![(Role::Id, Strength::Worded)]
    } else if heading.has(Station) && is_plain && !heading.has(Point) {
        vec![(Role::Id, Strength::Weak), (Role::Name, Strength::Weak)]
    } else if heading.has(Number) || heading.has_any(&[Point, Agency]) && is_plain {
        vec![(Role::Id, Strength::Faint)]
    } else {
        Vec::new()
    }
}

fn of_time(heading: &Heading, plain: Strength) -> Vec<(Role, Strength)> {
    let says = |sense: Sense| heading.has(sense);
    let whole = heading.keys.whole.as_str();
    let is_one_year = heading.label.as_deref().is_some_and(is_year);
    if is_one_year
        || heading.has_any(&[Least, Mean, Level])
            && !["mm", "m"].contains(&whole)
            && !heading.has_word("yyyy")
    {
        return Vec::new();
    }
    let strength = match plain {
        _ if heading.has_any(&[First, Last, Version]) => Strength::Faint,
        Strength::Worded if heading.has_any(&[Greatest, Flow]) => Strength::Specific,
        plain => plain,
    };
    let mut claims = Vec::new();
    if says(Year) && plain == Strength::Worded && says(First) != says(Last) && !says(Greatest) {
        claims.push((if says(First) { Role::FirstYear } else { Role::LastYear }, plain));
    } else if says(Year) && !says(Last) {
        claims.push((
            if says(Water) { Role::WaterYear } else { Role::Year },
            strength.min(Strength::Worded),
        ));
    }
    if says(Date) {
        claims.push((Role::Date, strength));
    }
    let parts = [
        (says(Month) || ["mm", "m"].contains(&whole), Role::Month),
        (says(Day) || whole == "d", Role::Day),
        (says(Time), Role::Time),
    ];
    for (is_said, role) in parts {
        if is_said && heading.number.is_none_or(|number| number < 10 && role != Role::Day) {
            claims.push((role, strength.min(Strength::Worded)));
        }
    }
    // "Year", "Day" and "Time" may each hold whole dates.
    if !claims.is_empty() && !says(Date) {
        claims.push((Role::Date, Strength::Faint));
    }
    if says(Years)
        && plain == Strength::Worded
        && !heading.has_any(&[Other, Flow, Greatest, First, Last])
    {
        claims.push((Role::Year, Strength::Faint));
        claims.push((
            if heading.has_word("effective") { Role::EffectiveYears } else { Role::Years },
            plain,
        ));
    }
    claims
}

fn of_the_rest(heading: &Heading) -> Option<Role> {
    if heading.label.is_some() || heading.has(Other) {
        return None;
    }
    let is_of_flow = heading.has_any(&[Flow, Greatest]);
    if (heading.has(Area) || heading.has_word("da"))
        && !is_of_flow
        && !heading.has(Logarithm)
        && !heading.has_word("contributing")
    {
        let unit = [(Km2, Role::AreaKm2), (Mi2, Role::AreaMi2)];
        return unit.into_iter().find(|&(sense, _)| heading.has(sense)).map(|(_, role)| role);
    }
    if heading.has(X) != heading.has(Y) && !is_of_flow && heading.number.is_none() {
        return Some(if heading.has(X) { Role::X } else { Role::Y });
    }
    let is_usgs_word = ["code", "codes", "cd", "qualifier", "qualifiers"]
        .iter()
        .any(|word| heading.has_word(word));
    if is_usgs_word
        && (is_of_flow || heading.has_word("qualification"))
        && !heading.has(Level)
        && !heading.has_word("quality")
    {
        return Some(Role::Codes);
    }
    (heading.has(Unit) && !heading.has_any(&[Level, Area])).then_some(Role::FlowUnit)
}
