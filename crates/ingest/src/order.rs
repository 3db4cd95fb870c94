//! Puts the stations in order of id.

use rayon::prelude::*;

use crate::Station;
use crate::made_up_id::place_of_made_up_id;

/// The order of stations with the same id stays, so the first file wins.
pub(crate) fn sort_by_id(stations: &mut [Station]) {
    if stations.par_windows(2).any(|pair| pair[0].id > pair[1].id) {
        let mut places = places_by_id(stations);
        rearrange(stations, &mut places, 0);
    }
    if has_repeats(stations) {
        number_equal_points(stations);
    }
}

/// `stations` are in order.
pub(crate) fn has_repeats(stations: &[Station]) -> bool {
    stations.par_windows(2).any(|pair| pair[0].id == pair[1].id)
}

/// Where each station belongs. Sorting by a few bytes of each id saves most of the look-ups in the
/// stations themselves.
fn places_by_id(stations: &[Station]) -> Vec<u32> {
    let first = stations[0].id.as_bytes();
    let shared_with_first = |station: &Station| {
        first.iter().zip(station.id.bytes()).take_while(|(a, b)| *a == b).count()
    };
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
    let mut places = vec![0; keys.len()];
    for (place, (_, number)) in (0..).zip(keys) {
        places[number as usize] = place;
    }
    places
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

/// Brings each station to its place, without a second copy of them all. The places count from `first`.
/// Jumps across all of memory are slow, so the stations are first dealt into a few parts.
fn rearrange(stations: &mut [Station], places: &mut [u32], first: usize) {
    const PARTS: usize = 16;
    const FITS_IN_CACHE: usize = 4_096;
    let length = if stations.len() <= FITS_IN_CACHE { 1 } else { stations.len().div_ceil(PARTS) };
    let mut next: Vec<usize> = (0..stations.len()).step_by(length).collect();
    for part in 0..next.len() {
        while next[part] < stations.len().min((part + 1) * length) {
            let here = next[part];
            let own = (places[here] as usize - first) / length;
            if own != part {
                stations.swap(here, next[own]);
                places.swap(here, next[own]);
            }
            next[own] += 1;
        }
    }
    if length > 1 {
        let parts = stations.par_chunks_mut(length).zip(places.par_chunks_mut(length)).enumerate();
        parts.for_each(|(part, (stations, places))| {
            rearrange(stations, places, first + part * length)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_a_plain_stable_sort() {
        let station = |number: usize| {
            let origin = crate::Origin { number, ..Default::default() };
            Station::new(&format!("gauge-{}", number * number * 7_919 % 60_013), origin)
        };
        let mut stations: Vec<Station> = (0..100_000).map(station).collect();
        let mut expected = stations.clone();
        expected.sort_by(|a, b| a.id.cmp(&b.id));
        sort_by_id(&mut stations);
        assert!(stations.iter().zip(&expected).all(|(a, b)| a.origin == b.origin));
    }
}
