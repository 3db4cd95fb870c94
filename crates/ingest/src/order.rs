//! Puts the stations in order of id, and names those that have none.

use rayon::prelude::*;

use crate::Station;

/// The order of stations with the same id stays, so the first file wins.
pub(crate) fn sort_by_id(stations: &mut [Station]) {
    name_the_nameless(stations);
    if stations.par_windows(2).any(|pair| pair[0].id > pair[1].id) {
        let mut keys: Vec<_> =
            stations.iter().map(|station| station.id.as_str()).zip(0..).collect();
        keys.par_sort_unstable();
        let order = keys.into_iter().map(|(_, number)| number).collect();
        rearrange(stations, order);
    }
}

/// Numbers them by place, so that the order of rows does not matter, and puts them last.
fn name_the_nameless(stations: &mut [Station]) {
    let mut order = Vec::with_capacity(stations.len());
    let mut nameless = Vec::new();
    for (number, station) in stations.iter().enumerate() {
        if station.id.is_empty() {
            nameless.push((key_of(station)[0], number));
        } else {
            order.push(number);
        }
    }
    if nameless.is_empty() {
        return;
    }
    nameless.par_sort_unstable_by(|a, b| {
        let by_key = || key_of(&stations[a.1]).partial_cmp(&key_of(&stations[b.1]));
        let order = if a.0 == b.0 { by_key() } else { a.0.partial_cmp(&b.0) };
        order.filter(|order| order.is_ne()).unwrap_or(a.1.cmp(&b.1))
    });
    let named = order.len();
    let width = nameless.len().to_string().len();
    order.extend(nameless.into_iter().map(|(_, number)| number));
    rearrange(stations, order);
    stations[named..].par_iter_mut().enumerate().for_each(|(number, station)| {
        station.id = compact_str::format_compact!("point-{:0width$}", number + 1);
    });
}

fn key_of(station: &Station) -> [f64; 4] {
    let degrees = || station.gauge.or(station.details().centroid).map(|at| (at.lon, at.lat));
    let (x, y) = station.xy.or_else(degrees).unwrap_or_default();
    let value = station.value.or(station.details().unbiased_skew).or(station.details().skew);
    [x, y, value.unwrap_or(0.0), station.details().years.unwrap_or(0.0)]
}

/// Brings the station numbered `order[i]` to place i, without a second copy of them all.
fn rearrange(stations: &mut [Station], mut order: Vec<usize>) {
    for start in 0..order.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut order[place], place);
            if source == start || source == place {
                break;
            }
            stations.swap(place, source);
            place = source;
        }
    }
}
