//! Looks over the joined stations for slips that no single value shows.

use std::collections::{BTreeMap, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};

use rayon::prelude::*;
use skewmap_geometry::wrapped_longitude;
use skewmap_hydro::Codes;

use crate::error::quoted;
use crate::remarks::Remarks;
use crate::{Error, LonLat, Station};

pub(crate) fn of_records(stations: &mut [Station], remarks: &mut Remarks) -> Result<(), Error> {
    unify_regions(stations, remarks);
    find_similar_ids(stations, remarks);
    find_same_records(stations, remarks);
    for station in stations.iter() {
        check_for_lost_digits(station, remarks)?;
        find_stray_year(station, remarks);
        find_change_of_unit(station, remarks);
    }
    Ok(())
}

/// A spreadsheet saves a long number as 4.01235E+14, which other gauges' numbers then share.
fn check_for_lost_digits(station: &Station, remarks: &mut Remarks) -> Result<(), Error> {
    let is_rounded = matches!(
        station.id.as_bytes(),
        [b'1'..=b'9', b'.' | b',', .., b'E' | b'e', b'+', b'1' | b'2', b'0'..=b'9']
    );
    if !is_rounded {
        return Ok(());
    }
    let problem = format!(
        "the id {} has lost digits in a spreadsheet, and may stand for several gauges; take the ids \
         from their source again, as text",
        quoted(&station.id)
    );
    if !station.details().peaks.is_empty() {
        return Err(Error::new(&station.origin, problem));
    }
    remarks.warn("ids that have lost digits", format!("{}: {problem}", station.origin));
    Ok(())
}

/// No gauge ran for a year or two, and then again a century later.
fn find_stray_year(station: &Station, remarks: &mut Remarks) {
    let gauged = station
        .details()
        .peaks
        .iter()
        .filter(|peak| peak.flow.is_some() && !peak.codes.has(Codes::HISTORIC));
    let years: Vec<i32> = gauged.map(|peak| peak.year).collect();
    let (stray, nearest) = match years[..] {
        [first, second, _, ..] if second - first > 100 => (first, second),
        [.., _, before, last] if last - before > 75 => (last, before),
        _ => return,
    };
    let warning = format!(
        "{}: station {} has a peak in {stray}, and the nearest in {nearest}; correct the year, or give \
         a historic peak code 7",
        station.origin,
        quoted(&station.id)
    );
    remarks.warn("stray years", warning);
}

/// A cubic metre is 35 cubic feet, and 1,000 litres. No dam does that to every flood.
fn find_change_of_unit(station: &Station, remarks: &mut Remarks) {
    const FEWEST: usize = 3;
    if station.details().peaks.len() < 4 * FEWEST {
        return;
    }
    let positive = station
        .details()
        .peaks
        .iter()
        .filter_map(|peak| Some((peak.year, peak.flow.filter(|&flow| flow > 0.0)?)));
    let (years, logs): (Vec<i32>, Vec<f64>) =
        positive.map(|(year, flow)| (year, flow.log10())).unzip();
    let mean = |logs: &[f64]| logs.iter().sum::<f64>() / logs.len() as f64;
    let least = |logs: &[f64]| logs.iter().copied().fold(f64::INFINITY, f64::min);
    let most = |logs: &[f64]| logs.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    for place in FEWEST..=logs.len().saturating_sub(FEWEST) {
        let (before, after) = logs.split_at(place);
        if (after[0] - before[place - 1]).abs() < 0.5 {
            continue;
        }
        let step = (mean(after) - mean(before)).abs();
        if step > 1.25 && (least(before) > most(after) + 0.2 || least(after) > most(before) + 0.2) {
            let warning = format!(
                "{}: the peaks of station {} differ {:.0}-fold before and after {}; are they in one unit?",
                station.origin,
                quoted(&station.id),
                10f64.powf(step),
                years[place]
            );
            return remarks.warn("records with a step", warning);
        }
    }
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

/// A copy of a record, as on a workbook's sheet of calculations, would count twice.
fn find_same_records(stations: &[Station], remarks: &mut Remarks) {
    const FEWEST: usize = 10;
    let mut seen: HashMap<u64, &Station> = HashMap::new();
    for station in stations {
        let peaks = &station.details().peaks;
        if peaks.iter().filter(|peak| peak.flow.is_some_and(|flow| flow > 0.0)).count() < FEWEST {
            continue;
        }
        let mut hasher = DefaultHasher::new();
        for peak in peaks {
            (peak.year, peak.flow.map(f64::to_bits)).hash(&mut hasher);
        }
        let first = *seen.entry(hasher.finish()).or_insert(station);
        if first.id != station.id {
            let warning = format!(
                "{}: station {} has the same peaks as {}; if it is a copy, remove it",
                station.origin,
                quoted(&station.id),
                quoted(&first.id)
            );
            remarks.warn("stations with the same peaks", warning);
        }
    }
}

pub(crate) fn of_places(stations: &[Station], remarks: &mut Remarks) {
    let placed: Vec<(&Station, LonLat)> =
        stations.par_iter().filter_map(|s| Some((s, s.gauge.or(s.details().centroid)?))).collect();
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
