//! The US states that a site lies in.

use geo::Coord;
use skewmap_basemap::states_near;
use skewmap_fetch::postal_code;
use skewmap_study::Gauge;

/// The base map's borders are good to about this, in degrees, and many gauges stand on a border's river.
const MARGIN: f64 = 0.05;

/// The postal codes of those at its gauge and at its basin's centroid. None if it has no place.
pub(crate) fn states_at(site: &Gauge) -> Option<Vec<&'static str>> {
    let mut states = Vec::new();
    let gauge = site.station.gauge.map(|at| Coord { x: at.lon, y: at.lat });
    for at in [site.at?].into_iter().chain(gauge.filter(|&gauge| Some(gauge) != site.at)) {
        for (state, country) in states_near(at, MARGIN) {
            // The base map has the territories as countries.
            states.extend(match country {
                "United States of America" => postal_code(state),
                "Georgia" => None,
                _ => postal_code(country),
            });
        }
    }
    states.sort_unstable();
    states.dedup();
    Some(states)
}
