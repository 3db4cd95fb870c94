//! The stations that are left out by name.

use skewmap_hydro::Station;
use skewmap_ingest::place_of_made_up_id;
use skewmap_text::first_few;

use crate::error::Result;
use crate::log::Log;
use crate::settings::InputSettings;

/// Those of `--exclude`, one for one, and then those of `--exclude-file`.
pub(super) fn excluded_ids(
    input: &InputSettings,
    stations: &[Station],
    log: &Log,
) -> Result<Vec<String>> {
    let mut ids: Vec<String> = input.exclude.iter().map(|id| id.trim().to_owned()).collect();
    if let Some(path) = &input.exclude_file {
        for line in skewmap_ingest::read_text(path)?.lines() {
            ids.extend(line.split([',', '\t', ';', '#']).next().map(|id| id.trim().to_owned()));
        }
    }
    let mut by_place = None;
    let mut renamed = Vec::new();
    let mut unknown = Vec::new();
    for id in ids.iter_mut().filter(|id| !id.is_empty()) {
        if stations.binary_search_by(|station| station.id.as_str().cmp(id)).is_ok() {
            continue;
        }
        let station =
            match id.strip_prefix("point-").and_then(|digits| digits.parse::<usize>().ok()) {
                Some(number) => {
                    let points: &Vec<_> =
                        by_place.get_or_insert_with(|| numbered_by_place(stations));
                    points.get(number.wrapping_sub(1)).copied()
                }
                None => alone_at_its_place(id, stations),
            };
        match station {
            Some(station) => {
                renamed.push(format!("{id} is {} at {}", station.id, station.origin));
                *id = station.id.to_string();
            }
            None => unknown.push(id.clone()),
        }
    }
    if !renamed.is_empty() {
        let renamed = first_few(renamed.into_iter());
        log.warn(format!(
            "these ids to be excluded are found by their place, so give the new ones: {renamed}"
        ));
    }
    if !unknown.is_empty() {
        log.warn(format!(
            "no input has these ids to be excluded: {}",
            first_few(unknown.into_iter())
        ));
    }
    Ok(ids)
}

/// The stations that skewmap 0.1.1 called point-1, point-2 and so on, which settings still name.
/// It knew fewer columns for ids, so where all have one now, none had then.
fn numbered_by_place(stations: &[Station]) -> Vec<&Station> {
    let is_made_up = |station: &&Station| place_of_made_up_id(&station.id).is_some();
    let mut points: Vec<&Station> = stations.iter().filter(is_made_up).collect();
    if points.is_empty() {
        points = stations.iter().collect();
    }
    let key = |station: &Station| {
        let details = station.details();
        let degrees = station.gauge.or(details.centroid).map(|at| (at.lon, at.lat));
        let (x, y) = station.xy.or(degrees).unwrap_or_default();
        let value = station.value.or(details.unbiased_skew).or(details.skew);
        [x, y, value.unwrap_or(0.0), details.years.unwrap_or(0.0), station.origin.number as f64]
    };
    points.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
    points
}

/// The end of a made-up id changes when a value in its row is corrected.
fn alone_at_its_place<'a>(id: &str, stations: &'a [Station]) -> Option<&'a Station> {
    let place = place_of_made_up_id(id)?;
    let mut there =
        stations.iter().filter(|station| place_of_made_up_id(&station.id) == Some(place));
    there.next().filter(|_| there.next().is_none())
}
