//! Puts the stations in order of id.

use rayon::prelude::*;

use crate::Station;
use crate::made_up_id::place_of_made_up_id;

/// The order of stations with the same id stays, so the first file wins.
pub(crate) fn sort_by_id(stations: &mut [Station]) {
    if stations.par_windows(2).any(|pair| pair[0].id > pair[1].id) {
        let order = order_of(stations);
        rearrange(stations, order);
    }
    number_equal_points(stations);
}

/// Sorting by a few bytes of each id saves most of the look-ups in the stations themselves.
fn order_of(stations: &[Station]) -> Vec<u32> {
    let first = stations[0].id.as_bytes();
    let shared_with_first =
        |station: &Station| first.iter().zip(station.id.bytes()).take_while(|(a, b)| *a == b).count();
    let shared = stations.par_iter().map(shared_with_first).min().unwrap_or(0);
    let key_of = |(number, station): (usize, &Station)| {
        let mut bytes = [0; 8];
        for (byte, own) in bytes.iter_mut().zip(&station.id.as_bytes()[shared..]) {
            *byte = *own;
        }
        (u64::from_be_bytes(bytes), number as u32)
    };
    let mut keys: Vec<(u64, u32)> = stations.par_iter().enumerate().map(key_of).collect();
    let id = |number: u32| &stations[number as usize].id;
    keys.par_sort_unstable_by(|a, b| {
        a.0.cmp(&b.0).then_with(|| id(a.1).cmp(id(b.1)).then(a.1.cmp(&b.1)))
    });
    keys.into_iter().map(|(_, number)| number).collect()
}

/// Rows of one table that are the same in every cell are still points of their own.
fn number_equal_points(stations: &mut [Station]) {
    let is_twin = |a: &Station, b: &Station| a.id == b.id && a.origin.source == b.origin.source;
    for twins in stations.chunk_by_mut(is_twin) {
        if twins.len() == 1 || place_of_made_up_id(&twins[0].id).is_none() {
            continue;
        }
        let width = twins.len().to_string().len();
        for (number, twin) in twins.iter_mut().enumerate().skip(1) {
            twin.id = compact_str::format_compact!("{}-{:0width$}", twin.id, number + 1);
        }
    }
}

/// Brings the station numbered `order[i]` to place i, without a second copy of them all.
fn rearrange(stations: &mut [Station], mut order: Vec<u32>) {
    for start in 0..order.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut order[place], place as u32) as usize;
            if source == start || source == place {
                break;
            }
            stations.swap(place, source);
            place = source;
        }
    }
}
