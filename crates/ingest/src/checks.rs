//! Looks over the joined stations for slips that no single value shows.

use std::collections::{BTreeMap, HashMap};

use skewmap_geometry::wrapped_longitude;

use crate::error::quoted;
use crate::remarks::Remarks;
use crate::{LonLat, Station};

pub(crate) fn run(stations: &mut [Station], remarks: &mut Remarks) {
    unify_regions(stations, remarks);
    find_similar_ids(stations, remarks);
    find_misplaced(stations, remarks);
}

/// "North" and "NORTH" are one region, under its commonest spelling.
fn unify_regions(stations: &mut [Station], remarks: &mut Remarks) {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    stations
        .iter()
        .filter_map(|station| station.details().region.clone())
        .for_each(|name| *counts.entry(name).or_default() += 1);
    let mut by_count: Vec<_> = counts.into_iter().collect();
    by_count.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    let mut spellings = HashMap::new();
    for (name, _) in by_count {
        let usual = spellings.entry(name.to_lowercase()).or_insert_with(|| name.clone());
        if *usual != name {
            remarks.note(format!("region {} is read as {}", quoted(&name), quoted(usual)));
        }
    }
    for region in
        stations.iter_mut().filter_map(|station| station.details.get_mut()?.region.as_mut())
    {
        region.clone_from(&spellings[&region.to_lowercase()]);
    }
}

fn find_similar_ids(stations: &[Station], remarks: &mut Remarks) {
    let find = |id: &str| stations.binary_search_by(|other| other.id.as_str().cmp(id)).is_ok();
    for station in stations.iter().filter(|station| station.id.starts_with('0')) {
        let zeros = station.id.bytes().take_while(|&digit| digit == b'0').count().min(20);
        if let Some(twin) =
            (1..=zeros).map(|dropped| &station.id[dropped..]).find(|twin| find(twin))
        {
            let warning = format!(
                "ids {} and {} differ only in leading zeros, and are taken as two stations; \
                 if a spreadsheet dropped the zeros, save that column as text",
                quoted(&station.id),
                quoted(twin)
            );
            remarks.warn("ids that differ only in leading zeros", warning);
        }
    }
}

fn find_misplaced(stations: &[Station], remarks: &mut Remarks) {
    let placed: Vec<(&Station, LonLat)> =
        stations.iter().filter_map(|s| Some((s, s.gauge.or(s.details().centroid)?))).collect();
    if placed.is_empty() {
        return;
    }
    let median = |of: &dyn Fn(LonLat) -> f64| {
        let mut values: Vec<f64> = placed.iter().map(|&(_, at)| of(at)).collect();
        *values.select_nth_unstable_by(placed.len() / 2, f64::total_cmp).1
    };
    let middle = LonLat { lon: median(&|at| at.lon), lat: median(&|at| at.lat) };
    let usgs_id = |id: &str| {
        id.len() == 8
            && id.starts_with(['0', '1'])
            && id.bytes().all(|digit| digit.is_ascii_digit())
    };
    let (first, at) = placed[0];
    if middle.lat < -62.0 {
        let warning = format!(
            "{}: latitude {} is in Antarctica, like most here; are longitude and latitude swapped?",
            first.origin, at.lat
        );
        remarks.warn("misplaced stations", warning);
    } else if (64.0..170.0).contains(&middle.lon)
        && middle.lat > 17.0
        && placed.iter().all(|(station, _)| usgs_id(&station.id))
    {
        let warning = format!(
            "{}: the ids look like USGS gauges, but longitude {} is in Asia; is the west sign lost?",
            first.origin, at.lon
        );
        remarks.warn("misplaced stations", warning);
    }

    let away = |lon: f64, lat: f64| wrapped_longitude(lon - middle.lon).hypot(lat - middle.lat);
    let usual = 4.0 * median(&|at| away(at.lon, at.lat)) + 1.0;
    for &(station, LonLat { lon, lat }) in
        placed.iter().filter(|(_, at)| placed.len() > 3 && away(at.lon, at.lat) > 2.0 * usual)
    {
        let slips = [
            (away(lat, lon), "are longitude and latitude swapped?"),
            (away(-lon, lat), "is the longitude's west sign lost or wrong?"),
            (away(lon, -lat), "is the latitude's south sign lost or wrong?"),
            (lon.hypot(lat) * 1e9, "do the zeros stand for a missing place?"),
        ];
        if let Some((_, question)) = slips.iter().find(|(corrected, _)| *corrected < usual) {
            let warning = format!(
                "{}: station {} at {lon}, {lat} is far from the others; {question}",
                station.origin,
                quoted(&station.id)
            );
            remarks.warn("misplaced stations", warning);
        }
    }
}
