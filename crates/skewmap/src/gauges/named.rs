//! The stations that options name.

use skewmap_hydro::Station;
use skewmap_text::{closest, first_few};

use crate::error::{Error, Result};

/// The place of the station that an `option` names. USGS's prefix and leading zeros may differ.
pub(super) fn place_of(id: &str, option: &str, stations: &[Station]) -> Result<usize> {
    let id = id.trim();
    if let Ok(place) = stations.binary_search_by(|station| station.id.as_str().cmp(id)) {
        return Ok(place);
    }
    let bare =
        |id: &str| id.to_lowercase().trim_start_matches("usgs-").trim_start_matches('0').to_owned();
    let wanted = bare(id);
    let mut alike = (0..stations.len()).filter(|&place| bare(&stations[place].id) == wanted);
    if let (Some(only), None) = (alike.next(), alike.next()) {
        return Ok(only);
    }
    let ids = || stations.iter().map(|station| station.id.as_str());
    let remedy = match closest(id, ids()) {
        Some(near) => format!("did you mean {near:?}?"),
        None => format!("their ids are {}", first_few(ids().map(str::to_owned))),
    };
    Err(Error::input(format!("--{option}: no input has a station {id:?}; {remedy}")))
}

/// For each station, whether `--sites` chooses it; all are chosen without that.
pub(super) fn chosen(ids: &[String], stations: &[Station]) -> Result<Vec<bool>> {
    let mut chosen = vec![ids.is_empty(); stations.len()];
    for id in ids {
        chosen[place_of(id, "sites", stations)?] = true;
    }
    Ok(chosen)
}
