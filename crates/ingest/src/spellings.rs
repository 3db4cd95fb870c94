//! Joins the stations whose ids two files spell in two ways.

use crate::Station;
use crate::error::quoted;
use crate::guess::label_of;
use crate::made_up_id::place_of_made_up_id;
use crate::remarks::Remarks;

/// `stations` are in order of id. Returns whether any id was changed.
pub(crate) fn unify(stations: &mut [Station], remarks: &mut Remarks) -> bool {
    let mut changes = Vec::new();
    for (number, station) in stations.iter().enumerate() {
        let Some(other) = other_spelling(station) else { continue };
        let Ok(found) = stations.binary_search_by(|twin| twin.id.as_str().cmp(&other)) else {
            continue;
        };
        let twin = &stations[found];
        let is_float = station.id.ends_with(".0");
        let has_peaks = |station: &Station| !station.details().peaks.is_empty();
        if twin.origin.source != station.origin.source
            && (is_float || has_peaks(station) != has_peaks(twin))
        {
            changes.push((number, other));
        }
    }
    if let Some((number, other)) = changes.first() {
        let station = &stations[*number];
        let more = if changes.len() > 1 {
            format!(", and {} more likewise", changes.len() - 1)
        } else {
            String::new()
        };
        remarks.note(format!(
            "{}: station {} is taken to be {}{more}",
            station.origin,
            quoted(&station.id),
            quoted(other)
        ));
    }
    let has_changed = !changes.is_empty();
    for (number, id) in changes {
        stations[number].id = id.into();
    }
    has_changed
}

/// `3017.0`, `X3017` and `Q_3017` may all be 3017. A station without an id may be known by its name.
fn other_spelling(station: &Station) -> Option<String> {
    let id = station.id.as_str();
    let is_number =
        |digits: &&str| !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
    if let Some(digits) = id.strip_suffix(".0").filter(is_number) {
        return Some(digits.to_owned());
    }
    let details = station.details.get()?;
    if place_of_made_up_id(id).is_some() {
        return details.name.clone();
    }
    if details.peaks.is_empty() || is_number(&id) {
        return None;
    }
    let digits = id.strip_prefix('X').filter(is_number).map(str::to_owned);
    digits.or_else(|| label_of(id)).filter(|label| label != id)
}
