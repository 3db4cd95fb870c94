//! Finds gauges whose basins are probably nested and alike, and so tell one story twice.

use skewmap_surface::{Neighbourhood, StationIndex};

use crate::Network;

/// USGS's limits: on D / √(mean area), which has no unit, and on the ratio of the areas.
const NEAR: f64 = 0.5;
const ALIKE: f64 = 5.0;

/// For each station, the one with a longer record that makes it redundant.
pub fn redundant(network: &Network) -> Vec<Option<usize>> {
    let Network { samples, records: gauges, .. } = network;
    if !network.has_places {
        return vec![None; gauges.len()];
    }
    let index = StationIndex::new(samples.space, &samples.points);
    let mut longest_first: Vec<usize> = (0..gauges.len()).collect();
    longest_first.sort_by(|&a, &b| {
        gauges[b].facts().years.unwrap_or(0.0).total_cmp(&gauges[a].facts().years.unwrap_or(0.0))
    });
    let mut kept = vec![false; gauges.len()];
    let mut twins = vec![None; gauges.len()];
    for station in longest_first {
        let Some(area) = gauges[station].facts().area_km2 else { continue };
        let reach = |other_area: f64| NEAR * (0.5 * (area + other_area)).sqrt();
        let is_twin = |&other: &usize| {
            let km = samples.space.distance_km(samples.points[station], samples.points[other]);
            kept[other]
                && gauges[other].facts().area_km2.is_some_and(|other| {
                    (area / other).max(other / area) <= ALIKE && km <= reach(other)
                })
        };
        let near = index.search(
            samples.points[station],
            Neighbourhood { count: None, radius_km: Some(reach(ALIKE * area)) },
        );
        twins[station] = near.into_iter().find(is_twin);
        kept[station] = twins[station].is_none();
    }
    twins
}
