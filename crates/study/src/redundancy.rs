//! Finds gauges whose basins are nested and alike, and so tell one story twice.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};
use skewmap_surface::{Neighbourhood, StationIndex};

use crate::{Network, Outline};

/// USGS's limits: on D / √(mean area), which has no unit, and on the ratio of the areas.
const NEAR: f64 = 0.5;
const ALIKE: f64 = 5.0;
/// A basin is nested in another that holds more than this share of it.
const NESTED: f64 = 0.5;

/// For each station, the one with a longer record that makes it redundant. Two that have outlines are
/// judged by their overlap, and any others by the distance between them.
pub fn redundant(network: &Network) -> Vec<Option<usize>> {
    let Network { samples, records: gauges, .. } = network;
    if !network.has_places {
        return vec![None; gauges.len()];
    }
    let index = StationIndex::new(samples.space, &samples.points);
    let outline_of = |station: usize| gauges[station].facts().basin.as_deref();
    let spans = (0..gauges.len())
        .filter_map(|station| Some(GeomWithData::new(span_of(outline_of(station)?), station)));
    let spans = RTree::bulk_load(spans.collect());
    let mut longest_first: Vec<usize> = (0..gauges.len()).collect();
    longest_first.sort_by(|&a, &b| {
        gauges[b].facts().years.unwrap_or(0.0).total_cmp(&gauges[a].facts().years.unwrap_or(0.0))
    });
    let mut kept = vec![false; gauges.len()];
    let mut twins = vec![None; gauges.len()];
    for station in longest_first {
        let Some(area) = gauges[station].facts().area_km2 else { continue };
        let km_to = |other: usize| {
            samples.space.distance_km(samples.points[station], samples.points[other])
        };
        let reach = |other_area: f64| NEAR * (0.5 * (area + other_area)).sqrt();
        let is_twin = |&other: &usize| {
            let Some(other_area) = gauges[other].facts().area_km2 else { return false };
            if !kept[other] || (area / other_area).max(other_area / area) > ALIKE {
                return false;
            }
            match outline_of(station).zip(outline_of(other)) {
                Some((own, others)) => own.nesting_with(others) > NESTED,
                None => km_to(other) <= reach(other_area),
            }
        };
        let mut near = index.search(
            samples.points[station],
            Neighbourhood { count: None, radius_km: Some(reach(ALIKE * area)) },
        );
        if let Some(own) = outline_of(station) {
            let overlapping = spans.locate_in_envelope_intersecting(span_of(own).envelope());
            near.extend(overlapping.map(|span| span.data));
            near.sort_by(|&a, &b| km_to(a).total_cmp(&km_to(b)).then(a.cmp(&b)));
            near.dedup();
        }
        twins[station] = near.into_iter().find(is_twin);
        kept[station] = twins[station].is_none();
    }
    twins
}

fn span_of(outline: &Outline) -> Rectangle<[f64; 2]> {
    Rectangle::from_corners(outline.span().min().into(), outline.span().max().into())
}
